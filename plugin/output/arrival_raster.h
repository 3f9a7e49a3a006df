// The arrival year on a grid of pixels in the plane.
#pragma once

#include <limits>
#include <vector>

#include "output/raster.h"
#include "plasmofront/state.h"

namespace plasmofront {

struct ArrivalRaster {
  static constexpr float off_mesh = std::numeric_limits<float>::lowest();
  static constexpr float not_reached = std::numeric_limits<float>::max();

  PixelGrid grid;
  std::vector<float> years;
};

/// All ranks call it together, and the writing rank gets the whole raster. Pixels just off the mesh take
/// their neighbours' year, so that a town on the coast or on a river has one.
ArrivalRaster rasterise_arrival(const State& state, const Box& bounds);

}  // namespace plasmofront
