// Conforming quadrilaterals from triangles and quadrilaterals.

#include "mesh/land_mesh.h"

namespace plasmofront::mesh {

bool is_convex(const Cell& cell, const std::vector<Point>& vertices, double least_sine) {
  for (int k = 0; k < cell.size; ++k) {
    const Point in = vertices[cell[k + 1]] - vertices[cell[k]];
    const Point out = vertices[cell[k + 2]] - vertices[cell[k + 1]];
    if (!(cross(in, out) > least_sine * norm(in) * norm(out))) return false;
  }
  return true;
}

MixedMesh split_into_quadrilaterals(const MixedMesh& mesh,
                                    const std::unordered_map<std::uint64_t, Point>& curved) {
  MixedMesh result{mesh.vertices, {}};
  std::unordered_map<std::uint64_t, Index> middles;
  middles.reserve(2 * mesh.cells.size());
  for (const Cell& cell : mesh.cells) {
    std::array<Index, 4> middle{};
    Point centre;
    for (int k = 0; k < cell.size; ++k) {
      const std::uint64_t edge = undirected_edge(cell[k], cell[k + 1]);
      const auto [entry, is_new] = middles.emplace(edge, result.vertices.size());
      if (is_new) {
        const auto given = curved.find(edge);
        result.vertices.push_back(given != curved.end()
                                      ? given->second
                                      : midpoint(mesh.vertices[cell[k]], mesh.vertices[cell[k + 1]]));
      }
      middle[k] = entry->second;
      centre = centre + (1.0 / cell.size) * result.vertices[middle[k]];
    }
    const auto inner = static_cast<Index>(result.vertices.size());
    result.vertices.push_back(centre);
    for (int k = 0; k < cell.size; ++k) {
      result.cells.push_back(
          {4, {cell[k], middle[k], inner, middle[(k + cell.size - 1) % cell.size]}, cell.region});
    }
  }
  return result;
}

}  // namespace plasmofront::mesh
