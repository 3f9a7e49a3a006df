#include "solver/tails.h"

#include <algorithm>
#include <cmath>

namespace plasmofront {

double deepest_useful_tail(const Scenario& scenario) {
  const double threshold = scenario.extinction_threshold;
  return threshold > 0 ? std::min(deepest_tail, 25 - std::log(threshold)) : deepest_tail;
}

TailPlan::TailPlan(const Scenario& scenario, const Survey& fronts, double speed_error)
    : greatest_depth_(deepest_useful_tail(scenario)),
      // A season moves the whole tail up and down.
      front_depth_(3 + (scenario.coefficients->variation().in_time ? 20 : 0)),
      first_year_(scenario.initial_state.step_position ? scenario.start_year : HUGE_VAL),
      growth_(fronts.growth_rate * days_per_year),
      spreading_(fronts.edge_speed > 0 ? fronts.edge_diffusion * fronts.edge_decay_rate / fronts.edge_speed
                                       : 0),
      speed_error_(speed_error),
      sensitive_(fronts.sensitive_returns) {
  least_depth_ = fronts.patchy ? deepest_tail : front_depth_ + 27;
  for (const auto& introduction : scenario.initial_state.introductions) {
    first_year_ = std::min(first_year_, introduction.year);
    if (introduction.fraction > 0)
      least_depth_ = std::max(least_depth_, 25 - std::log(introduction.fraction));
  }
}

Tails TailPlan::at(double year) const {
  double depth = least_depth_;
  if (growth_ > 0 && year > first_year_) {
    // Ahead of the front, I2 goes as z exp(-lambda z - z^2 / (4 D t)). A cut at z = k sqrt(D t) slows the
    // front by e / (lambda t), where e is an eigenvalue of Hermite's equation.
    // Approximately, k^2 = 5.3 ln(1 + 2.1 / e).
    const double age = growth_ * (year - first_year_);
    const double k_squared = 5.3 * std::log1p(2.1 / (speed_error_ * age));
    const double decay_lengths = std::sqrt(k_squared * spreading_ * age);
    depth = std::max(depth, front_depth_ + decay_lengths + k_squared / 4 - std::log1p(decay_lengths));
  }
  return {std::min(depth, greatest_depth_), sensitive_};
}

void TailPlan::extend_to(const TailPlan& other) {
  for (const auto deeper : {&TailPlan::least_depth_, &TailPlan::greatest_depth_, &TailPlan::front_depth_,
                            &TailPlan::growth_, &TailPlan::spreading_})
    this->*deeper = std::max(this->*deeper, other.*deeper);
  first_year_ = std::min(first_year_, other.first_year_);
  speed_error_ = std::min(speed_error_, other.speed_error_);
  sensitive_ = sensitive_ || other.sensitive_;
}

}  // namespace plasmofront
