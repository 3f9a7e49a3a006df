#include "solver/grid/grid.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/grid/node_order.h"
#include "solver/parallel.h"

namespace plasmofront {

Point Grid::unit_point(std::size_t node_of_cell) const {
  const auto& line = basis->points;
  return {line[node_of_cell % line.size()], line[node_of_cell / line.size()]};
}

double Grid::unit_weight(std::size_t node_of_cell) const {
  const auto& line = basis->weights;
  return line[node_of_cell % line.size()] * (dimension == 1 ? 1 : line[node_of_cell / line.size()]);
}

void Grid::complete(const Roots& roots) {
  global_indices = reordered(global_indices, order_for_kernels(space, dimension));
  space.find_neighbours(global_indices, owned_count);
  double own_free_nodes = 0;
  for (std::size_t node = 0; node < space.free_count; ++node) own_free_nodes += owns(node) ? 1 : 0;
  global_node_count = static_cast<std::uint64_t>(parallel::sum(own_free_nodes, communicator()));

  // The cells around a node disagree about its position by round-off. Taking the largest makes the region of
  // a node on a border the same for any number of ranks.
  const std::size_t count = space.nodes_per_cell;
  std::vector<Point> unit_points;
  for (std::size_t q = 0; q < count; ++q) unit_points.push_back(unit_point(q));
  std::vector<double> positions(2 * space.node_count(), std::numeric_limits<double>::lowest());
  for (std::size_t cell = 0; cell < keys.size(); ++cell) {
    cells.push_back(roots.cell(keys[cell]));
    for (std::size_t q = 0; q < count; ++q) {
      const Point point = cells[cell].at(unit_points[q]);
      double* position = &positions[2 * space.nodes_of(cell)[q]];
      position[0] = std::max(position[0], point.x);
      position[1] = std::max(position[1], point.y);
    }
  }
  space.share(positions.data(), 2, NodeSpace::Combine::max);
  for (std::size_t node = 0; node < space.node_count(); ++node) {
    points.push_back({positions[2 * node], positions[2 * node + 1]});
    scales.push_back(roots.scale(points.back()));
  }

  weights.resize(cells.size() * count);
  for (std::size_t q = 0; q < count; ++q) {
    const double weight = unit_weight(q);
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      const auto [a, b] = tangents(cells[cell], unit_points[q]);
      const double scale = scales[space.nodes_of(cell)[q]];
      weights[cell * count + q] = weight * (dimension == 1 ? std::hypot(a.x, a.y) / scale
                                                           : (a.x * b.y - a.y * b.x) / (scale * scale));
    }
  }
}

}  // namespace plasmofront
