#include "output/front_theory.h"

#include <cmath>

#include "output/results.h"
#include "speed/cycle.h"

namespace plasmofront {
namespace {

/// The series for v(t) is in powers of (D lambda² t)^(-1/2). Before D lambda² t = 9 pi / 4 its last term
/// dominates, and it rises again towards the start.
bool is_old_enough(const Invasion& front, double days) {
  return front.edge_diffusion * front.decay_rate * front.decay_rate * days >= 9 * M_PI / 4;
}

}  // namespace

SpeedSums FrontTheory::sum_over(const std::vector<FrontPiece>& pieces, double year) {
  const Coefficients& coefficients = *scenario_.coefficients;
  const Variation variation = coefficients.variation();
  std::vector<Point> points;
  std::vector<double> lengths;
  for (const auto& piece : pieces) {
    if (variation.in_space || points.empty()) {
      points.push_back(piece.point);
      lengths.push_back(0);
    }
    lengths.back() += piece.length;
  }
  if (points.empty()) return {};

  const InitialState& start = scenario_.initial_state;
  const bool from_point = !start.step_position && !start.introductions.empty();
  const double days =
      days_per_year * (year - (from_point ? start.introductions.front().year : scenario_.start_year));
  const int dimension = from_point ? scenario_.geometry->dimension() : 1;

  const std::vector<Place> places = places_at(*scenario_.geometry, points);
  const std::vector<Invasion> fronts = local_speed_.at(places, year);
  std::vector<Cycle> cycles;
  SpeedSums sums;
  for (std::size_t index = 0; index < places.size(); ++index) {
    const Invasion& front = fronts[index];
    const double weight = lengths[index] * days_per_year;
    if (front.spreads) {
      sums.asymptotic += weight * front.speed;
      sums.finite_time +=
          is_old_enough(front, days) ? weight * finite_time_speed(front, days, dimension) : no_value;
      continue;
    }
    if (cycles.empty()) cycles = cycles_at(scenario_, places, year, 12);
    const double retreat = invasion(derive_rates(mean_parameters(cycles[index])), Strain::sensitive).speed;
    sums.asymptotic -= weight * retreat;
    if (retreat > 0) sums.finite_time = no_value;
  }
  return sums;
}

}  // namespace plasmofront
