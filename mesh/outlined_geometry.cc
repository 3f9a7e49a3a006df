#include "mesh/outlined_geometry.h"

#include <fmt/core.h>
#include <zlib.h>

#include "mesh/shape.h"

namespace plasmofront {
namespace mesh {
namespace {

/// Of the domain's diagonal: less than a pixel.
constexpr double drawing_tolerance = 1. / 5000;

std::vector<Polyline> for_drawing(const std::vector<Polyline>& lines, int dimension, double tolerance) {
  std::vector<Polyline> result;
  result.reserve(lines.size());
  for (const Polyline& line : lines) {
    Polyline thin = thinned(line, std::min(tolerance, diagonal(box_of(line)) / 50));
    result.push_back(dimension == 2 && thin.size() < 4 ? line : thin);
  }
  return result;
}

class Checksum {
 public:
  void add(const std::string& text) { add(text.c_str(), text.size() + 1); }
  /// To the metre, so that the last bits of another machine's sines do not count.
  void add(const std::vector<Polyline>& lines) {
    for (const Polyline& line : lines) {
      std::vector<long long> metres{static_cast<long long>(line.size())};
      for (const Point point : line) {
        metres.insert(metres.end(), {std::llround(point.x * 1000), std::llround(point.y * 1000)});
      }
      add(metres.data(), metres.size() * sizeof(long long));
    }
  }
  std::string text() const { return fmt::format("{:08x}{:08x}", cyclic_, adler_); }

 private:
  void add(const void* bytes, std::size_t count) {
    cyclic_ = crc32_z(cyclic_, static_cast<const Bytef*>(bytes), count);
    adler_ = adler32_z(adler_, static_cast<const Bytef*>(bytes), count);
  }

  uLong cyclic_ = 0;
  uLong adler_ = 1;
};

/// Whether the lines are one unbroken stretch of the x axis.
bool is_stretch_of_axis(const Shape& shape, double length) {
  const Box box = shape.bounds();
  return box.lower.y == 0 && box.upper.y == 0 && std::abs(diagonal(box) - length) < 1e-9 * length;
}

class OutlinedGeometry final : public Geometry {
 public:
  OutlinedGeometry(Outlines outlines, Mesher mesher)
      : dimension_(outlines.dimension),
        projection_(std::move(outlines.projection)),
        whole_(dimension_, outlines.whole),
        size_(measure(outlines.whole)),
        regions_(std::move(outlines.regions)),
        mesher_(std::move(mesher)) {
    const double tolerance = drawing_tolerance * diagonal(whole_.bounds());
    outline_ = for_drawing(outlines.whole, dimension_, tolerance);
    Checksum checksum;
    checksum.add(projection_ ? projection_->wkt() : "");
    checksum.add(outlines.whole);
    std::vector<Box> boxes;
    for (Region& region : regions_) {
      checksum.add(region.name);
      checksum.add(region.outline);
      boxes.push_back(shapes_.emplace_back(dimension_, region.outline).bounds());
      if (region.size == 0) region.size = measure(region.outline);
      region.outline = for_drawing(region.outline, dimension_, tolerance);
    }
    tree_ = BoxTree(boxes);
    fingerprint_ = checksum.text();
  }

  int dimension() const override { return dimension_; }
  bool is_interval() const override {
    return dimension_ == 1 && !projection_ && is_stretch_of_axis(whole_, size_);
  }
  const Projection* projection() const override { return projection_.get(); }
  Box bounds() const override { return whole_.bounds(); }
  double size() const override { return size_; }
  const std::vector<Polyline>& outline() const override { return outline_; }
  const std::vector<Region>& regions() const override { return regions_; }
  std::string fingerprint() const override { return fingerprint_; }

  int region_at(Point point) const override {
    if (regions_.size() == 1) return 0;
    const int holder = region_that_holds(point);
    if (holder >= 0) return holder;
    const auto gap = [&](int region) { return distance(shapes_[region].nearest_on_outline(point), point); };
    return std::max(tree_.least(point, gap).item, 0);
  }

  Point nearest_point(Point point) const override {
    if (whole_.contains(point)) return point;
    const Point nearest = whole_.nearest_on_outline(point);
    const double gap = distance(nearest, point);
    // Bridging shaves some metres off a map's corners, and those still count as land.
    const bool shaved = projection_ && gap < 0.2 && region_that_holds(point) >= 0;
    return shaved || gap < 1e-12 * diagonal(bounds()) ? point : nearest;
  }

  std::vector<Sample> samples(std::size_t count) const override {
    const Ground ground{projection()};
    std::vector<Sample> result;
    for (std::size_t region = 0; region < regions_.size(); ++region) {
      const std::size_t first = result.size();
      double sum = 0;
      for (const Point point : shapes_[region].spread(count)) {
        result.push_back({point, static_cast<int>(region), std::pow(ground.scale(point), -dimension_)});
        sum += result.back().weight;
      }
      for (std::size_t i = first; i < result.size(); ++i) result[i].weight *= regions_[region].size / sum;
    }
    return result;
  }

  CoarseMesh make_mesh(const MeshRequest& request, Messages& messages) const override {
    return mesher_(request, messages);
  }

 private:
  double measure(const std::vector<Polyline>& lines) const {
    const Ground ground{projection_.get()};
    double sum = 0;
    for (const Polyline& line : lines) sum += dimension_ == 1 ? ground.length(line) : ground.area(line);
    return sum;
  }

  int region_that_holds(Point point) const {
    int holder = -1;
    tree_.near({point, point}, [&](int region) {
      if (holder < 0 && shapes_[region].contains(point)) holder = region;
    });
    return holder;
  }

  int dimension_;
  std::shared_ptr<const Stereographic> projection_;
  Shape whole_;
  double size_;
  std::vector<Region> regions_;
  Mesher mesher_;
  std::vector<Polyline> outline_;
  std::vector<Shape> shapes_;
  BoxTree tree_;
  std::string fingerprint_;
};

}  // namespace

std::unique_ptr<Geometry> outlined_geometry(Outlines outlines, Mesher mesher) {
  return std::make_unique<OutlinedGeometry>(std::move(outlines), std::move(mesher));
}

}  // namespace mesh

std::vector<Place> places_at(const Geometry& geometry, const std::vector<Point>& points) {
  std::vector<Point> lon_lat(points.size());
  if (geometry.projection()) {
    lon_lat = points;
    geometry.projection()->to_lon_lat(lon_lat);
  }
  std::vector<Place> places;
  places.reserve(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    places.push_back({points[i], lon_lat[i].x, lon_lat[i].y, geometry.region_at(points[i]), 0});
  }
  return places;
}

}  // namespace plasmofront
