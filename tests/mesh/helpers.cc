#include "helpers.h"

#include <set>

#include "mesh/disjoint_sets.h"
#include "mesh/land_mesh.h"
#include "mesh/outlined_geometry.h"
#include "plasmofront/errors.h"

namespace plasmofront::test {

CoarseMesh Loaded::mesh(double cell_size, std::vector<Point> keep) {
  if (!keep.empty()) geometry->projection()->to_plane(keep);
  for (Point& point : keep) point = geometry->nearest_point(point);
  CoarseMesh coarse = geometry->make_mesh({cell_size, 4, keep}, messages);
  std::set<mesh::Index> used;
  std::set<std::uint64_t> edges;
  for (const mesh::Cell& cell : mesh::cells_of(coarse)) {
    EXPECT_TRUE(cell.size == 2 || mesh::is_convex(cell, coarse.vertices, 1e-3));
    for (int k = 0; k < cell.size; ++k) {
      used.insert(cell[k]);
      EXPECT_TRUE(edges.insert(mesh::directed_edge(cell[k], cell[k + 1])).second);
    }
  }
  EXPECT_EQ(used.size(), coarse.vertices.size());
  return coarse;
}

std::string Loaded::told() const {
  std::string text;
  for (const std::string& line : messages.notes()) text += line + '\n';
  for (const std::string& line : messages.warnings()) text += line + '\n';
  return text;
}

std::vector<std::string> Loaded::names() const {
  std::vector<std::string> result;
  for (const Region& region : geometry->regions()) result.push_back(region.name);
  return result;
}

Point Loaded::plane(double lon, double lat) const {
  std::vector<Point> points{{lon, lat}};
  geometry->projection()->to_plane(points);
  return points[0];
}

std::string Loaded::region_at(double lon, double lat) const {
  return names()[geometry->region_at(plane(lon, lat))];
}

double Loaded::size_of(const CoarseMesh& coarse) const {
  const mesh::Ground ground{geometry->projection()};
  double size = 0;
  for (const mesh::Cell& cell : mesh::cells_of(coarse)) {
    Polyline corners;
    for (int k = 0; k < cell.size; ++k) corners.push_back(coarse.vertices[cell[k]]);
    size += cell.size == 2 ? ground.length(corners) : ground.area(corners);
  }
  return size;
}

Loaded load(const std::vector<std::string>& settings) {
  std::vector<std::string> overrides = settings;
  for (std::string& setting : overrides) setting.insert(0, "Geometry/");
  Parameters parameters;
  declare_geometry_parameters(parameters);
  Problems problems;
  Messages messages;
  parameters.assign(read_assignments({}, overrides, problems, messages), problems);
  problems.throw_if_any();
  auto geometry = load_geometry(parameters, messages);
  return {std::move(geometry), messages};
}

Loaded load_map(const std::filesystem::path& file, std::vector<std::string> settings) {
  settings.insert(settings.end(), {"Type=map", "File=" + file.string()});
  return load(settings);
}

Loaded load_mesh(const std::filesystem::path& file, std::vector<std::string> settings) {
  settings.insert(settings.end(), {"Type=mesh", "File=" + file.string()});
  return load(settings);
}

std::string refusal(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "nothing was refused";
}

std::filesystem::path shipped_map(const std::string& name) { return source_directory() / "mesh/maps" / name; }

std::size_t count_pieces(const CoarseMesh& coarse) {
  mesh::DisjointSets pieces(coarse.vertices.size());
  for (const auto& cell : coarse.cells) {
    for (const auto vertex : cell) pieces.join(cell[0], vertex);
  }
  return pieces.sets();
}

double distance_outside(const CoarseMesh& coarse, Point point) {
  const mesh::Shape shape(2, mesh::outlines_of(coarse, std::vector<int>(coarse.cells.size()), {"all"}).whole);
  return shape.contains(point) ? 0 : mesh::distance(shape.nearest_on_outline(point), point);
}

}  // namespace plasmofront::test
