// How the solver's halving of cells bears on the choice of coarse cells.
#pragma once

#include <cmath>
#include <cstddef>

#include "mesh/geometry.h"

namespace plasmofront::mesh {

/// A cell is halved until its size is at most this many times the size asked for.
constexpr double size_allowance = 1.05;
/// The same for its longest edge, along which a tail in a tapering cell would race ahead.
constexpr double edge_allowance = 1.08;

/// The least size that can be asked for without this cell being halved. Its own size is the greater distance
/// between the middles of opposite edges.
inline double halving_size(double size, double longest_edge) {
  return std::max(size / size_allowance, longest_edge / edge_allowance);
}

/// The number of equal cells on a length, each at most cell_size * 2^level.
inline double cells_along(double length, double cell_size, int level) {
  return std::max(1.0, std::ceil(length / std::ldexp(cell_size, level) * (1 - 1e-12)));
}

/// Whether those cells, once halved, are within a tenth of the smallest number that would do.
inline bool wastes_little(double length, double cell_size, int level) {
  return std::ldexp(cells_along(length, cell_size, level), level) <= 1.1 * cells_along(length, cell_size, 0);
}

/// Throws an InputError if there would be too many.
void check_cell_count(double cells, const MeshRequest& request);

}  // namespace plasmofront::mesh
