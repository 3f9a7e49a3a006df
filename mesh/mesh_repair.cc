// Making a stored mesh fit for deal.II and p4est, whose release builds check almost nothing.

#include <fmt/core.h>

#include <map>
#include <numeric>

#include "mesh/box_tree.h"
#include "mesh/disjoint_sets.h"
#include "mesh/mesh_file.h"
#include "mesh/tally.h"
#include "plasmofront/errors.h"

namespace plasmofront::mesh {
namespace {

/// The sine of the flattest or sharpest corner that a quadrilateral may keep.
constexpr double least_sine = 1e-3;

class Repair {
 public:
  Repair(const StoredMesh& stored, const Source& source, Messages& messages)
      : stored_(stored), file_(source.name()), messages_(messages), mesh_{stored.vertices, stored.cells} {}

  MixedMesh run() {
    merge_coincident_vertices();
    remove_repeated_cells();
    if (stored_.cells[0].size == 2) {
      split_curved_lines();
    } else {
      orient();
      check_conformity();
      make_quadrilaterals();
      separate_touching_corners();
    }
    remove_unused_vertices();
    return std::move(mesh_);
  }

 private:
  Point at(Index vertex) const { return mesh_.vertices[vertex]; }
  void note(const std::string& text) { messages_.note(file_ + ": " + text); }
  [[noreturn]] void refuse(const std::string& problem, Point place, const std::string& cure) const {
    throw InputError(fmt::format("{}: {} at ({:.8g}, {:.8g}). {}", file_, problem, place.x, place.y, cure));
  }

  void merge_coincident_vertices() {
    std::vector<bool> is_corner(mesh_.vertices.size());
    for (const Cell& cell : mesh_.cells) {
      for (int k = 0; k < cell.size; ++k) is_corner[cell[k]] = true;
    }
    std::vector<Index> corners;
    std::vector<Box> boxes;
    for (Index vertex = 0; vertex < is_corner.size(); ++vertex) {
      if (!is_corner[vertex]) continue;
      corners.push_back(vertex);
      boxes.push_back({at(vertex), at(vertex)});
    }
    const BoxTree tree(boxes);
    const double tolerance = 1e-9 * diagonal(tree.bounds());
    std::vector<Index> merged(mesh_.vertices.size());
    std::iota(merged.begin(), merged.end(), 0);
    std::size_t count = 0;
    for (const Index vertex : corners) {
      if (merged[vertex] != vertex) continue;
      tree.near(widened({at(vertex), at(vertex)}, tolerance), [&](int item) {
        const Index other = corners[item];
        if (other <= vertex || merged[other] != other || distance(at(other), at(vertex)) > tolerance) return;
        merged[other] = vertex;
        ++count;
      });
    }
    if (count > 0) note(fmt::format("merged {} into others at the same place.", counted(count, "node")));

    for (const auto& [edge, middle] : stored_.middles) {
      curved_[undirected_edge(merged[edge >> 32U], merged[static_cast<Index>(edge)])] = at(middle);
    }
    for (Cell& cell : mesh_.cells) {
      // A quadrilateral with a repeated corner is a triangle.
      Cell distinct{0, {}, cell.region};
      for (int k = 0; k < cell.size; ++k) {
        if (merged[cell[k]] != merged[cell[k + 1]]) distinct.corners[distinct.size++] = merged[cell[k]];
      }
      if (distinct.size < std::min(cell.size, 3)) refuse_flat_cell(cell);
      cell = distinct;
    }
  }

  [[noreturn]] void refuse_flat_cell(const Cell& cell) const {
    refuse(cell.size == 2 ? "a line has no length" : "a cell has no area", at(cell[0]),
           "Remove it, and make sure that the mesh lies in the x-y plane.");
  }

