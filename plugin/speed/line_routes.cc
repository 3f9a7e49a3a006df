// Routes along an interval, a line mesh or a network.
#include <algorithm>

#include "speed/routes.h"
#include "speed/segment_index.h"

namespace plasmofront {
namespace {

constexpr double node_count = 8000;

class LineRoutes : public Routes {
 public:
  explicit LineRoutes(const Geometry& geometry)
      : spacing_(geometry.size() / node_count),
        index_(SquareGrid(geometry.bounds(), spacing_), divide(geometry)) {}

  const std::vector<Point>& nodes() const override { return nodes_; }
  double spacing() const override { return spacing_; }
  double reach() const override { return spacing_; }
  void links_from(std::size_t node, std::vector<Link>& links) const override { links = links_[node]; }
  bool in_sight(Point /*from*/, Point /*to*/) const override { return true; }
  std::optional<std::size_t> node_near(Point /*point*/) const override { return std::nullopt; }

  std::vector<Link> attach(Point point, double /*radius*/) const override {
    const std::size_t nearest = index_.nearest(point);
    const Point foot = index_.segments()[nearest].nearest_point(point);
    const auto [first, second] = ends_[nearest];
    return {{first, distance(foot, nodes_[first]), true}, {second, distance(foot, nodes_[second]), true}};
  }

 private:
  /// Cuts the lines into links. The coarse mesh, which is quick to make in 1D, says which lines meet.
  std::vector<Segment> divide(const Geometry& geometry) {
    Messages unheard;
    const CoarseMesh mesh = geometry.make_mesh({4 * spacing_, 0, {}}, unheard);
    nodes_ = mesh.vertices;
    for (const auto& cell : mesh.cells) {
      const Point from = nodes_[cell[0]];
      const Point to = nodes_[cell[1]];
      const int pieces = static_cast<int>(std::ceil(distance(from, to) / spacing_));
      std::size_t previous = cell[0];
      for (int piece = 1; piece < pieces; ++piece) {
        ends_.emplace_back(previous, nodes_.size());
        previous = nodes_.size();
        nodes_.push_back(between(from, to, static_cast<double>(piece) / pieces));
      }
      ends_.emplace_back(previous, cell[1]);
    }
    links_.resize(nodes_.size());
    std::vector<Segment> segments;
    for (const auto& [first, second] : ends_) {
      const double length = distance(nodes_[first], nodes_[second]);
      links_[first].push_back({second, length, true});
      links_[second].push_back({first, length, true});
      segments.push_back({nodes_[first], nodes_[second]});
    }
    return segments;
  }

  double spacing_;
  std::vector<Point> nodes_;
  std::vector<std::vector<Link>> links_;
  /// The nodes at the ends of each segment.
  std::vector<std::pair<std::size_t, std::size_t>> ends_;
  SegmentIndex index_;
};

}  // namespace

std::unique_ptr<Routes> line_routes(const Geometry& geometry) {
  return std::make_unique<LineRoutes>(geometry);
}

}  // namespace plasmofront
