// The arrival year between the nodes of a cell, which the front may have reached only in part.
#pragma once

#include <vector>

#include "output/cell_basis.h"
#include "plasmofront/state.h"

namespace plasmofront {

class ArrivalField {
 public:
  explicit ArrivalField(const State& state) : state_(state), basis_(state) {}

  /// Chooses the cell for at(). Returns whether the front has reached any of its nodes.
  bool enter(std::size_t cell);
  /// NaN where the front has never been.
  double at(Point unit) const;

 private:
  double in_partly_reached_cell(Point unit) const;

  const State& state_;
  CellBasis basis_;
  std::vector<double> years_;
  std::vector<double> levels_;
  bool wholly_reached_ = false;
  double earliest_ = 0;
  double latest_ = 0;
};

}  // namespace plasmofront
