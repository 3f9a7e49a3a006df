// A small picture of the resistant share at one time, for the report's map.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "output/raster.h"
#include "plasmofront/state.h"

namespace plasmofront {

/// This rank's cells. A pixel is 0 off them, and otherwise 1 + 253 s, rounded. s is the resistant share or,
/// where the sensitive strain cannot persist, I2 over its equilibrium. So the front is always at s = 1/2.
std::vector<std::uint8_t> paint_share(const State& state, const PixelGrid& grid);

/// Base64 of a run-length code. A byte n < 128 stands before n + 1 pixels. Otherwise it and the next byte
/// give the length of a run, less one and plus 32768, and the third gives its pixel.
std::string pack_pixels(const std::vector<std::uint8_t>& pixels);

}  // namespace plasmofront
