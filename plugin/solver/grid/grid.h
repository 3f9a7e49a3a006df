// A rank's part of the finite element mesh, as plain arrays that need no deal.II.
#pragma once

#include <cstdint>
#include <vector>

#include "plasmofront/state.h"
#include "solver/basis.h"
#include "solver/grid/cell_key.h"
#include "solver/grid/node_space.h"
#include "solver/grid/roots.h"

namespace plasmofront {

struct Grid {
  int dimension = 0;
  const Basis* basis = nullptr;
  /// Sorted.
  std::vector<CellKey> keys;
  std::vector<Cell> cells;
  NodeSpace space;

  /// For each node: deal.II's number, its position, and the projection's scale there.
  std::vector<std::uint64_t> global_indices;
  std::vector<Point> points;
  std::vector<double> scales;
  /// This rank owns the global indices from first_owned on.
  std::uint64_t first_owned = 0;
  std::uint64_t owned_count = 0;
  /// On all ranks, without the hanging ones.
  std::uint64_t global_node_count = 0;

  /// For each node of each cell, the km or km² on the ground that it stands for in that cell.
  std::vector<double> weights;

  MPI_Comm communicator() const { return space.communicator; }
  bool owns(std::size_t node) const { return global_indices[node] - first_owned < owned_count; }
  Point unit_point(std::size_t node_of_cell) const;
  /// The Gauss-Lobatto weight on the unit cell.
  double unit_weight(std::size_t node_of_cell) const;

  /// Works out the rest from the keys, the cells' nodes, the hanging nodes and the global indices.
  void complete(const Roots& roots);
};

}  // namespace plasmofront
