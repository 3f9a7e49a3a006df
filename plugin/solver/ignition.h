// Finds places where resistance is taking hold from less than one infected person.
#pragma once

#include "scenario/scenario.h"
#include "solver/mesh_state.h"
#include "solver/node_parameters.h"

namespace plasmofront {

/// Ahead of an ordinary front the resistant share falls steadily. A peak away from any introduction is an
/// outbreak that feeds itself, and gets a warning while it has less than one person. Values near `cut` are too
/// rough to judge. All ranks call this together.
void warn_of_ignition(const MeshState& state, const NodeParameters& parameters, const Scenario& scenario, double cut,
                      Messages& messages);

}  // namespace plasmofront
