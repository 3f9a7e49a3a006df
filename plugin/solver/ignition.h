// Finds places where resistance is taking hold from less than one infected person.
#pragma once

#include "scenario/scenario.h"
#include "solver/mesh_state.h"
#include "solver/node_parameters.h"

namespace plasmofront {

/// Ahead of an ordinary front the resistant share falls steadily. A peak away from any introduction is an
/// outbreak that feeds itself, and gets a warning while it has less than one person. Values near `cut` are
/// too rough to judge. All ranks call this together.
void warn_of_ignition(const MeshState& state, const NodeParameters& parameters, const Scenario& scenario,
                      double cut, Messages& messages);

/// The resolution rests on samples of the coefficients. This warns if the nodes find a hot spot that those
/// missed.
void warn_of_missed_hot_spot(const Grid& grid, const NodeParameters& parameters, const Scenario& scenario,
                             double surveyed_growth, Messages& messages);

}  // namespace plasmofront
