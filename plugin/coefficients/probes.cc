#include "coefficients/probes.h"

#include <fmt/core.h>

namespace plasmofront {

std::vector<Place> probe_places(const Geometry& geometry, std::size_t count) {
  std::vector<Point> points;
  for (const auto& sample : geometry.samples(1 + count / geometry.regions().size()))
    points.push_back(sample.point);

  std::vector<Point> edge;
  for (const auto& line : geometry.outline()) edge.insert(edge.end(), line.begin(), line.end());
  const std::size_t stride = 1 + edge.size() / (8 + count / 4);
  for (std::size_t n = 0; n < edge.size(); n += stride) points.push_back(edge[n]);
  return places_at(geometry, points);
}

std::string describe(const Place& place, bool on_map) {
  return on_map ? fmt::format("lon {:.3f}, lat {:.3f}", place.lon, place.lat)
                : fmt::format("x = {:.6g}, y = {:.6g}", place.point.x, place.point.y);
}

}  // namespace plasmofront
