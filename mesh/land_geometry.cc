// From a map's polygons to regions that do not overlap, and to the land that they make together.

#include <fmt/core.h>

#include <numeric>

#include "input/text.h"
#include "mesh/box_tree.h"
#include "mesh/geos.h"
#include "mesh/land_mesh.h"
#include "mesh/sources.h"
#include "mesh/tally.h"
#include "plasmofront/errors.h"

namespace plasmofront::mesh {
namespace {

/// In km. Cracks this narrow come from rounding and from projecting, and are always closed.
constexpr double widest_crack = 0.04;

struct Land {
  std::string name;
  Figure figure;
};

Figure figure_of(const std::vector<Polygon>& polygons) {
  std::vector<Figure> parts;
  parts.reserve(polygons.size());
  for (const Polygon& polygon : polygons) parts.push_back(Figure::polygon(polygon));
  return Figure::collection(parts);
}

double area_of(const Figure& figure, const Ground& ground) {
  return ground.area(rings_of(figure.polygons()));
}

std::vector<Land> valid_regions(const Map& map, const Source& source, Messages& messages) {
  const Ground ground{map.projection.get()};
  const auto is_flat = [](const Polyline& ring) { return ring.size() < 4; };
  std::vector<Land> regions;
  Tally repairs;
  std::vector<std::string> flat;
  for (const Feature& feature : map.features) {
    std::vector<Figure> parts;
    for (Polygon polygon : feature.polygons) {
      if (is_flat(polygon[0])) continue;
      polygon.erase(std::remove_if(polygon.begin(), polygon.end(), is_flat), polygon.end());
      Figure part = Figure::polygon(polygon);
      if (const std::string fault = part.fault(); !fault.empty()) {
        const double before = part.area();
        part = part.repaired();
        const double scale = ground.scale(polygon[0][0]);
        repairs.add(std::round(1e6 * std::abs(part.area() - before) / (scale * scale)) / 1e6,
                    fmt::format("in {} ({})", in_quotes(feature.name), fault));
      }
      if (part.area() > 0) parts.push_back(part);
    }
    if (parts.size() < feature.polygons.size()) flat.push_back(feature.name);
    if (parts.size() == 1) regions.push_back({feature.name, parts[0]});
    if (parts.size() > 1) regions.push_back({feature.name, Figure::collection(parts).merged()});
  }
  if (regions.empty()) throw InputError(source.name() + ": its polygons enclose no area.");
  if (!repairs.empty()) {
    messages.note(fmt::format("{}: repaired {}, which changed the area by {}.", source.name(),
                              counted(repairs.count(), "invalid polygon"), repairs.details()));
  }
  if (!flat.empty()) {
    messages.note(fmt::format("{}: dropped polygons of 0 km² from {}.", source.name(), listing(flat)));
  }
  return regions;
}

/// Land that two regions claim goes to the smaller, as to a city drawn on top of its province.
void remove_overlaps(std::vector<Land>& regions, const Ground& ground, const Source& source,
                     Messages& messages) {
  const std::vector<Land> original = regions;
  std::vector<Box> boxes;
  std::vector<std::pair<double, std::size_t>> ranks;
  for (const Land& region : regions) {
    Box& box = boxes.emplace_back(empty_box);
    for (const Polygon& polygon : region.figure.polygons()) {
      for (const Point point : polygon[0]) extend(box, point);
    }
    ranks.emplace_back(region.figure.area(), ranks.size());
  }
  const BoxTree tree(boxes);
  Tally overlaps;
  std::vector<std::string> covered;
  regions.clear();
  for (std::size_t i = 0; i < original.size(); ++i) {
    Land region = original[i];
    tree.near(boxes[i], [&](int other) {
      if (ranks[other] >= ranks[i] || !overlap(boxes[i], boxes[other])) return;
      region.figure = region.figure.without(original[other].figure);
    });
    const double scale = ground.scale(midpoint(boxes[i].lower, boxes[i].upper));
    const double lost = (ranks[i].first - region.figure.area()) / (scale * scale);
    if (lost > 1e-4) overlaps.add(lost, "from " + in_quotes(region.name));
    if (region.figure.area() > 1e-4 * ranks[i].first) {
      regions.push_back(region);
    } else {
      covered.push_back(region.name);
    }
  }
  if (!overlaps.empty()) {
    messages.note(fmt::format("{}: where regions overlap, the smaller one gets the land. That took {}.",
                              source.name(), overlaps.details()));
  }
  if (!covered.empty()) {
    messages.warn(fmt::format("{}: left out what other regions cover completely: {}.", source.name(),
                              listing(covered)));
  }
}

/// The morphological closing: what is left of the water is where a disc of this width fits.
std::vector<Polygon> bridged(const Figure& land, double width) {
  std::vector<Polygon> polygons = land.polygons();
  const auto is_too_small = [&](const Polyline& hole) {
    return -Ground().area(hole) < pi * width * width / 4;
  };
  double coast = 0;
  for (Polygon& polygon : polygons) {
    polygon.erase(std::remove_if(polygon.begin() + 1, polygon.end(), is_too_small), polygon.end());
    for (const Polyline& ring : polygon) coast += Ground().length(ring);
  }
  const double tolerance = std::min(width / 100, 1e-3 * land.area() / coast);
  Figure figure = figure_of(polygons).simplified(tolerance);
  // A buffer costs the square of the number of vertices within its width. Buffers add up, and each one
  // smooths the coast for the next, so a detailed coast is widened in growing steps.
  std::size_t vertices = 0;
  for (const Polyline& ring : rings_of(figure.polygons())) vertices += ring.size();
  double done = 0;
  for (double step = std::max(2 * tolerance, width / 2000); vertices > 3000 && done + step < width / 4;
       step *= 4) {
    figure = figure.buffered(step).simplified(std::min(step, 4 * tolerance) / 8);
    done += step;
  }
  return figure.buffered(width / 2 - done).buffered(-width / 2).polygons();
}

}  // namespace

std::unique_ptr<Geometry> land_geometry(const Map& map, const Source& source, Messages& messages) {
  const Ground ground{map.projection.get()};
  std::vector<Land> regions = valid_regions(map, source, messages);
  std::vector<Figure> figures;
  double summed_area = 0;
  for (const Land& region : regions) {
    figures.push_back(region.figure);
    summed_area += region.figure.area();
  }
  const Figure united = Figure::collection(figures).merged();
  if (summed_area > united.area() * (1 + 1e-6)) remove_overlaps(regions, ground, source, messages);

  const double mapped_area = area_of(united, ground);
  const double mean_scale = std::sqrt(united.area() / mapped_area);
  const double crack = std::min(widest_crack, 1e-3 * std::sqrt(mapped_area));
  const std::vector<Polygon> land = bridged(united, std::max(source.bridged_water_width, crack) * mean_scale);
  if (land.empty()) throw InputError(source.name() + ": its polygons are too thin to enclose an area.");

  Outlines outlines{2, map.projection, rings_of(land), {}};
  const double gained = ground.area(outlines.whole) - mapped_area;
  if (source.bridged_water_width > 0 && gained > 1e-4 * mapped_area) {
    const std::string text = fmt::format(
        "{}: water and gaps narrower than {:g} km count as land, which adds {} km² ({:.2f}%) to {} km².",
        source.name(), source.bridged_water_width, amount(gained), 100 * gained / mapped_area,
        amount(mapped_area));
    messages.note(gained > 0.01 * mapped_area ? text + " Geometry/Bridged water width changes this." : text);
  }
  for (const Land& region : regions) {
    outlines.regions.push_back({region.name, 0, rings_of(region.figure.polygons())});
  }
  return outlined_geometry(std::move(outlines),
                           [land, projection = map.projection](const MeshRequest& request, Messages& notes) {
                             return mesh_land(land, Ground{projection.get()}, request, notes);
                           });
}

}  // namespace plasmofront::mesh
