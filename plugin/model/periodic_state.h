// The state that the sensitive strain settles to when the coefficients repeat.
#pragma once

#include <vector>

#include "plasmofront/model.h"

namespace plasmofront {

/// A season, with all that a rare strain needs to know of it.
struct Stage {
  double days = 0;
  Rates rates{};
  /// The factor by which the infected share of mosquitoes changes as the stage begins: exp(-integral of g).
  double dilution = 1;
  double susceptible_humans = 1;      ///< S
  double susceptible_mosquitoes = 1;  ///< s
};

/// The cycle without disease.
std::vector<Stage> disease_free_stages(const std::vector<Season>& cycle);

/// Sets S and s to those of the sensitive strain, which must be able to persist. Returns whether they repeat.
bool settle_sensitive_strain(std::vector<Stage>& stages);

}  // namespace plasmofront
