// The domain of a run, from any source: its shape, regions and projection, and its coarse mesh.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "input/messages.h"
#include "input/parameters.h"
#include "plasmofront/place.h"

namespace plasmofront {

/// A ring repeats its first point at its end.
using Polyline = std::vector<Point>;

struct Box {
  Point lower;
  Point upper;
};

/// A conformal map of the WGS 84 ellipsoid onto a plane in km. Geographic points are (lon, lat) in degrees.
class Projection {
 public:
  virtual ~Projection() = default;

  virtual void to_plane(std::vector<Point>& points) const = 0;
  virtual void to_lon_lat(std::vector<Point>& points) const = 0;
  /// The km in the plane for each km on the ground.
  virtual double scale(Point point) const = 0;
  virtual std::string wkt() const = 0;
};

struct Region {
  /// UTF-8, and unique.
  std::string name;
  /// km or km² on the ground.
  double size = 0;
  /// The rings around it (even-odd rule) or, in 1D, its lines. Simplified enough to draw.
  std::vector<Polyline> outline;
};

/// Conforming lines or convex quadrilaterals.
struct CoarseMesh {
  int dimension = 2;
  std::vector<Point> vertices;
  /// In deal.II's order, (0,0), (1,0), (0,1), (1,1), with positive area. In 1D the last two repeat the first.
  std::vector<std::array<std::uint32_t, 4>> cells;
};

struct MeshRequest {
  /// The size, in km on the ground, to which the solver halves cells near the front. A cell's size is the
  /// greater of its two mean widths. Cells just below cell_size * 2^n waste no nodes.
  double cell_size = 0;
  /// The greatest n.
  int levels = 0;
  /// Sites and introductions. The land they lie on is kept, and stays connected as it is on the map.
  std::vector<Point> keep;
};

/// A point of the domain that stands for `weight` km or km² of its region.
struct Sample {
  Point point;
  int region = 0;
  double weight = 0;
};

class Geometry {
 public:
  virtual ~Geometry() = default;

  /// 1 for an interval, a line mesh or a network of lines; otherwise 2.
  virtual int dimension() const = 0;
  /// Whether the domain is one stretch of the x axis, so that x alone names a position.
  virtual bool is_interval() const = 0;
  /// Null off a map.
  virtual const Projection* projection() const = 0;
  virtual Box bounds() const = 0;
  /// km or km² on the ground, bridged water included.
  virtual double size() const = 0;
  /// The rings of the coast or, in 1D, the lines. Simplified enough to draw.
  virtual const std::vector<Polyline>& outline() const = 0;

  /// At least one.
  virtual const std::vector<Region>& regions() const = 0;
  /// The region that holds the point, or else the nearest. Fast enough to call at every node.
  virtual int region_at(Point point) const = 0;
  /// The point itself if it is in the domain.
  virtual Point nearest_point(Point point) const = 0;
  /// About `count` evenly spread points in each region, and at least one. Their weights sum to its size.
  virtual std::vector<Sample> samples(std::size_t count) const = 0;

  /// Differs between two geometries if their shapes or regions do, wherever their files lie.
  virtual std::string fingerprint() const = 0;
  virtual CoarseMesh make_mesh(const MeshRequest& request, Messages& messages) const = 0;
};

void declare_geometry_parameters(Parameters& parameters);
std::unique_ptr<Geometry> load_geometry(const Parameters& parameters, Messages& messages);

/// The domain that a given mesh covers, off any map. `cell_regions` index `region_names`.
std::unique_ptr<Geometry> geometry_of_mesh(CoarseMesh mesh, const std::vector<int>& cell_regions,
                                           const std::vector<std::string>& region_names);

/// Writes a Gmsh file that load_geometry() reads back with its projection and regions.
void write_mesh(const Geometry& geometry, const CoarseMesh& mesh, const std::filesystem::path& file);

/// The points with their longitudes, latitudes and regions, and no footprint.
std::vector<Place> places_at(const Geometry& geometry, const std::vector<Point>& points);

}  // namespace plasmofront
