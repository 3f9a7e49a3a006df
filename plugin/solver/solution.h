// The six unknowns and the arrival year at a grid's nodes, and their transfer to another grid.
#pragma once

#include <limits>
#include <vector>

#include "plasmofront/model.h"
#include "solver/grid/cell_records.h"
#include "solver/grid/grid.h"
#include "solver/kernels/numbers.h"

namespace plasmofront {

constexpr std::size_t unknown_count = 6;

/// What decides where the front is if the sensitive strain is absent.
struct Habitat {
  bool suits_sensitive = true;
  /// Half of I2 at equilibrium, or 1 if the resistant strain cannot persist.
  double half_resistant = 1;
};

struct Solution {
  /// The arrival year of a node that the front has not reached.
  static constexpr double never = std::numeric_limits<double>::infinity();

  explicit Solution(std::size_t nodes = 0)
      : block(block_length(nodes)), unknowns(3 * block), arrival(nodes, never) {}

  /// The index in `unknowns` of unknown number `unknown`, in the order of Field.
  std::size_t index(std::size_t unknown, std::size_t node) const {
    return unknown / 2 * block + 2 * node + unknown % 2;
  }
  double* humans() { return unknowns.data(); }
  const double* humans() const { return unknowns.data(); }
  double* mosquitoes() { return unknowns.data() + 2 * block; }
  const double* mosquitoes() const { return unknowns.data() + 2 * block; }

  Proportions at(std::size_t node) const;
  void set(std::size_t node, const Proportions& state);
  void interpolate_hanging(const NodeSpace& space);

  /// As kernels.h describes.
  std::size_t block;
  Numbers unknowns;
  std::vector<double> arrival;
};

/// For each cell, the six unknowns and then the arrival year, each at all of the cell's nodes.
CellRecords to_records(const Grid& grid, const Solution& solution);

/// Interpolates records of the same degree. Zeros stay exact, and a cell that is in both meshes keeps its
/// values. `refined`, if given, receives 1 for each node of a cell that is finer than before, and 0
/// otherwise.
Solution from_records(const Grid& grid, CellRecords records, std::vector<double>* refined = nullptr);

}  // namespace plasmofront
