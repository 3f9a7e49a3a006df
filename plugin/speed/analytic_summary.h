// The analytic results for a scenario, as `speed --json` prints them and summary.json embeds them.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "scenario/scenario.h"

namespace plasmofront {

/// Where and when resistance starts: the first introduction, or the step in the start year.
struct ResistanceOrigin {
  Place place;
  double year = 0;
};

ResistanceOrigin resistance_origin(const Scenario& scenario);

/// The top-level figures are those of resistance_origin(). Among them are `alpha_1`, `alpha_2`,
/// `speed_km_per_year`, `decay_rate_per_km`, `threshold_treated_fraction` (null if there is none),
/// `equilibria` and `statements`, a list of plain sentences. Where coefficients vary in space, `regions`
/// lists the same for each region, with its `name`. docs/speed.md has every key.
nlohmann::ordered_json analytic_summary(const Scenario& scenario);

}  // namespace plasmofront
