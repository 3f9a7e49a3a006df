// Places at which coefficients are tried before a run, and their names in messages.
#pragma once

#include <string>
#include <vector>

#include "mesh/geometry.h"

namespace plasmofront {

/// About `count` places that are spread over every region, and some more along the outline.
std::vector<Place> probe_places(const Geometry& geometry, std::size_t count);

/// "lon -17.44, lat 14.69" or "x = 3, y = 4"
std::string describe(const Place& place, bool on_map);

}  // namespace plasmofront
