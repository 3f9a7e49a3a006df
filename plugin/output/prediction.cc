#include "output/prediction.h"

#include "speed/predicted_arrival.h"

namespace plasmofront {

std::vector<double> predicted_arrival_years(const Scenario& scenario, RunContext& run,
                                            const std::vector<Point>& points) {
  // The scenario does not hold a branch's earlier coefficients.
  if (!run.branch_years.empty()) {
    std::vector<double> none(points.size(), no_value);
    return none;
  }
  if (!run.predicted_arrival) run.predicted_arrival = std::make_shared<const PredictedArrival>(scenario);
  std::vector<double> years;
  years.reserve(points.size());
  for (const Point point : points) years.push_back(run.predicted_arrival->year_at(point));
  return years;
}

}  // namespace plasmofront
