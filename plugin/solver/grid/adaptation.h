// Brings a forest to the levels that are wanted of it.
#pragma once

#include <vector>

#include "solver/grid/cell_records.h"
#include "solver/grid/forest.h"

namespace plasmofront {

/// A disc in which cells are of the finest size, and also no larger than `size` km.
struct Zone {
  Point centre;
  double radius = 0;
  double size = 0;
};

/// `levels` has one number for each cell of some earlier mesh: the level wanted there. `zones` are the same
/// on all ranks. Cells are refined as often as needed, and coarsened at most once. Returns whether any
/// changed.
bool adapt_forest(Forest& forest, const CellRecords& levels, const std::vector<Zone>& zones);

}  // namespace plasmofront
