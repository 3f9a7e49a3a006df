// Numbers that belong to cells of one mesh, on their way to another mesh, another rank or a checkpoint.
#pragma once

#include <mpi.h>

#include <vector>

#include "solver/grid/cell_key.h"

namespace plasmofront {

/// Over all ranks, the cells cover the domain once.
struct CellRecords {
  std::size_t width = 0;
  std::vector<CellKey> keys;
  /// `width` for each key.
  std::vector<double> values;

  const double* of(std::size_t record) const { return values.data() + record * width; }

  /// Leaves each rank with the records of all ranks that overlap its `leaves`, sorted. All ranks call this
  /// together.
  void deal_out(const std::vector<CellKey>& leaves, MPI_Comm communicator);
};

}  // namespace plasmofront
