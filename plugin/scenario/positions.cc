#include "scenario/positions.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace plasmofront {

Positions::Positions(const Geometry* geometry) : geometry_(geometry) {
  if (geometry == nullptr) return;
  const Box box = geometry->bounds();
  const double diagonal = std::hypot(box.upper.x - box.lower.x, box.upper.y - box.lower.y);
  if (on_map()) {
    headings_ = {{"lon", "longitude", "long", "lng", "x"}, {"lat", "latitude", "y"}};
    // The larger a map, the more coarsely its coast is drawn.
    reach_ = std::max(std::min(10.0, diagonal / 10), diagonal / 200);
  } else {
    headings_ = {{"x", "x km"}, {"y", "y km"}};
    if (geometry->is_interval()) headings_.pop_back();
    reach_ = std::min(10.0, diagonal / 500);
  }
}

std::string Positions::names() const {
  std::string text;
  for (const auto& headings : headings_) text += (text.empty() ? "" : ", ") + headings.front();
  return text;
}

std::vector<std::size_t> Positions::columns(const Csv& table) const {
  std::vector<std::size_t> found;
  found.reserve(headings_.size());
  for (const auto& headings : headings_) found.push_back(table.column(headings));
  return found;
}

Point Positions::read(const Csv& table, std::size_t row, const std::vector<std::size_t>& columns) const {
  return {columns.empty() ? 0 : table.number(row, columns[0]),
          columns.size() < 2 ? 0 : table.number(row, columns[1])};
}

Landing Positions::land(Point position) const {
  if (geometry_ == nullptr) return {position, 0, true};
  const Point limit = on_map() ? Point{360, 90} : Point{1e9, 1e9};
  if (std::abs(position.x) > limit.x || std::abs(position.y) > limit.y) return {position, HUGE_VAL, false};
  std::vector<Point> plane{position};
  if (on_map()) geometry_->projection()->to_plane(plane);
  const Point nearest = geometry_->nearest_point(plane[0]);
  double distance = std::hypot(nearest.x - plane[0].x, nearest.y - plane[0].y);
  // In a stereographic plane this gives the chord, however far the point is.
  if (on_map())
    distance /= std::sqrt(geometry_->projection()->scale(nearest) * geometry_->projection()->scale(plane[0]));
  return {nearest, distance, distance <= reach_};
}

bool Positions::fits_swapped(Point position) const {
  return on_map() && land({position.y, position.x}).is_near;
}

std::string Positions::text(Point position) const {
  return headings_.size() == 1 ? fmt::format("(x = {})", position.x)
                               : fmt::format("({}, {})", position.x, position.y);
}

std::string Positions::why_outside(Point position) const {
  const double distance = land(position).distance;
  std::string text = std::isfinite(distance) ? fmt::format("lies {:.4g} km {}.", distance,
                                                           on_map() ? "off the map" : "outside the domain")
                     : on_map()              ? "is no longitude and latitude in degrees."
                                             : "lies far outside the domain.";
  if (fits_swapped(position))
    return text + " Longitude and latitude seem to be swapped: longitude comes first.";
  if (on_map() && (land({-position.x, position.y}).is_near || land({position.x, -position.y}).is_near))
    return text + " Is a sign wrong? West and south are negative.";
  return text;
}

}  // namespace plasmofront
