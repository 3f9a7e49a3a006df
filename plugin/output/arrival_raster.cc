#include "output/arrival_raster.h"

#include <algorithm>
#include <cmath>

#include "output/arrival_field.h"
#include "output/ranks.h"

namespace plasmofront {
namespace {

constexpr double fewest_pixels = 400;
constexpr double most_pixels = 1600;
constexpr std::size_t margin = 2;

void paint_cells(const State& state, ArrivalRaster& raster) {
  ArrivalField field(state);
  const auto& cells = state.cells();
  const int dimension = state.dimension();
  std::vector<PixelRun> runs;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    pixels_of(raster.grid, cells[cell], dimension, runs);
    const bool reached = !runs.empty() && field.enter(cell);
    for (const auto& [first, end] : runs)
      for (std::size_t index = first; index < end; ++index) {
        const double year =
            reached ? field.at(unit_point_of(cells[cell], dimension, raster.grid.centre(index))) : no_value;
        raster.years[index] = std::max(
            raster.years[index], std::isnan(year) ? ArrivalRaster::not_reached : static_cast<float>(year));
      }
  }
}

void widen_by_a_pixel(ArrivalRaster& raster) {
  const std::vector<float> before = raster.years;
  const std::size_t columns = raster.grid.columns;
  for (std::size_t index = columns + 1; index + columns + 1 < before.size(); ++index) {
    if (before[index] != ArrivalRaster::off_mesh) continue;
    double sum = 0;
    int reached = 0;
    int not_reached = 0;
    for (const std::size_t middle : {index - columns, index, index + columns})
      for (const float year : {before[middle - 1], before[middle], before[middle + 1]}) {
        if (year == ArrivalRaster::not_reached) {
          ++not_reached;
        } else if (year != ArrivalRaster::off_mesh) {
          ++reached;
          sum += year;
        }
      }
    if (reached > not_reached)
      raster.years[index] = static_cast<float>(sum / reached);
    else if (not_reached > 0)
      raster.years[index] = ArrivalRaster::not_reached;
  }
}

}  // namespace

ArrivalRaster rasterise_arrival(const State& state, const Box& bounds) {
  const double node_spacings = longer_side(bounds) * state.degree() / state.front_scales().cell_size;
  const double pixels = std::fmin(std::fmax(2 * node_spacings, fewest_pixels), most_pixels);
  ArrivalRaster raster{PixelGrid::covering(bounds, static_cast<std::size_t>(pixels), margin), {}};
  raster.years.assign(raster.grid.size(), ArrivalRaster::off_mesh);
  paint_cells(state, raster);
  greatest_to_writer(state, raster.years);
  if (is_writer(state)) widen_by_a_pixel(raster);
  return raster;
}

}  // namespace plasmofront
