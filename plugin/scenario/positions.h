// Positions as users give them, and where they lie in the domain.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/csv.h"
#include "mesh/geometry.h"

namespace plasmofront {

struct Landing {
  /// The nearest point of the domain.
  Point point;
  /// km on the ground from there.
  double distance = 0;
  /// Whether the position is in the domain or so near that it can be moved there.
  bool is_near = false;
};

/// Reads `lon, lat` on a map, `x` on an interval, and `x, y` elsewhere. The geometry is null if it could not
/// be loaded; then nothing is known of its coordinates.
class Positions {
 public:
  explicit Positions(const Geometry* geometry);

  bool are_known() const { return geometry_ != nullptr; }
  bool on_map() const { return geometry_ != nullptr && geometry_->projection() != nullptr; }
  /// One for each coordinate.
  const std::vector<Headings>& headings() const { return headings_; }
  /// "lon, lat"
  std::string names() const;

  std::vector<std::size_t> columns(const Csv& table) const;
  Point read(const Csv& table, std::size_t row, const std::vector<std::size_t>& columns) const;

  Landing land(Point position) const;
  /// Whether the position would be near the domain if its longitude and latitude were exchanged.
  bool fits_swapped(Point position) const;
  /// "(-17.44, 14.69)"
  std::string text(Point position) const;
  /// "lies 12 km outside the domain.", with the likely cause.
  std::string why_outside(Point position) const;

 private:
  const Geometry* geometry_;
  std::vector<Headings> headings_;
  double reach_ = 0;
};

}  // namespace plasmofront
