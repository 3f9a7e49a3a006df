#include "mesh/interior.h"

#include "mesh/cell_sizes.h"

namespace plasmofront::mesh {
namespace {

/// How fast cells grow with the distance from the coast.
constexpr double grading = 1.5;

}  // namespace

Interior::Interior(const std::vector<Polygon>& land, const Ground& ground, const MeshRequest& request) {
  const std::vector<Polyline> rings = rings_of(land);
  const std::vector<Segment> edges = segments_of(rings);
  const BoxTree tree(edges);
  const double area = Ground().area(rings);
  double coast = 0;
  for (const Segment& edge : edges) coast += edge.length();

  // Gmsh's cells are split once. The projection's scale is least at its centre, the origin.
  side_ = 2 * 0.98 * size_allowance * request.cell_size * ground.scale({});
  while (side_ > std::sqrt(area) / 2) side_ /= 2;
  // Area over coast is half the radius of a round country. Large squares would fill little of it, but one
  // level is worth some waste, so that the mesh can coarsen behind the front.
  for (int level = 0; level < request.levels && 2 * side_ < (level == 0 ? 1.3 : 0.35) * area / coast; ++level)
    side_ *= 2;
  check_cell_count(4 * area / (side_ * side_), request);

  std::vector<Box> boxes;
  for (const Segment& edge : edges) {
    // Long cells beside an isthmus would be slivers.
    const auto width = [&](int item) {
      const Segment& other = edges[item];
      const bool faces = turn(other.start, other.end, edge.start) > 0 && !same_point(other.end, edge.start) &&
                         !same_point(other.start, edge.start);
      return faces ? other.distance_to(edge.start) : infinity;
    };
    const double across = tree.least(edge.start, width, side_).cost;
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
  return grading * tree_.least(point, cost, side_ / grading).cost;
}

std::vector<Point> Interior::lattice(const Polygon& polygon) const {
  const Shape shape(2, polygon);
  const Box box = shape.bounds();
  std::vector<Point> points;
  for (int row = 1; box.lower.y + row * side_ < box.upper.y; ++row) {
    for (int column = 1; box.lower.x + column * side_ < box.upper.x; ++column) {
      const Point point = box.lower + Point{column * side_, row * side_};
      if (shape.contains(point) && distance(shape.nearest_on_outline(point), point) > 0.65 * side_ &&
          size(point) > 0.9 * side_) {
        points.push_back(point);
      }
    }
  }
  return points;
}

}  // namespace plasmofront::mesh
