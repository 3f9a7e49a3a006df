#include "mesh/stereographic.h"

#include <fmt/core.h>

#include "plasmofront/errors.h"

namespace plasmofront::mesh {
namespace {

constexpr double equatorial_radius = 6378.137;
constexpr double flattening = 1 / 298.257223563;
constexpr double e2 = flattening * (2 - flattening);

double conformal_latitude(double latitude) {
  const double e = std::sqrt(e2);
  return std::atan(std::sinh(std::asinh(std::tan(latitude)) - e * std::atanh(e * std::sin(latitude))));
}

/// The inverse, as a series in the third flattening n; its error is below a micrometre.
double geodetic_latitude(double chi) {
  constexpr double n = flattening / (2 - flattening);
  constexpr double n2 = n * n;
  constexpr double n3 = n2 * n;
  constexpr double n4 = n2 * n2;
  const double sine = std::sin(2 * chi);
  const double twice_cosine = 2 * std::cos(2 * chi);
  const double b4 = 4279 * n4 / 630;
  const double b3 = 56 * n3 / 15 - 136 * n4 / 35 + twice_cosine * b4;
  const double b2 = 7 * n2 / 3 - 8 * n3 / 5 - 227 * n4 / 45 + twice_cosine * b3 - b4;
  const double b1 = 2 * n - 2 * n2 / 3 - 2 * n3 + 116 * n4 / 45 + twice_cosine * b2 - b3;
  return chi + b1 * sine;
}

/// The radius of a parallel, over the cosine of its conformal latitude.
double sphere_radius(double latitude) {
  const double sine = std::sin(latitude);
  return equatorial_radius * std::cos(latitude) / std::sqrt(1 - e2 * sine * sine) /
         std::cos(conformal_latitude(latitude));
}

/// The nodes and weights of the four-point Gauss rule on [0, 1].
constexpr std::array<std::array<double, 2>, 4> gauss{{{0.0694318442029737, 0.1739274225687269},
                                                      {0.3300094782075719, 0.3260725774312731},
                                                      {0.6699905217924281, 0.3260725774312731},
                                                      {0.9305681557970263, 0.1739274225687269}}};

}  // namespace

Stereographic::Stereographic(Point centre)
    : centre_(centre),
      sine_(std::sin(conformal_latitude(centre.y * degree))),
      cosine_(std::sqrt(1 - sine_ * sine_)),
      diameter_(2 * sphere_radius(centre.y * degree)) {
  // The scale is 1 + O(e²) and smooth, so a parabola through three values leaves an error of 1e-9.
  constexpr double step = 0.45;
  const auto at = [&](double square) {
    return diameter_ / 2 / sphere_radius(geodetic_latitude(std::asin(std::sqrt(square))));
  };
  const double curvature = (at(2 * step) - 2 * at(step) + at(0)) / (2 * step * step);
  sphere_scale_ = {at(0), (at(step) - at(0)) / step - curvature * step, curvature};
}

std::shared_ptr<const Stereographic> Stereographic::around(const std::vector<Point>& points,
                                                           const std::string& source) {
  const auto centred = [](double lon, double lat) {
    const auto rounded = [](double angle) { return std::round(angle * 100) / 100 + 0.0; };
    return Stereographic({rounded(lon), std::clamp(rounded(lat), -89.0, 89.0)});
  };
  // Start from the mean direction in space, which knows no date line.
  double x = 0;
  double y = 0;
  double z = 0;
  for (const Point point : points) {
    x += std::cos(point.y * degree) * std::cos(point.x * degree);
    y += std::cos(point.y * degree) * std::sin(point.x * degree);
    z += std::sin(point.y * degree);
  }
  Stereographic projection = centred(std::atan2(y, x) / degree, std::atan2(z, std::hypot(x, y)) / degree);

  std::vector<Point> plane = points;
  projection.to_plane(plane);
  constexpr double widest_angle = 135 * degree;
  for (const Point point : plane) {
    if (!(norm(point) < projection.diameter_ * std::tan(widest_angle / 2))) {
      throw InputError(source +
                       ": the map reaches nearly all round the globe, which one plane cannot hold. Choose a "
                       "continent or a country with Geometry/Regions.");
    }
  }
  // The mean leans towards detailed coasts; the middle of the bounding box does not.
  const Box box = box_of(plane);
  if (diagonal(box) < 2 * projection.diameter_) {
    std::vector<Point> middle{midpoint(box.lower, box.upper)};
    projection.to_lon_lat(middle);
    projection = centred(middle[0].x, middle[0].y);
  }
  return std::make_shared<const Stereographic>(projection);
}

void Stereographic::to_plane(std::vector<Point>& points) const {
  for (Point& point : points) {
    const double chi = conformal_latitude(point.y * degree);
    const double lambda = std::remainder(point.x - centre_.x, 360) * degree;
    const double sine = std::sin(chi);
    const double cosine = std::cos(chi);
    const double forward = cosine * std::cos(lambda);
    const double factor = diameter_ / std::max(1 + sine_ * sine + cosine_ * forward, 1e-12);
    point = {factor * cosine * std::sin(lambda), factor * (cosine_ * sine - sine_ * forward)};
  }
}

void Stereographic::to_lon_lat(std::vector<Point>& points) const {
  for (Point& point : points) {
    const Point unit = (1 / diameter_) * point;
    const double towards_centre = 1 - dot(unit, unit);
    const Point equatorial{towards_centre * cosine_ - 2 * unit.y * sine_, 2 * unit.x};
    const double north = towards_centre * sine_ + 2 * unit.y * cosine_;
    point = {std::remainder(centre_.x + std::atan2(equatorial.y, equatorial.x) / degree, 360),
             geodetic_latitude(std::atan2(north, norm(equatorial))) / degree};
  }
}

double Stereographic::scale(Point point) const {
  const Point unit = (1 / diameter_) * point;
  const double square = dot(unit, unit);
  const double sine = ((1 - square) * sine_ + 2 * unit.y * cosine_) / (1 + square);
  return (1 + square) *
         (sphere_scale_[0] + sine * sine * (sphere_scale_[1] + sine * sine * sphere_scale_[2]));
}

std::string Stereographic::wkt() const {
  return fmt::format(
      R"(PROJCS["WGS 84 / Stereographic in km",GEOGCS["WGS 84",DATUM["WGS_1984",)"
      R"(SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],)"
      R"(AUTHORITY["EPSG","4326"]],PROJECTION["Stereographic"],PARAMETER["latitude_of_origin",{}],)"
      R"(PARAMETER["central_meridian",{}],PARAMETER["scale_factor",1],PARAMETER["false_easting",0],)"
      R"(PARAMETER["false_northing",0],UNIT["kilometre",1000,AUTHORITY["EPSG","9036"]],)"
      R"(AXIS["Easting",EAST],AXIS["Northing",NORTH]])",
      centre_.y, centre_.x);
}

double Ground::length(const Segment& segment) const {
  return segment.length() / scale(midpoint(segment.start, segment.end));
}

double Ground::length(const Polyline& line) const {
  double sum = 0;
  for (std::size_t i = 1; i < line.size(); ++i) sum += length(Segment{line[i - 1], line[i]});
  return sum;
}

// The integral of 1/scale² over a fan of signed triangles from the first point.
double Ground::area(const Polyline& ring) const {
  double sum = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    const Segment edge{ring[i - 1], ring[i]};
    double mean = 0;
    for (const auto& [along, along_weight] : gauss) {
      for (const auto& [out, out_weight] : gauss) {
        const double k = scale(Segment{ring[0], edge.at(along)}.at(out));
        mean += along_weight * out_weight * out / (k * k);
      }
    }
    sum += turn(ring[0], edge.start, edge.end) * (projection ? mean : 0.5);
  }
  return sum;
}

double Ground::area(const std::vector<Polyline>& rings) const {
  double sum = 0;
  for (const Polyline& ring : rings) sum += area(ring);
  return sum;
}

std::string Ground::describe(Point point) const {
  if (!projection) return fmt::format("({:.6g}, {:.6g})", point.x, point.y);
  std::vector<Point> place{point};
  projection->to_lon_lat(place);
  return fmt::format("{:.2f}°{} {:.2f}°{}", std::abs(place[0].x), place[0].x < 0 ? 'W' : 'E',
                     std::abs(place[0].y), place[0].y < 0 ? 'S' : 'N');
}

}  // namespace plasmofront::mesh
