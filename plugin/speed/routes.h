// The graph along which a front can travel: over land, or along lines.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "mesh/geometry.h"

namespace plasmofront {

/// A way to a node. Lengths are km in the plane.
struct Link {
  std::size_t node = 0;
  double length = 0;
  /// If false, the link is a straight line that can be used only if Routes::in_sight() allows it.
  bool is_open = false;
};

class Routes {
 public:
  virtual ~Routes() = default;

  virtual const std::vector<Point>& nodes() const = 0;
  /// The usual distance between neighbouring nodes.
  virtual double spacing() const = 0;
  /// The length of the longest straight link.
  virtual double reach() const = 0;

  /// Sets `links` to those that leave the node.
  virtual void links_from(std::size_t node, std::vector<Link>& links) const = 0;
  /// Open links from any point in or near the domain to the nodes around it, at most about `radius` away.
  virtual std::vector<Link> attach(Point point, double radius) const = 0;
  /// Whether a front can go straight from one point to the other, which is within reach().
  virtual bool in_sight(Point from, Point to) const = 0;
  /// A node whose coefficients can stand for those at a point of a long link.
  virtual std::optional<std::size_t> node_near(Point point) const = 0;
};

/// A square grid of nodes on land, and more along the coast. No link crosses water, however narrow.
std::unique_ptr<Routes> land_routes(const Geometry& geometry);
std::unique_ptr<Routes> line_routes(const Geometry& geometry);

}  // namespace plasmofront
