// Cutting high-order cells into small flat ones, which every ParaView filter handles exactly and quickly.
#pragma once

#include <cstddef>
#include <vector>

namespace plasmofront {

/// The points of a unit cell: its nodes, and `parts - 1` more between each two along each axis.
class CellSampling {
 public:
  static constexpr int most_parts = 4;

  CellSampling(const std::vector<double>& nodes, int parts, int dimension);

  /// Along one axis. A cell's points are their tensor product, x fastest.
  const std::vector<double>& positions() const { return positions_; }
  std::size_t point_count() const { return positions_.size() * (dimension_ == 2 ? positions_.size() : 1); }

  /// Appends the polynomial through the values at the nodes. If some are not numbers, as with arrival years
  /// at the front, it is straight between nodes instead, so that the others are not lost.
  void append(const std::vector<double>& at_nodes, std::vector<double>& values) const;

 private:
  double along_axis(std::size_t point, const double* values, std::size_t stride, bool smooth) const;

  std::size_t node_count_;
  std::size_t parts_;
  int dimension_;
  std::vector<double> positions_;
  /// Each node's Lagrange polynomial at each position, nodes fastest.
  std::vector<double> weights_;
};

}  // namespace plasmofront
