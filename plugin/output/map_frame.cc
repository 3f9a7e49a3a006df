#include "output/map_frame.h"

#include <cpl_conv.h>
#include <cpl_string.h>

#include <algorithm>
#include <cmath>

#include "output/cell_basis.h"

namespace plasmofront {
namespace {

std::uint8_t pixel_for(double share) {
  return static_cast<std::uint8_t>(std::clamp(1.5 + 253 * share, 1.0, 254.0));
}

}  // namespace

std::vector<std::uint8_t> paint_share(const State& state, const PixelGrid& grid) {
  std::vector<std::uint8_t> pixels(grid.size());
  const CellBasis basis(state);
  const auto& cells = state.cells();
  const int dimension = state.dimension();
  std::vector<PixelRun> runs;

  std::vector<double> shares;

  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    pixels_of(grid, cells[cell], dimension, runs);
    if (runs.empty()) continue;
    // This is the resistant share, unless the sensitive strain is absent.
    state.node_values(cell, Field::front_level, shares);
    for (double& share : shares) share = (1 + share) / 2;
    const auto [least, greatest] = std::minmax_element(shares.begin(), shares.end());
    const std::uint8_t lowest = pixel_for(*least);
    const std::uint8_t highest = pixel_for(*greatest);
    for (const auto& [first, end] : runs) {
      if (lowest == highest) {
        std::fill(pixels.data() + first, pixels.data() + end, lowest);
        continue;
      }
      Point centre = grid.centre(first);
      for (std::size_t index = first; index < end; ++index, centre.x += grid.pixel)
        pixels[index] = std::clamp(
            pixel_for(basis.value(shares, unit_point_of(cells[cell], dimension, centre))), lowest, highest);
    }
  }
  return pixels;
}

std::string pack_pixels(const std::vector<std::uint8_t>& pixels) {
  constexpr std::size_t longest_run = 32768;
  constexpr std::uint8_t longest_list = 128;
  std::vector<std::uint8_t> code;
  // The place in `code` of the count of the pixels that are being listed one by one.
  std::size_t list = 0;
  bool listing = false;
  for (std::size_t index = 0; index < pixels.size();) {
    const std::uint8_t pixel = pixels[index];
    const std::size_t limit = std::min(longest_run, pixels.size() - index);
    std::size_t run = 1;
    while (run < limit && pixels[index + run] == pixel) ++run;
    if (run > 3) {
      const std::size_t count = longest_run + run - 1;
      code.insert(code.end(),
                  {static_cast<std::uint8_t>(count >> 8U), static_cast<std::uint8_t>(count), pixel});
      listing = false;
      index += run;
      continue;
    }
    if (listing && code[list] + 1 < longest_list) {
      ++code[list];
    } else {
      list = code.size();
      code.push_back(0);
      listing = true;
    }
    code.push_back(pixel);
    ++index;
  }
  char* base64 = CPLBase64Encode(static_cast<int>(code.size()), code.data());
  std::string text = base64;
  CPLFree(base64);
  return text;
}

}  // namespace plasmofront
