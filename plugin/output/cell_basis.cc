#include "output/cell_basis.h"

#include "plasmofront/errors.h"

namespace plasmofront {

CellBasis::CellBasis(const State& state)
    : columns_(state.node_positions().size()), is_line_(state.dimension() == 1) {
  if (columns_ > most_nodes) throw RunError("The outputs cannot read elements of so high a degree.");
  std::copy(state.node_positions().begin(), state.node_positions().end(), nodes_.begin());
  for (std::size_t node = 0; node < columns_; ++node) {
    scales_[node] = 1;
    for (std::size_t other = 0; other < columns_; ++other)
      if (other != node) scales_[node] /= nodes_[node] - nodes_[other];
  }
}

}  // namespace plasmofront
