// Short line segments sorted into the cells of a square grid.
#pragma once

#include <cmath>
#include <vector>

#include "mesh/geometry.h"

namespace plasmofront {

inline double distance(Point from, Point to) {
  return std::sqrt((to.x - from.x) * (to.x - from.x) + (to.y - from.y) * (to.y - from.y));
}

inline Point between(Point from, Point to, double fraction) {
  return {from.x + fraction * (to.x - from.x), from.y + fraction * (to.y - from.y)};
}

struct Segment {
  Point from;
  Point to;

  Point nearest_point(Point point) const;
};

/// Square cells over a box. A point outside it counts as in the nearest cell.
struct SquareGrid {
  /// The cells are widened beyond `least_width` if there would be too many.
  SquareGrid(const Box& box, double least_width);

  int column(double x) const;
  int row(double y) const;
  std::size_t cell(int column, int row) const { return static_cast<std::size_t>(row) * columns + column; }
  std::size_t cell(Point point) const { return cell(column(point.x), row(point.y)); }
  std::size_t size() const { return cell(0, rows); }
  Point centre(int column, int row) const {
    return {lower.x + (column + 0.5) * width, lower.y + (row + 0.5) * width};
  }

  Point lower;
  double width;
  int columns;
  int rows;
};

class SegmentIndex {
 public:
  SegmentIndex(const SquareGrid& grid, std::vector<Segment> segments);

  const std::vector<Segment>& segments() const { return segments_; }
  /// Whether the line between the points crosses a segment. Starting or ending on one does not count.
  bool crosses(Point from, Point to) const;
  /// The x at which segments cross the level y, from left to right.
  std::vector<double> crossings(double y) const;
  std::size_t nearest(Point point) const;

 private:
  SquareGrid grid_;
  std::vector<Segment> segments_;
  /// The segments of cell n are entries_[starts_[n]] up to entries_[starts_[n + 1]].
  std::vector<std::size_t> starts_;
  std::vector<std::size_t> entries_;
};

}  // namespace plasmofront
