// A coefficient that is a raster, averaged over the land that each place stands for.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "coefficients/pixel_grid.h"
#include "coefficients/probes.h"
#include "coefficients/raster_file.h"
#include "mesh/plane.h"

namespace plasmofront {
namespace {

constexpr double most_cells = 16e6;
/// More land than this without data is no mismatch of two coastlines.
constexpr double largest_coastal_share = 0.1;

/// Where the cells that are kept in memory lie in the raster. A cell is `block` by `block` pixels.
struct Frame {
  PixelWindow window;
  std::int64_t block = 1;
  GridShape shape;
  /// A cell's width and height in km on the ground.
  Point cell_size;
  /// How far apart the raster's coast and the map's may be, in km.
  double reach = 0;

  Point position(Point pixel) const {
    return {(pixel.x - window.first_column) / block, (pixel.y - window.first_row) / block};
  }
};

std::vector<Point> pixels_of(const std::vector<Point>& points, const RasterFile& file,
                             const Geometry& geometry) {
  auto pixels = file.to_pixels(places_at(geometry, points));
  for (const Point pixel : pixels)
    if (!(mesh::norm(pixel) < 1e12))
      throw InputError(file.label() +
                       " is in a CRS that does not reach the whole domain. Is it the right file?");
  return pixels;
}

/// Edges are divided first, since a straight one is curved in another CRS.
std::vector<Polyline> outline_in_pixels(const RasterFile& file, const Geometry& geometry) {
  const double longest = mesh::diagonal(geometry.bounds()) / 200;
  std::vector<Polyline> outline;
  for (const Polyline& line : geometry.outline()) {
    Polyline fine{line.front()};
    for (std::size_t n = 1; n < line.size(); ++n) {
      const mesh::Segment edge{line[n - 1], line[n]};
      const int parts = 1 + static_cast<int>(edge.length() / longest);
      for (int part = 1; part <= parts; ++part)
        fine.push_back(part == parts ? edge.end : edge.at(1.0 * part / parts));
    }
    outline.push_back(pixels_of(fine, file, geometry));
  }
  return outline;
}

/// The median over the domain of a pixel's width and height, in km on the ground.
Point pixel_size(const RasterFile& file, const Geometry& geometry) {
  const double step = mesh::diagonal(geometry.bounds()) / 1000;
  std::vector<double> widths, heights;
  for (const Place& place : probe_places(geometry, 16)) {
    const Point at = place.point;
    const auto pixels = pixels_of({at, at + Point{step, 0}, at + Point{0, step}}, file, geometry);
    const double ground = step / (geometry.projection() != nullptr ? geometry.projection()->scale(at) : 1);
    widths.push_back(ground / std::hypot(pixels[1].x - pixels[0].x, pixels[2].x - pixels[0].x));
    heights.push_back(ground / std::hypot(pixels[1].y - pixels[0].y, pixels[2].y - pixels[0].y));
  }
  for (auto* sizes : {&widths, &heights}) std::sort(sizes->begin(), sizes->end());
  return {widths[widths.size() / 2], heights[heights.size() / 2]};
}

Frame frame_around(const std::vector<Polyline>& outline, Point pixel_size, const Geometry& geometry) {
  Box box = mesh::empty_box;
  for (const Polyline& line : outline)
    for (const Point pixel : line) mesh::extend(box, pixel);
  const double diagonal = mesh::diagonal(geometry.bounds());
  const double accuracy =
      std::max(diagonal / 200, geometry.projection() != nullptr ? std::min(5.0, diagonal / 10) : 0);
  const Point margin{2 + accuracy / pixel_size.x, 2 + accuracy / pixel_size.y};
  box = {box.lower - margin, box.upper + margin};

  const Point extent = box.upper - box.lower + Point{2, 2};
  Frame frame;
  frame.block = std::llround(std::ceil(std::max(std::sqrt(extent.x * extent.y / most_cells),
                                                std::max(extent.x, extent.y) / (longest_grid_side - 2))));
  const auto cells = [&](double position) { return std::llround(std::floor(position / frame.block)); };
  frame.shape = {static_cast<int>(cells(box.upper.x) - cells(box.lower.x) + 1),
                 static_cast<int>(cells(box.upper.y) - cells(box.lower.y) + 1)};
  frame.window = {cells(box.lower.x) * frame.block, (cells(box.upper.x) + 1) * frame.block,
                  cells(box.lower.y) * frame.block, (cells(box.upper.y) + 1) * frame.block};
  frame.cell_size = frame.block * pixel_size;
  frame.reach = std::max(accuracy, 1.01 * mesh::norm(frame.cell_size));
  return frame;
}

/// Reads the cells, and gives each a value: its own, the fill, or that of the nearest cell.
class CellReader {
 public:
  CellReader(RasterFile& file, const Surroundings& around) : file_(file), around_(around) {
    const Geometry& geometry = *around.geometry;
    auto outline = outline_in_pixels(file, geometry);
    frame = frame_around(outline, pixel_size(file, geometry), geometry);
    for (Polyline& line : outline)
      for (Point& pixel : line) pixel = frame.position(pixel);
    ground_ = draw_domain(frame.shape, outline, geometry.dimension());
    // A domain can be too small to hold the centre of a pixel.
    if (std::count(ground_.begin(), ground_.end(), Ground::land) == 0)
      std::replace(ground_.begin(), ground_.end(), Ground::shore, Ground::land);
    if (frame.block > 1)
      around.messages->note(fmt::format("{} is averaged over blocks of {} by {} pixels, about {:.2g} km.",
                                        file.label(), frame.block, frame.block, frame.cell_size.y));
  }

