// The name of a cell in a forest of binary trees or quadtrees.
#pragma once

#include <cstdint>
#include <tuple>
#include <vector>

#include "plasmofront/place.h"

namespace plasmofront {

/// Keys sort along the space-filling curve that p4est cuts into the ranks' parts.
struct CellKey {
  static constexpr std::uint32_t deepest = 24;

  /// The place of its coarse cell on that curve.
  std::uint32_t root = 0;
  std::uint32_t level = 0;
  /// Two bits for each halving, the first one highest: 1 for the upper half in x, and 2 for that in y.
  std::uint64_t path = 0;

  std::uint64_t span() const { return std::uint64_t{1} << 2 * (deepest - level); }
  CellKey child(unsigned number) const { return {root, level + 1, path + number * (span() / 4)}; }
  CellKey parent() const { return {root, level - 1, path & ~(4 * span() - 1)}; }
  bool contains(const CellKey& other) const {
    return root == other.root && level <= other.level && other.path - path < span();
  }
  bool starts_before(const CellKey& other) const {
    return std::tie(root, path) < std::tie(other.root, other.path);
  }
  /// The last cell of the deepest level in it.
  CellKey last() const { return {root, deepest, path + span() - 1}; }
  bool operator==(const CellKey& other) const {
    return root == other.root && level == other.level && path == other.path;
  }

  /// Its side and its lower corner, in the unit coordinates of its coarse cell.
  double width() const { return 1. / static_cast<double>(1U << level); }
  Point corner() const;

  /// The cell of the deepest level at a point.
  static CellKey at(std::uint32_t root, Point unit);
};

/// The index of the first of the sorted, disjoint `cells` that does not end before `key` starts.
std::size_t first_reaching(const std::vector<CellKey>& cells, const CellKey& key);

}  // namespace plasmofront
