#include "mesh/interior.h"

#include <set>

#include "mesh/cell_sizes.h"

namespace plasmofront::mesh {
namespace {

/// How fast cells grow with the distance from the coast.
constexpr double grading = 1.0;

}  // namespace

Interior::Interior(const std::vector<Polygon>& land, const Ground& ground, const MeshRequest& request) {
  const std::vector<Polyline> rings = rings_of(land);
  const std::vector<Segment> edges = segments_of(rings);
  const BoxTree tree(edges);
  const double area = Ground().area(rings);
  double coast = 0;
  for (const Segment& edge : edges) coast += edge.length();

  // Gmsh's cells are split once. The projection's scale is least at its centre, the origin.
  finest_ = 2 * 0.98 * size_allowance * request.cell_size * ground.scale({});
  while (finest_ > std::sqrt(area) / 2) finest_ /= 2;
  // Area over coast is half the radius of a round country. Larger squares would fill little of it.
  coarsest_ = finest_;
  for (int level = 0; level < request.levels && 2 * coarsest_ < 0.5 * area / coast; ++level) coarsest_ *= 2;
  check_cell_count(4 * area / (coarsest_ * coarsest_), request);

  std::vector<Box> boxes;
  for (const Segment& edge : edges) {
    // Long cells beside an isthmus would be slivers.
    const auto width = [&](int item) {
      const Segment& other = edges[item];
      const bool faces = turn(other.start, other.end, edge.start) > 0 && !same_point(other.end, edge.start) &&
                         !same_point(other.start, edge.start);
      return faces ? other.distance_to(edge.start) : infinity;
    };
    const double across = tree.least(edge.start, width, coarsest_).cost;
    for (const Seed seed : {Seed{edge.at(0.5), 1.3 * edge.length()}, Seed{edge.start, 3 * across}}) {
      seeds_.push_back(seed);
      boxes.push_back({seed.point, seed.point});
    }
  }
  tree_ = BoxTree(boxes);
}

double Interior::size(Point point) const {
  const auto cost = [&](int item) {
    return seeds_[item].size / grading + distance(seeds_[item].point, point);
  };
  return grading * tree_.least(point, cost, coarsest_ / grading).cost;
}

std::vector<Point> Interior::lattice(const Polygon& polygon) const {
  const Shape shape(2, polygon);
  const Box box = shape.bounds();
  const auto inland = [&](Point point) {
    return distance(shape.nearest_on_outline(point), point) * (shape.contains(point) ? 1 : -1);
  };
  const auto position = [&](double column, double row) { return box.lower + finest_ * Point{column, row}; };

  // A quadtree, in units of the finest side.
  struct Square {
    long column;
    long row;
    long side;
  };
  long whole = 1;
  while (whole * finest_ < diagonal(box)) whole *= 2;
  std::vector<Square> squares{{0, 0, whole}};
  std::set<std::pair<long, long>> corners;
  while (!squares.empty()) {
    const auto [column, row, side] = squares.back();
    squares.pop_back();
    const double width = side * finest_;
    const Point centre = position(column + side / 2.0, row + side / 2.0);
    if (inland(centre) < -0.3 * width && width <= coarsest_) continue;
    if (inland(centre) < -0.71 * width) continue;
    const bool is_split = side > 1 && (width > coarsest_ || size(centre) < 0.8 * width);
    for (const long right : {0, 1}) {
      for (const long up : {0, 1}) {
        const Point corner = position(column + right * side, row + up * side);
        if (is_split) {
          squares.push_back({column + right * side / 2, row + up * side / 2, side / 2});
        } else if (inland(corner) > 0.5 * width && size(corner) > 0.7 * width) {
          corners.emplace(column + right * side, row + up * side);
        }
      }
    }
  }
  std::vector<Point> points;
  points.reserve(corners.size());
  for (const auto& [column, row] : corners) points.push_back(position(column, row));
  return points;
}

}  // namespace plasmofront::mesh