  /// The weight of a cell is the share of it that is land.
  std::vector<Block> read(const Fill& fill) {
    cells_.resize(frame.shape.size());
    file_.read(frame.window, [&](std::int64_t column, std::int64_t row, const double* values, int count) {
      const auto cell_row = static_cast<int>((row - frame.window.first_row) / frame.block);
      for (int n = 0; n < count; ++n)
        if (!std::isnan(values[n]))
          add(frame.shape.index(static_cast<int>((column + n - frame.window.first_column) / frame.block),
                                cell_row),
              values[n]);
    });
    for (Block& cell : cells_) cell.weight = static_cast<float>(cell.weight / std::pow(frame.block, 2));
    if (around_.geometry->projection() != nullptr) keep_zeros_at_sea();
    fill_gaps(fill);
    // Nodes can lie a little off the land. They take the nearest land's value.
    const NearestPixels nearest = nearest_where([&](std::size_t n) { return cells_[n].weight > 0; });
    for (std::size_t n = 0; n < cells_.size(); ++n) cells_[n].mean = cells_[nearest.index(n)].mean;
    return std::move(cells_);
  }

  Frame frame;

 private:
  void add(std::size_t index, double value) {
    const Range& range = around_.range;
    // Scaling, or storage in single precision, can push a value at a bound just past it.
    if (value > range.highest && value < range.highest * (1 + 1e-6)) value = range.highest;
    if (range.holds(value)) {
      Block& cell = cells_[index];
      cell.weight += 1;
      cell.mean += (value - cell.mean) / cell.weight;
    } else if (ground_[index] == Ground::land) {
      throw InputError(
          fmt::format("{}: near {}, the value {:.7g} is out of range. It must be {}. If it marks missing "
                      "data, add ', nodata={:.7g}'.",
                      file_.label(), where(index), value, range.text(), value));
    }
  }

  template <class Condition>
  NearestPixels nearest_where(Condition condition) const {
    std::vector<bool> marked(cells_.size());
    for (std::size_t n = 0; n < cells_.size(); ++n) marked[n] = condition(n);
    if (std::find(marked.begin(), marked.end(), true) == marked.end())
      throw InputError(file_.label() +
                       " has no data anywhere in the domain. Are the file and its CRS the right ones?");
    return {frame.shape, frame.cell_size, marked};
  }

