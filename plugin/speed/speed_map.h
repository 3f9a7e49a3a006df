// The local v* at the nodes of a graph, through the years.
#pragma once

#include <vector>

#include "scenario/scenario.h"
#include "speed/routes.h"

namespace plasmofront {

/// Lengths are km in the plane, so the map's scale is part of the speeds.
class SpeedMap {
 public:
  SpeedMap(const Scenario& scenario, const Routes& routes);

  /// The speeds are constant between these years. The last is infinite unless the coefficients drift.
  const std::vector<double>& period_ends() const { return period_ends_; }
  /// The year in which a front that sets out in `year` has gone `length` at the node's speed. May be
  /// infinite.
  double year_after(std::size_t node, double year, double length) const;
  /// lambda* at the first time that resistance can spread there, or zero.
  double decay_rate(std::size_t node) const { return decay_rates_[node]; }

 private:
  std::vector<double> period_ends_;
  /// km/year, with all periods of a node together.
  std::vector<float> speeds_;
  std::vector<double> decay_rates_;
};

}  // namespace plasmofront
