// The extremes of the fronts that a scenario's coefficients allow, anywhere and at any time of the run.
#pragma once

#include "scenario/scenario.h"

namespace plasmofront {

/// If sigma or lambda* rises by less than this factor, the old tail hardly affects the new front.
constexpr double notable_rise = 1.05;

/// Units are km and days.
struct Survey {
  /// The greatest v*, and the D and lambda* of the front that needs the deepest tail. Zero if nothing
  /// spreads.
  double speed = 0;
  double edge_diffusion = 0;
  double edge_decay_rate = 0;
  double edge_speed = 0;
  /// The steepest lambda and the fastest sigma of any tail that matters, and its d lambda^2.
  double decay_rate = 0;
  double growth_rate = 0;
  double tail_diffusion = 0;
  /// The resistant strain's fastest growth where it is rare and evenly spread.
  double resting_growth = 0;
  /// The fastest growth that changing coefficients can set off.
  double rebound_rate = 0;
  /// Whether some place or time lets a tail grow faster than another's front feeds it, or a flat tail drives
  /// a later, steeper front. The far tail then decides the result.
  bool patchy = false;
  bool sensitive_returns = false;
};

/// `has_branched` says that the run's earlier years had other coefficients.
Survey survey(const Scenario& scenario, bool has_branched = false);

}  // namespace plasmofront
