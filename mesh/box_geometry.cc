// Intervals and rectangles, in equal cells.

#include "mesh/cell_sizes.h"
#include "mesh/outlined_geometry.h"

namespace plasmofront::mesh {
namespace {

CoarseMesh mesh_box(int dimension, const Box& box, const MeshRequest& request) {
  const Point extent = box.upper - box.lower;
  const double size = request.cell_size;
  const auto count = [&](int level) {
    return cells_along(extent.x, size, level) * (dimension == 2 ? cells_along(extent.y, size, level) : 1);
  };
  // Ranks share out the coarse cells' descendants more evenly if there are a few dozen.
  const double fewest = dimension == 2 ? 24 : 4;
  int level = request.levels;
  while (level > 0 && (count(level) < fewest || !wastes_little(extent.x, size, level) ||
                       (dimension == 2 && !wastes_little(extent.y, size, level)))) {
    --level;
  }
  check_cell_count(count(level), request);

  const auto columns = static_cast<std::uint32_t>(cells_along(extent.x, size, level));
  const auto rows = static_cast<std::uint32_t>(dimension == 2 ? cells_along(extent.y, size, level) : 0);
  const auto between = [](double lower, double upper, std::uint32_t i, std::uint32_t n) {
    return i == n ? upper : lower + (upper - lower) * i / n;
  };
  CoarseMesh mesh;
  mesh.dimension = dimension;
  for (std::uint32_t j = 0; j <= rows; ++j) {
    for (std::uint32_t i = 0; i <= columns; ++i) {
      const auto vertex = static_cast<std::uint32_t>(mesh.vertices.size());
      mesh.vertices.push_back(
          {between(box.lower.x, box.upper.x, i, columns), between(box.lower.y, box.upper.y, j, rows)});
      if (i == columns) continue;
      if (dimension == 1) mesh.cells.push_back({vertex, vertex + 1, vertex, vertex});
      if (j < rows) mesh.cells.push_back({vertex, vertex + 1, vertex + columns + 1, vertex + columns + 2});
    }
  }
  return mesh;
}

}  // namespace

std::unique_ptr<Geometry> box_geometry(int dimension, const Box& box) {
  Outlines outlines;
  outlines.dimension = dimension;
  outlines.whole = {
      dimension == 1
          ? Polyline{box.lower, box.upper}
          : Polyline{
                box.lower, {box.upper.x, box.lower.y}, box.upper, {box.lower.x, box.upper.y}, box.lower}};
  outlines.regions = {{whole_domain_name, 0, outlines.whole}};
  return outlined_geometry(std::move(outlines), [=](const MeshRequest& request, Messages&) {
    return mesh_box(dimension, box, request);
  });
}

}  // namespace plasmofront::mesh
