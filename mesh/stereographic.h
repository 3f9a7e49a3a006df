// The oblique stereographic projection of the WGS 84 ellipsoid, and true sizes in its plane.
#pragma once

#include <array>
#include <memory>

#include "mesh/plane.h"

namespace plasmofront::mesh {

/// The ellipsoid is mapped conformally onto a sphere, and that from the centre's antipode onto the plane.
/// This is PROJ's `stere`.
class Stereographic final : public Projection {
 public:
  /// The centre is (lon, lat) in degrees.
  explicit Stereographic(Point centre);

  /// Centred on the points, (lon, lat) in degrees. Throws an InputError that starts with `source` if they
  /// cover nearly the whole globe.
  static std::shared_ptr<const Stereographic> around(const std::vector<Point>& points,
                                                     const std::string& source);

  Point centre() const { return centre_; }
  void to_plane(std::vector<Point>& points) const override;
  void to_lon_lat(std::vector<Point>& points) const override;
  double scale(Point point) const override;
  std::string wkt() const override;

 private:
  Point centre_;
  /// Of the centre's conformal latitude.
  double sine_;
  double cosine_;
  /// Of the sphere, chosen so that the scale is 1 at the centre.
  double diameter_;
  /// The scale from ellipsoid to sphere, as a polynomial in the squared sine of the conformal latitude.
  std::array<double, 3> sphere_scale_{};
};

/// What lies in the plane, as it is on the ground. Off a map the two are the same.
struct Ground {
  const Projection* projection = nullptr;

  double scale(Point point) const { return projection ? projection->scale(point) : 1; }
  double length(const Segment& segment) const;
  double length(const Polyline& line) const;
  /// Positive for an anticlockwise ring.
  double area(const Polyline& ring) const;
  double area(const std::vector<Polyline>& rings) const;
  /// "17.44°W 14.69°N" or "(12, 5)", for messages.
  std::string describe(Point point) const;
};

}  // namespace plasmofront::mesh