  /// A cell in several groups belongs to the smallest, which tells most about it.
  void remove_repeated_cells() {
    std::vector<std::size_t> sizes(stored_.region_names.size());
    for (const Cell& cell : mesh_.cells) ++sizes[cell.region];
    std::map<std::array<Index, 4>, std::size_t> seen;
    std::vector<Cell> cells;
    for (const Cell& cell : mesh_.cells) {
      std::array<Index, 4> key{};
      for (int k = 0; k < 4; ++k) key[k] = k < cell.size ? cell[k] : ~Index{0};
      std::sort(key.begin(), key.end());
      const auto [entry, is_new] = seen.emplace(key, cells.size());
      if (is_new) cells.push_back(cell);
      int& region = cells[entry->second].region;
      if (sizes[cell.region] < sizes[region]) region = cell.region;
    }
    if (cells.size() < mesh_.cells.size()) {
      note(fmt::format("ignored {}; a cell in several groups belongs to the smallest.",
                       counted(mesh_.cells.size() - cells.size(), "repeated cell")));
    }
    mesh_.cells = std::move(cells);
  }

  void split_curved_lines() {
    for (std::size_t i = mesh_.cells.size(); i-- > 0;) {
      const Cell cell = mesh_.cells[i];
      const auto middle = curved_.find(undirected_edge(cell[0], cell[1]));
      const Segment chord{at(cell[0]), at(cell[1])};
      if (middle == curved_.end() || chord.distance_to(middle->second) < 1e-6 * chord.length()) continue;
      const auto vertex = static_cast<Index>(mesh_.vertices.size());
      mesh_.vertices.push_back(middle->second);
      mesh_.cells[i].corners[1] = vertex;
      mesh_.cells.push_back({2, {vertex, cell[1], 0, 0}, cell.region});
    }
  }

  /// Turns the cells anticlockwise, and cuts quadrilaterals that are not convex in two.
  void orient() {
    std::vector<Cell> cells;
    std::size_t cut = 0;
    for (Cell cell : mesh_.cells) {
      if (cross(at(cell[2]) - at(cell[0]), at(cell[3]) - at(cell[1])) < 0) {
        std::reverse(cell.corners.begin(), cell.corners.begin() + cell.size);
      }
      if (is_convex(cell, mesh_.vertices, cell.size == 3 ? 1e-8 : least_sine)) {
        cells.push_back(cell);
        continue;
      }
      if (cell.size == 3) refuse_flat_cell(cell);
      const auto angle = [&](int k) { return left_angle(at(cell[k + 3]), at(cell[k]), at(cell[k + 1])); };
      int widest = 0;
      for (int k = 1; k < 4; ++k) widest = angle(k) > angle(widest) ? k : widest;
      for (const int first : {widest, widest + 2}) {
        cells.push_back({3, {cell[first], cell[first + 1], cell[first + 2], 0}, cell.region});
        if (!is_convex(cells.back(), mesh_.vertices, 1e-8)) {
          refuse("a quadrilateral is twisted or has no area", at(cell[0]),
                 "Its corners must go round it in order, in the x-y plane.");
        }
      }
      ++cut;
    }
    if (cut > 0) note(fmt::format("cut {} into triangles.", counted(cut, "non-convex quadrilateral")));
    mesh_.cells = std::move(cells);
  }

  void check_conformity() const {
    const std::string cure =
        "Cells must meet edge to edge: mesh the surfaces together (in Gmsh, with Coherence).";
    const Edges edges(mesh_.cells);
    std::vector<Segment> boundary;
    std::vector<Box> boxes;
    for (std::size_t i = 0; i < mesh_.cells.size(); ++i) {
      const Cell& cell = mesh_.cells[i];
      Box& box = boxes.emplace_back(empty_box);
      for (int k = 0; k < cell.size; ++k) {
        const Segment edge{at(cell[k]), at(cell[k + 1])};
        extend(box, edge.start);
        if (edges.left_of(cell[k], cell[k + 1]) != static_cast<int>(i)) {
          refuse("cells overlap, or more than two share an edge,", edge.at(0.5), cure);
        }
        if (edges.neighbour(cell, k) < 0) boundary.push_back(edge);
      }
    }
    // Just beyond a true boundary there is no cell. Beyond a hanging node's edge, or an overlap, there is.
    const BoxTree tree(boxes);
    for (const Segment& edge : boundary) {
      const Point along = edge.end - edge.start;
      const Point beyond = edge.at(0.47) + 1e-4 * Point{along.y, -along.x};
      tree.near({beyond, beyond}, [&](int item) {
        const Cell& cell = mesh_.cells[item];
        for (int k = 0; k < cell.size; ++k) {
          if (turn(at(cell[k]), at(cell[k + 1]), beyond) < 0) return;
        }
        refuse("the mesh is not conforming: cells overlap or have a hanging node", edge.at(0.5), cure);
      });
    }
  }

