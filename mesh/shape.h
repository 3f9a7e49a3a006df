// An area inside rings, or a set of lines, indexed for questions about points.
#pragma once

#include "mesh/box_tree.h"
#include "mesh/stereographic.h"

namespace plasmofront::mesh {

class Shape {
 public:
  Shape(int dimension, const std::vector<Polyline>& lines);

  Box bounds() const { return tree_.bounds(); }
  const std::vector<Segment>& segments() const { return segments_; }
  /// By the even-odd rule. Lines contain nothing.
  bool contains(Point point) const;
  /// The nearest point on the rings or lines.
  Point nearest_on_outline(Point point) const;
  /// About `count` evenly spread points, and at least one.
  std::vector<Point> spread(std::size_t count) const;

 private:
  /// The stretches of the horizontal line at `y` that lie inside.
  std::vector<Segment> row(double y) const;

  int dimension_;
  std::vector<Segment> segments_;
  BoxTree tree_;
};

std::vector<Segment> segments_of(const std::vector<Polyline>& lines);

/// Douglas-Peucker, which keeps both ends and knows nothing of other lines.
Polyline thinned(const Polyline& line, double tolerance);

}  // namespace plasmofront::mesh
