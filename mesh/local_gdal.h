// GDAL kept quiet and off the network, and coordinate reference systems.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mesh/sources.h"

namespace plasmofront::mesh {

/// While one exists, GDAL and PROJ fetch nothing in this thread and print nothing.
class LocalGdal {
 public:
  LocalGdal();
  ~LocalGdal();
  LocalGdal(const LocalGdal&) = delete;
  LocalGdal& operator=(const LocalGdal&) = delete;

  /// The first error since the last call, or else empty.
  std::string take_error() { return std::exchange(error_, ""); }
  /// The first few, a line each.
  const std::string& warnings() const { return warnings_; }
  /// The address that a file asked for, if any.
  const std::string& refused_address() const { return refused_address_; }

 private:
  std::string error_;
  std::string warnings_;
  std::string refused_address_;
  std::vector<std::pair<const char*, std::optional<std::string>>> saved_options_;
};

/// A coordinate reference system whose first coordinate is east or longitude.
class Crs {
 public:
  /// From an EPSG code, WKT or a PROJ string; never from a file or an address.
  Crs(const std::string& text, const Source& source);
  ~Crs();
  Crs(const Crs&) = delete;
  Crs& operator=(const Crs&) = delete;

  bool is_geographic() const;
  /// About how many of its units make a km.
  double units_per_km() const;
  /// To WGS 84. Coordinates that the system cannot hold are an InputError.
  void to_lon_lat(std::vector<Point>& points) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Whether the numbers could be longitudes (-180 to 360, with a margin) and latitudes.
bool could_be_lon_lat(const Box& box);

}  // namespace plasmofront::mesh