  bool has_data(std::size_t n, Ground ground) const { return ground_[n] == ground && cells_[n].weight > 0; }

  double share_of_zeros(Ground ground) const {
    double cells = 0;
    double zeros = 0;
    for (std::size_t n = 0; n < cells_.size(); ++n) {
      cells += has_data(n, ground) ? 1 : 0;
      zeros += has_data(n, ground) && cells_[n].mean == 0 ? 1 : 0;
    }
    return zeros / cells;
  }

  /// Many rasters give the sea the value 0. If the land hardly has it, a shore cell that does takes the
  /// nearest land's, even along a narrow peninsula, but not on a remote island.
  void keep_zeros_at_sea() {
    const double on_land = share_of_zeros(Ground::land);
    if (!(share_of_zeros(Ground::sea) > 0.02 && on_land < 0.05)) return;
    if (on_land > 0)
      around_.messages->warn(
          fmt::format("{} is 0 around the domain, and on {:.2g}% of it. If that marks water, add ', "
                      "nodata=0, fill=nearest'.",
                      file_.label(), 100 * on_land));
    const NearestPixels nearest = nearest_where([&](std::size_t n) { return has_data(n, Ground::land); });
    int changed = 0;
    for (std::size_t n = 0; n < cells_.size(); ++n) {
      if (!has_data(n, Ground::shore) || cells_[n].mean != 0 || nearest.distance(n) > 4 * frame.reach)
        continue;
      cells_[n].mean = cells_[nearest.index(n)].mean;
      changed += cells_[n].mean != 0 ? 1 : 0;
    }
    if (changed > 0)
      around_.messages->note(
          fmt::format("{}: pixels of 0 that the domain's edge only touches ({}) count as sea, and take the "
                      "nearest land's value.",
                      file_.label(), changed));
  }

  void fill_gaps(const Fill& fill) {
    const NearestPixels data = nearest_where([&](std::size_t n) { return cells_[n].weight > 0; });
    const auto is_gap = [&](std::size_t n) {
      if (ground_[n] == Ground::shore) return cells_[n].weight == 0 && data.distance(n) > frame.reach;
      return ground_[n] == Ground::land && cells_[n].weight < 1;
    };
    double land = 0;
    double missing = 0;
    std::optional<std::size_t> remotest;
    for (std::size_t n = 0; n < cells_.size(); ++n) {
      land += ground_[n] == Ground::land || is_gap(n) ? 1 : 0;
      if (!is_gap(n)) continue;
      missing += 1 - cells_[n].weight;
      if (!remotest || data.distance(n) > data.distance(*remotest)) remotest = n;
    }
    if (remotest) {
      const std::string text =
          fmt::format("{} has no data for {:.3g}% of the domain", file_.label(), 100 * missing / land);
      if (fill.is_stated())
        around_.messages->note(fmt::format("{}: {} is used there.", text, fill.text()));
      else
        allow_coast_only(text, missing / land, *remotest, data);
    }

    for (std::size_t n = 0; n < cells_.size(); ++n) {
      Block& cell = cells_[n];
      if (is_gap(n)) {
        // Cells that have data keep their means unless the fill is a number, so the order does not matter.
        cell.mean = fill.value ? cell.weight * cell.mean + (1 - cell.weight) * *fill.value
                               : cells_[data.index(n)].mean;
        cell.weight = 1;
      }
      if (ground_[n] != Ground::land) cell.weight *= ground_[n] == Ground::shore ? 0.25F : 0;
    }
  }

