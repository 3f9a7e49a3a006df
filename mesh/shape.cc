#include "mesh/shape.h"

namespace plasmofront::mesh {
namespace {

double total_length(const std::vector<Segment>& segments) {
  double length = 0;
  for (const Segment& segment : segments) length += segment.length();
  return length;
}

/// Points at equal distances along the segments, laid end to end.
std::vector<Point> spread_along(const std::vector<Segment>& segments, std::size_t count) {
  const double spacing = total_length(segments) / count;
  std::vector<Point> points;
  if (!(spacing > 0)) return points;
  double ahead = spacing / 2;
  for (const Segment& segment : segments) {
    const double length = segment.length();
    while (ahead < length) {
      points.push_back(segment.at(ahead / length));
      ahead += spacing;
    }
    ahead -= length;
  }
  return points;
}

}  // namespace

std::vector<Segment> segments_of(const std::vector<Polyline>& lines) {
  std::vector<Segment> segments;
  for (const Polyline& line : lines) {
    for (std::size_t i = 1; i < line.size(); ++i) segments.push_back({line[i - 1], line[i]});
  }
  return segments;
}

Shape::Shape(int dimension, const std::vector<Polyline>& lines)
    : dimension_(dimension), segments_(segments_of(lines)), tree_(segments_) {}

bool Shape::contains(Point point) const {
  if (dimension_ == 1 || !overlap(bounds(), {point, point})) return false;
  bool inside = false;
  tree_.near({point, {infinity, point.y}}, [&](int item) {
    const Segment& edge = segments_[item];
    if (edge.spans_height(point.y) && edge.x_at_height(point.y) > point.x) inside = !inside;
  });
  return inside;
}

Point Shape::nearest_on_outline(Point point) const {
  const int item = tree_.least(point, [&](int i) { return segments_[i].distance_to(point); }).item;
  return item < 0 ? segments_[0].start : segments_[item].nearest(point);
}

std::vector<Segment> Shape::row(double y) const {
  std::vector<double> crossings;
  tree_.near({{-infinity, y}, {infinity, y}}, [&](int item) {
    if (segments_[item].spans_height(y)) crossings.push_back(segments_[item].x_at_height(y));
  });
  std::sort(crossings.begin(), crossings.end());
  std::vector<Segment> stretches;
  for (std::size_t i = 1; i < crossings.size(); i += 2) {
    stretches.push_back({{crossings[i - 1], y}, {crossings[i], y}});
  }
  return stretches;
}

std::vector<Point> Shape::spread(std::size_t count) const {
  count = std::max<std::size_t>(count, 1);
  std::vector<Point> points;
  if (dimension_ == 1) {
    points = spread_along(segments_, count);
  } else {
    // Rows about as far apart as the points along them, and more rows if they all pass between islands.
    double area = 0;
    for (const Segment& edge : segments_) area += turn(segments_[0].start, edge.start, edge.end) / 2;
    const Box box = bounds();
    const double height = box.upper.y - box.lower.y;
    const double wanted = height / std::sqrt(std::max(std::abs(area), 1e-30) / count);
    auto rows = static_cast<std::size_t>(std::clamp(std::round(wanted), 1.0, 4.0 * count));
    for (int attempt = 0; attempt < 8 && points.empty(); ++attempt, rows *= 4) {
      std::vector<Segment> stretches;
      for (std::size_t i = 0; i < rows; ++i) {
        const std::vector<Segment> found = row(box.lower.y + (i + 0.5) / rows * height);
        stretches.insert(stretches.end(), found.begin(), found.end());
      }
      points = spread_along(stretches, count);
    }
  }
  if (points.empty()) points.push_back(segments_[0].start);
  return points;
}

Polyline thinned(const Polyline& line, double tolerance) {
  if (line.size() < 3) return line;
  Polyline result{line[0]};
  std::size_t first = 0;
  std::vector<std::size_t> ends{line.size() - 1};
  while (!ends.empty()) {
    const Segment chord{line[first], line[ends.back()]};
    std::size_t farthest = first;
    double greatest = tolerance;
    for (std::size_t i = first + 1; i < ends.back(); ++i) {
      const double offset = chord.distance_to(line[i]);
      if (offset > greatest) {
        greatest = offset;
        farthest = i;
      }
    }
    if (farthest != first) {
      ends.push_back(farthest);
    } else {
      first = ends.back();
      ends.pop_back();
      result.push_back(line[first]);
    }
  }
  return result;
}

}  // namespace plasmofront::mesh
