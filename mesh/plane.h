// Vectors, segments, boxes and rings in the plane.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "mesh/geometry.h"

namespace plasmofront {

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y}; }

namespace mesh {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double pi = 3.14159265358979323846;
constexpr double degree = pi / 180;

inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double norm(Point a) { return std::sqrt(dot(a, a)); }
inline double distance(Point a, Point b) { return norm(a - b); }
inline Point midpoint(Point a, Point b) { return 0.5 * (a + b); }
inline bool same_point(Point a, Point b) { return a.x == b.x && a.y == b.y; }

/// Twice the area of the triangle; positive if the path a, b, c turns left.
inline double turn(Point a, Point b, Point c) { return cross(b - a, c - a); }

/// The angle at b on the left of the path a, b, c, between 0 and 2 pi.
inline double left_angle(Point a, Point b, Point c) {
  return pi - std::atan2(cross(b - a, c - b), dot(b - a, c - b));
}

struct Segment {
  Point start;
  Point end;

  double length() const { return distance(start, end); }
  Point at(double share) const { return start + share * (end - start); }
  /// How far along the segment, from 0 to 1, its nearest point lies.
  double share_at(Point point) const {
    const Point along = end - start;
    const double square = dot(along, along);
    return square > 0 ? std::clamp(dot(point - start, along) / square, 0.0, 1.0) : 0;
  }
  Point nearest(Point point) const { return at(share_at(point)); }
  double distance_to(Point point) const { return distance(nearest(point), point); }
  /// Whether the two cross at a point inside both.
  bool crosses(const Segment& other) const {
    return turn(start, end, other.start) * turn(start, end, other.end) < 0 &&
           turn(other.start, other.end, start) * turn(other.start, other.end, end) < 0;
  }
  bool spans_height(double y) const { return (start.y > y) != (end.y > y); }
  double x_at_height(double y) const {
    return start.x + (y - start.y) / (end.y - start.y) * (end.x - start.x);
  }
};

constexpr Box empty_box{{infinity, infinity}, {-infinity, -infinity}};

inline void extend(Box& box, Point point) {
  box.lower = {std::min(box.lower.x, point.x), std::min(box.lower.y, point.y)};
  box.upper = {std::max(box.upper.x, point.x), std::max(box.upper.y, point.y)};
}

inline Box box_of(const std::vector<Point>& points) {
  Box box = empty_box;
  for (const Point point : points) extend(box, point);
  return box;
}

inline Box box_of(const Segment& segment) {
  Box box{segment.start, segment.start};
  extend(box, segment.end);
  return box;
}

inline Box widened(const Box& box, double margin) {
  return {box.lower - Point{margin, margin}, box.upper + Point{margin, margin}};
}

inline double diagonal(const Box& box) { return distance(box.lower, box.upper); }

inline bool overlap(const Box& a, const Box& b) {
  return a.lower.x <= b.upper.x && b.lower.x <= a.upper.x && a.lower.y <= b.upper.y && b.lower.y <= a.upper.y;
}

inline double distance(const Box& box, Point point) {
  return norm({std::max({box.lower.x - point.x, 0.0, point.x - box.upper.x}),
               std::max({box.lower.y - point.y, 0.0, point.y - box.upper.y})});
}

inline bool encloses(const Polyline& ring, Point point) {
  bool inside = false;
  for (std::size_t i = 1; i < ring.size(); ++i) {
    const Segment edge{ring[i - 1], ring[i]};
    if (edge.spans_height(point.y) && edge.x_at_height(point.y) > point.x) inside = !inside;
  }
  return inside;
}

/// Its shore, anticlockwise, and then its holes, clockwise: land is on the left of every ring.
using Polygon = std::vector<Polyline>;

inline std::vector<Polyline> rings_of(const std::vector<Polygon>& polygons) {
  std::vector<Polyline> rings;
  for (const Polygon& polygon : polygons) rings.insert(rings.end(), polygon.begin(), polygon.end());
  return rings;
}

}  // namespace mesh
}  // namespace plasmofront
