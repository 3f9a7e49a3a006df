// Turns a criterion's indicators into the level that each cell should have.
#pragma once

#include "plasmofront/plugin.h"
#include "solver/grid/cell_records.h"
#include "solver/mesh_state.h"
#include "solver/settings.h"

namespace plasmofront {

/// One level more or less than now, within the run's finest and coarsest. All ranks call this together.
CellRecords wanted_levels(const MeshState& state, Criterion& criterion, const RefinementSettings& settings);

}  // namespace plasmofront