  void allow_coast_only(const std::string& text, double share, std::size_t remotest,
                        const NearestPixels& data) const {
    bool coastal = share <= largest_coastal_share && data.distance(remotest) <= frame.reach;
    if (coastal) {
      const NearestPixels sea = nearest_where([&](std::size_t n) { return ground_[n] != Ground::land; });
      for (std::size_t n = 0; n < cells_.size() && coastal; ++n) {
        coastal = ground_[n] != Ground::land || cells_[n].weight == 1 || sea.distance(n) <= frame.reach;
        remotest = coastal ? remotest : n;
      }
    }
    if (!coastal)
      throw InputError(fmt::format("{}, for instance near {}. {}", text, where(remotest), how_to_fill));
    around_.messages->note(fmt::format(
        "{}, all within {:.2g} km of its edge: the nearest value is used there.", text, frame.reach));
  }

  /// Searches the plane for the cell, in ever smaller steps, as there is no way back from the raster's CRS.
  std::string where(std::size_t index) const {
    const Geometry& geometry = *around_.geometry;
    const std::size_t row = index / frame.shape.width;
    const Point cell{index % frame.shape.width + 0.5, row + 0.5};
    auto places = probe_places(geometry, 400);
    for (double step = mesh::diagonal(geometry.bounds()) / 8;; step *= 0.7) {
      const auto pixels = file_.to_pixels(places);
      const auto best = std::min_element(pixels.begin(), pixels.end(), [&](Point a, Point b) {
        return mesh::distance(frame.position(a), cell) < mesh::distance(frame.position(b), cell);
      });
      const Place place = places[best - pixels.begin()];
      if (step < std::min(frame.cell_size.x, mesh::diagonal(geometry.bounds())) / 1000)
        return describe(place, geometry.projection() != nullptr);
      const Point at = place.point;
      places = places_at(
          geometry, {at, at + Point{step, 0}, at - Point{step, 0}, at + Point{0, step}, at - Point{0, step}});
    }
  }

  RasterFile& file_;
  const Surroundings& around_;
  std::vector<Ground> ground_;
  std::vector<Block> cells_;
};

class RasterSource final : public CoefficientSource {
 public:
  explicit RasterSource(const Settings& settings)
      : RasterSource(settings.surroundings(),
                     FileReference(settings.argument(), {"fill", "nodata", "band", "crs"},
                                   settings.surroundings().parameters->origin(
                                       settings.surroundings().parameter_path))) {}

  void evaluate(const std::vector<Place>& places, double /*year*/,
                std::vector<double>& values) const override {
    values.assign(places.size(), least_);
    if (least_ == greatest_) return;
    const auto pixels = file_.to_pixels(places);
    for (std::size_t n = 0; n < places.size(); ++n) {
      const Point size{places[n].footprint / frame_.cell_size.x, places[n].footprint / frame_.cell_size.y};
      values[n] = std::isfinite(pixels[n].x + pixels[n].y)
                      ? std::clamp(pyramid_.mean(frame_.position(pixels[n]), size), least_, greatest_)
                      : NAN;
    }
  }

  Variation variation() const override { return {least_ != greatest_, false, true}; }

 private:
  RasterSource(const Surroundings& around, const FileReference& reference) : file_(reference, around) {
    const Fill fill = reference.fill(around.range);
    CellReader reader(file_, around);
    auto cells = reader.read(fill);
    const auto [least, greatest] =
        std::minmax_element(cells.begin(), cells.end(), [](Block a, Block b) { return a.mean < b.mean; });
    least_ = least->mean;
    greatest_ = greatest->mean;
    frame_ = reader.frame;
    pyramid_ = Pyramid(frame_.shape, std::move(cells));
  }

  RasterFile file_;
  Frame frame_;
  Pyramid pyramid_;
  double least_ = 0;
  double greatest_ = 0;
};

const Register<CoefficientSource, RasterSource> registration(
    "raster", "A GeoTIFF or another grid in any CRS, such as `people.tif, fill=nearest`.");

}  // namespace
}  // namespace plasmofront
