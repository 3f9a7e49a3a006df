// The only use of Gmsh. It is given points and never a file, since it runs any file it does not know as a
// script.

#include <gmsh.h>

#include <cstring>

#include "mesh/child_process.h"
#include "mesh/interior.h"
#include "mesh/land_mesh.h"
#include "mesh/limits.h"
#include "plasmofront/errors.h"

namespace plasmofront::mesh {
namespace {

int add_loop(const Polyline& ring) {
  namespace geo = gmsh::model::geo;
  std::vector<int> points;
  for (std::size_t i = 0; i + 1 < ring.size(); ++i) points.push_back(geo::addPoint(ring[i].x, ring[i].y, 0));
  std::vector<int> lines;
  for (std::size_t i = 0; i < points.size(); ++i) {
    lines.push_back(geo::addLine(points[i], points[(i + 1) % points.size()]));
    geo::mesh::setTransfiniteCurve(lines.back(), 2);
  }
  return geo::addCurveLoop(lines);
}

MixedMesh run_gmsh(const std::vector<Polygon>& land, const Interior& interior) {
  gmsh::initialize(0, nullptr, /*readConfigFiles=*/false);
  const std::vector<std::pair<std::string, double>> options{{"General.Terminal", 0},
                                                            {"General.NumThreads", 1},
                                                            {"Geometry.AutoCoherence", 0},
                                                            {"Mesh.Algorithm", 6},
                                                            {"Mesh.RecombinationAlgorithm", 0},
                                                            {"Mesh.RecombineAll", 1},
                                                            {"Mesh.MeshSizeFromPoints", 0},
                                                            {"Mesh.MeshSizeExtendFromBoundary", 0}};
  for (const auto& [name, value] : options) gmsh::option::setNumber(name, value);
  std::vector<std::pair<int, std::vector<int>>> lattices;
  for (const Polygon& polygon : land) {
    std::vector<int> loops;
    for (const Polyline& ring : polygon) loops.push_back(add_loop(ring));
    std::vector<int>& points = lattices.emplace_back(gmsh::model::geo::addPlaneSurface(loops), 0).second;
    for (const Point point : interior.lattice(polygon))
      points.push_back(gmsh::model::geo::addPoint(point.x, point.y, 0));
  }
  gmsh::model::geo::synchronize();
  for (const auto& [surface, points] : lattices) {
    if (!points.empty()) gmsh::model::mesh::embed(0, points, 2, surface);
  }
  // With this margin Gmsh adds no points between those of the lattice.
  gmsh::model::mesh::setSizeCallback([&](int, int, double x, double y, double) {
    return 1.05 * interior.size({x, y});
  });
  gmsh::model::mesh::generate(2);

  std::vector<std::size_t> tags;
  std::vector<double> coordinates;
  std::vector<double> unused;
  gmsh::model::mesh::getNodes(tags, coordinates, unused, -1, -1, false, false);
  std::unordered_map<std::size_t, Point> points;
  for (std::size_t i = 0; i < tags.size(); ++i)
    points[tags[i]] = {coordinates[3 * i], coordinates[3 * i + 1]};

  MixedMesh mesh;
  std::unordered_map<std::size_t, Index> numbers;
  for (const int corners : {3, 4}) {
    std::vector<std::size_t> elements;
    std::vector<std::size_t> nodes;
    gmsh::model::mesh::getElementsByType(corners - 1, elements, nodes);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (i % corners == 0) mesh.cells.push_back({corners, {}, 0});
      const auto [entry, is_new] = numbers.emplace(nodes[i], mesh.vertices.size());
      if (is_new) mesh.vertices.push_back(points.at(nodes[i]));
      mesh.cells.back().corners[i % corners] = entry->second;
    }
  }
  return mesh;
}

template <class Item>
void pack(const std::vector<Item>& items, std::string& bytes) {
  const std::size_t count = items.size();
  bytes.append(reinterpret_cast<const char*>(&count), sizeof count);
  bytes.append(reinterpret_cast<const char*>(items.data()), count * sizeof(Item));
}

template <class Item>
void unpack(std::string_view& bytes, std::vector<Item>& items) {
  std::size_t count = 0;
  std::memcpy(&count, bytes.data(), sizeof count);
  bytes.remove_prefix(sizeof count);
  if (count == 0 || count > bytes.size() / sizeof(Item)) throw RunError("Gmsh made no cells.");
  items.resize(count);
  std::memcpy(items.data(), bytes.data(), count * sizeof(Item));
  bytes.remove_prefix(count * sizeof(Item));
}

/// A quadrilateral with a corner that is nearly flat does better as two triangles.
std::vector<Cell> convex_cells(const MixedMesh& mesh) {
  std::vector<Cell> cells;
  for (Cell cell : mesh.cells) {
    const auto at = [&](int corner) { return mesh.vertices[cell[corner]]; };
    if (cross(at(2) - at(0), at(3) - at(1)) < 0) {
      std::reverse(cell.corners.begin(), cell.corners.begin() + cell.size);
    }
    int flattest = 0;
    const auto angle = [&](int corner) { return left_angle(at(corner + 3), at(corner), at(corner + 1)); };
    for (int k = 1; k < 4 && cell.size == 4; ++k) flattest = angle(k) > angle(flattest) ? k : flattest;
    if (cell.size == 3 || angle(flattest) < 150 * degree) {
      cells.push_back(cell);
    } else {
      cells.push_back({3, {cell[flattest], cell[flattest + 1], cell[flattest + 2], 0}, 0});
      cells.push_back({3, {cell[flattest + 2], cell[flattest + 3], cell[flattest], 0}, 0});
    }
  }
  return cells;
}

}  // namespace

MixedMesh fill_with_cells(const std::vector<Polygon>& land, const Interior& interior) {
  const std::string answer = run_in_child("Gmsh", most_meshing_seconds, [&] {
    const MixedMesh mesh = run_gmsh(land, interior);
    std::string bytes;
    pack(mesh.vertices, bytes);
    pack(mesh.cells, bytes);
    return bytes;
  });
  std::string_view bytes = answer;
  MixedMesh mesh;
  unpack(bytes, mesh.vertices);
  unpack(bytes, mesh.cells);
  mesh.cells = convex_cells(mesh);

  // The cells must tile the land: no folds and no missing piece.
  double area = 0;
  for (const Cell& cell : mesh.cells) {
    if (!is_convex(cell, mesh.vertices, 1e-6)) throw RunError("Gmsh made a flat cell.");
    const auto at = [&](int corner) { return mesh.vertices[cell[corner]]; };
    area += cross(at(2) - at(0), at(3) - at(1)) / 2;
  }
  if (std::abs(area - Ground().area(rings_of(land))) > 1e-7 * area) {
    throw RunError("Gmsh's cells do not cover the land.");
  }
  return mesh;
}

}  // namespace plasmofront::mesh