  bool has_curved_edge() const {
    return std::any_of(curved_.begin(), curved_.end(), [&](const auto& entry) {
      const Segment chord{at(entry.first >> 32U), at(static_cast<Index>(entry.first))};
      return chord.distance_to(entry.second) > 1e-4 * chord.length();
    });
  }

  void make_quadrilaterals() {
    const auto triangles = static_cast<std::size_t>(std::count_if(
        mesh_.cells.begin(), mesh_.cells.end(), [](const Cell& cell) { return cell.size == 3; }));
    if (triangles == 0 && !has_curved_edge()) return;
    MixedMesh split = split_into_quadrilaterals(mesh_, curved_);
    const auto is_sound = [&](const Cell& cell) { return is_convex(cell, split.vertices, least_sine); };
    if (!curved_.empty() && !std::all_of(split.cells.begin(), split.cells.end(), is_sound)) {
      note("some second-order cells are too curved to follow, so all edges are taken as straight.");
      split = split_into_quadrilaterals(mesh_);
    }
    note(fmt::format("split {} and {} into {}.", counted(triangles, "triangle"),
                     counted(mesh_.cells.size() - triangles, "quadrilateral"),
                     counted(split.cells.size(), "quadrilateral")));
    mesh_ = std::move(split);
  }

  /// Nothing diffuses through a point, but a shared vertex would let it.
  void separate_touching_corners() {
    const Edges edges(mesh_.cells);
    DisjointSets fans(4 * mesh_.cells.size());
    for (std::size_t i = 0; i < mesh_.cells.size(); ++i) {
      for (int k = 0; k < 4; ++k) {
        const int other = edges.neighbour(mesh_.cells[i], k);
        for (int m = 0; other >= 0 && m < 4; ++m) {
          if (mesh_.cells[other][m] == mesh_.cells[i][k]) fans.join(4 * i + k, 4 * other + m);
        }
      }
    }
    std::vector<bool> taken(mesh_.vertices.size());
    std::vector<Index> vertex_of_fan(4 * mesh_.cells.size(), ~Index{0});
    for (std::size_t corner = 0; corner < vertex_of_fan.size(); ++corner) {
      Index& vertex = mesh_.cells[corner / 4].corners[corner % 4];
      Index& chosen = vertex_of_fan[fans.find(corner)];
      if (chosen == ~Index{0}) {
        chosen = taken[vertex] ? mesh_.vertices.size() : vertex;
        if (taken[vertex]) mesh_.vertices.push_back(at(vertex));
        taken[vertex] = true;
      }
      vertex = chosen;
    }
    if (mesh_.vertices.size() > taken.size()) {
      note(fmt::format("cells touch only at a corner in {}; nothing spreads through such a point.",
                       counted(mesh_.vertices.size() - taken.size(), "place")));
    }
  }

  void remove_unused_vertices() {
    std::vector<Index> numbers(mesh_.vertices.size());
    for (const Cell& cell : mesh_.cells) {
      for (int k = 0; k < cell.size; ++k) numbers[cell[k]] = 1;
    }
    Index count = 0;
    for (Index vertex = 0; vertex < numbers.size(); ++vertex) {
      if (numbers[vertex] == 0) continue;
      mesh_.vertices[count] = at(vertex);
      numbers[vertex] = count++;
    }
    mesh_.vertices.resize(count);
    for (Cell& cell : mesh_.cells) {
      for (int k = 0; k < cell.size; ++k) cell.corners[k] = numbers[cell.corners[k]];
    }
  }

  const StoredMesh& stored_;
  std::string file_;
  Messages& messages_;
  MixedMesh mesh_;
  std::unordered_map<std::uint64_t, Point> curved_;
};

}  // namespace

MixedMesh repaired(const StoredMesh& stored, const Source& source, Messages& messages) {
  return Repair(stored, source, messages).run();
}

}  // namespace plasmofront::mesh
