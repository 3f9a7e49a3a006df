// All that the solver needs to go on from where it was.
#pragma once

#include <cstdint>

#include "mesh/geometry.h"
#include "solver/grid/cell_records.h"
#include "solver/resolution.h"

namespace plasmofront {

struct Totals {
  std::uint64_t steps = 0;
  std::uint64_t remeshes = 0;
  std::uint64_t most_nodes = 0;
  /// The number of nodes, integrated over simulated time.
  double node_years = 0;
  double node_updates = 0;
};

struct Snapshot {
  double year = 0;
  double next_adaptation_year = 0;
  int degree = 0;
  double cell_size = 0;
  Tails tails;
  /// The fastest sigma and the steepest lambda that the run was planned for.
  double growth_rate = 0;
  double decay_rate = 0;
  /// Whether the places that resistance has not touched are still at the equilibrium of the start.
  bool at_rest = false;
  Totals totals;
  CoarseMesh mesh;
  /// This rank's share. Here a key's root is a cell of `mesh`, and the keys are in no order.
  CellRecords cells;
};

}  // namespace plasmofront
