// The edges of a mesh, and the cells on either side of them.
#pragma once

#include <cstdint>
#include <unordered_map>

#include "mesh/plane.h"

namespace plasmofront::mesh {

using Index = std::uint32_t;

/// Corners in order round the cell: two for a line, three for a triangle, four for a quadrilateral.
struct Cell {
  int size = 0;
  std::array<Index, 4> corners{};
  int region = 0;

  /// Counts on round the cell.
  Index operator[](int corner) const { return corners[corner % size]; }
};

inline std::uint64_t directed_edge(Index from, Index to) { return std::uint64_t{from} << 32U | to; }
inline std::uint64_t undirected_edge(Index a, Index b) {
  return directed_edge(std::min(a, b), std::max(a, b));
}

/// For each directed edge of anticlockwise cells, the cell on its left.
class Edges {
 public:
  explicit Edges(const std::vector<Cell>& cells) {
    left_.reserve(4 * cells.size());
    for (std::size_t i = 0; i < cells.size(); ++i) {
      for (int k = 0; k < cells[i].size; ++k) {
        left_.emplace(directed_edge(cells[i][k], cells[i][k + 1]), static_cast<int>(i));
      }
    }
  }

  /// -1 if there is none.
  int left_of(Index from, Index to) const {
    const auto found = left_.find(directed_edge(from, to));
    return found == left_.end() ? -1 : found->second;
  }
  /// The cell across the edge that starts at `corner`, or -1.
  int neighbour(const Cell& cell, int corner) const { return left_of(cell[corner + 1], cell[corner]); }

 private:
  std::unordered_map<std::uint64_t, int> left_;
};

inline std::vector<Cell> cells_of(const CoarseMesh& mesh) {
  std::vector<Cell> cells;
  cells.reserve(mesh.cells.size());
  for (const auto& v : mesh.cells) cells.push_back({2 * mesh.dimension, {v[0], v[1], v[3], v[2]}, 0});
  return cells;
}

inline CoarseMesh coarse_mesh(int dimension, std::vector<Point> vertices, const std::vector<Cell>& cells) {
  CoarseMesh mesh{dimension, std::move(vertices), {}};
  mesh.cells.reserve(cells.size());
  for (const Cell& c : cells) {
    mesh.cells.push_back({c[0], c[1], c[dimension == 2 ? 3 : 0], c[dimension == 2 ? 2 : 0]});
  }
  return mesh;
}

}  // namespace plasmofront::mesh
