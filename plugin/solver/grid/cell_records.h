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

  /// The records, from any rank, that overlap this rank's `leaves`, sorted. All ranks call this together.
  CellRecords overlapping(const std::vector<CellKey>& leaves, MPI_Comm communicator) const;
};

}  // namespace plasmofront
