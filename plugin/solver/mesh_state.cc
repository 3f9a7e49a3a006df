#include "solver/mesh_state.h"

#include <cmath>

namespace plasmofront {

void MeshState::copy_node_values(std::size_t cell, Field field, double* values) const {
  const auto* nodes = grid.space.nodes_of(cell);
  const auto fill = [&](const auto& value_at) {
    std::transform(nodes, nodes + grid.space.nodes_per_cell, values, value_at);
  };
  if (field == Field::front_level)
    fill([&](auto node) { return front_level(solution.humans(), node); });
  else if (field == Field::arrival_year)
    fill([&](auto node) { return solution.arrival[node] == Solution::never ? NAN : solution.arrival[node]; });
  else
    fill([first = &solution.unknowns[solution.index(static_cast<std::size_t>(field), 0)]](auto node) {
      return first[2 * node];
    });
}

void MeshState::node_values(std::size_t cell, Field field, std::vector<double>& values) const {
  values.resize(grid.space.nodes_per_cell);
  copy_node_values(cell, field, values.data());
}

void MeshState::node_weights(std::size_t cell, std::vector<double>& weights) const {
  const double* first = &grid.weights[cell * grid.space.nodes_per_cell];
  weights.assign(first, first + grid.space.nodes_per_cell);
}

double MeshState::value(const Location& location, Field field) const {
  std::array<double, (highest_degree + 1) * (highest_degree + 1)> values{};
  copy_node_values(location.cell, field, values.data());
  return grid.basis->interpolate(values.data(), grid.dimension, location.unit);
}

std::optional<Location> MeshState::locate(const Anchor& anchor) const {
  const CellKey point = CellKey::at(anchor.coarse_cell, anchor.unit);
  const auto cell = first_reaching(grid.keys, point);
  if (cell == grid.keys.size() || !grid.keys[cell].contains(point)) return std::nullopt;
  const Point corner = grid.keys[cell].corner();
  const double width = grid.keys[cell].width();
  return Location{cell, {(anchor.unit.x - corner.x) / width, (anchor.unit.y - corner.y) / width}};
}

void MeshState::node_indices(std::size_t cell, std::vector<std::uint64_t>& indices) const {
  indices.resize(grid.space.nodes_per_cell);
  for (std::size_t q = 0; q < indices.size(); ++q)
    indices[q] = grid.global_indices[grid.space.nodes_of(cell)[q]];
}

}  // namespace plasmofront
