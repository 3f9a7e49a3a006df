// From a GIS file to named features in the plane.

#include <fmt/core.h>

#include <map>

#include "input/names.h"
#include "input/text.h"
#include "mesh/limits.h"
#include "mesh/local_gdal.h"
#include "mesh/region_choice.h"
#include "mesh/tally.h"
#include "plasmofront/errors.h"

namespace plasmofront::mesh {
namespace {

/// Edges are straight in the file's CRS and curve in ours. Cut to this length in km, they stray by metres.
constexpr double longest_edge = 25;

std::vector<Polyline*> lines_of(std::vector<Feature>& features) {
  std::vector<Polyline*> lines;
  for (Feature& feature : features) {
    for (Polygon& polygon : feature.polygons) {
      for (Polyline& ring : polygon) lines.push_back(&ring);
    }
    for (Polyline& line : feature.lines) lines.push_back(&line);
  }
  return lines;
}

/// The chosen features of the highest dimension, those of one name together.
Map gather(Layer layer, const Source& source, Messages& messages) {
  const std::vector<std::string> names = feature_names(layer, source, messages);
  const std::vector<bool> chosen = chosen_features(names, layer.fields, source);
  Map map;
  map.dimension = 1;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (chosen[i] && !layer.features[i].polygons.empty()) map.dimension = 2;
  }
  std::map<std::string, std::size_t> numbers;
  std::vector<std::string> skipped;
  std::vector<std::string> repeated;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!chosen[i]) continue;
    Feature& part = layer.features[i];
    if (map.dimension == 2 ? part.polygons.empty() : part.lines.empty()) {
      skipped.push_back(names[i]);
      continue;
    }
    const auto [entry, is_new] = numbers.emplace(fold_name(names[i]), map.features.size());
    if (is_new) map.features.push_back({names[i], {}, {}});
    Feature& feature = map.features[entry->second];
    if (!is_new && std::find(repeated.begin(), repeated.end(), feature.name) == repeated.end()) {
      repeated.push_back(feature.name);
    }
    std::move(part.polygons.begin(), part.polygons.end(), std::back_inserter(feature.polygons));
    if (map.dimension == 1)
      std::move(part.lines.begin(), part.lines.end(), std::back_inserter(feature.lines));
  }
  if (map.features.empty()) {
    throw InputError(source.name() +
                     " has no polygons or lines. A map needs boundaries, not points or links.");
  }
  if (!skipped.empty()) {
    messages.note(fmt::format("{}: left out {} without {}: {}.", source.name(),
                              counted(skipped.size(), "feature"), map.dimension == 2 ? "a polygon" : "a line",
                              listing(skipped)));
  }
  if (!repeated.empty()) {
    messages.note(
        fmt::format("{}: features that share a name form one region: {}.", source.name(), listing(repeated)));
  }
  return map;
}

std::string choose_crs(const std::string& declared, const Box& box, const Source& source,
                       Messages& messages) {
  if (!source.crs.empty()) return source.crs;
  if (!declared.empty()) return declared;
  if (!could_be_lon_lat(box)) {
    throw InputError(
        fmt::format("{} declares no CRS, and its coordinates, from ({:.8g}, {:.8g}) to ({:.8g}, {:.8g}), are "
                    "not longitudes "
                    "and latitudes. Set Geometry/CRS, for example to EPSG:32628.",
                    source.name(), box.lower.x, box.lower.y, box.upper.x, box.upper.y));
  }
  messages.note(source.name() +
                " declares no CRS; longitude and latitude (WGS 84) are assumed. Geometry/CRS sets another.");
  return "EPSG:4326";
}

/// A step of more than half a turn of longitude goes the short way, over the date line.
void densify(Polyline& line, double longest, bool is_geographic, std::size_t& room, const Source& source) {
  Polyline dense;
  dense.reserve(line.size());
  for (std::size_t i = 0; i < line.size(); ++i) {
    Point step = i > 0 ? line[i] - line[i - 1] : Point{};
    if (is_geographic) step.x = std::remainder(step.x, 360);
    const double pieces = std::max(1.0, std::ceil(norm(step) / longest));
    if (pieces > room)
      throw InputError(source.name() + ": its edges are too long for its CRS. Set Geometry/CRS.");
    room -= static_cast<std::size_t>(pieces);
    for (int k = 1; k < pieces; ++k) {
      Point point = line[i - 1] + (k / pieces) * step;
      if (is_geographic) point.x = std::remainder(point.x, 360);
      dense.push_back(point);
    }
    dense.push_back(line[i]);
  }
  line = std::move(dense);
}

}  // namespace

Map read_map(const Source& source, Messages& messages) {
  Layer layer = read_layer(source, messages);
  const std::string declared = layer.crs;
  Map map = gather(std::move(layer), source, messages);

  const std::vector<Polyline*> lines = lines_of(map.features);
  Box box = empty_box;
  std::size_t unclosed = 0;
  for (Polyline* line : lines) {
    for (const Point point : *line) extend(box, point);
    if (map.dimension == 1 || line->empty() || same_point(line->front(), line->back())) continue;
    line->push_back(line->front());
    ++unclosed;
  }
  if (unclosed > 0)
    messages.note(fmt::format("{}: closed {}.", source.name(), counted(unclosed, "open ring")));

  const Crs crs(choose_crs(declared, box, source, messages), source);
  const bool is_geographic = crs.is_geographic();
  const double longest = longest_edge * crs.units_per_km();
  if (!is_geographic && could_be_lon_lat(box) && diagonal(box) < 0.4 * crs.units_per_km()) {
    throw InputError(source.name() + ": its CRS is projected, but its coordinates look like longitudes and " +
                     "latitudes. If they are, set Geometry/CRS = EPSG:4326.");
  }
  std::size_t room = 2 * most_map_vertices;
  std::vector<Point> all;
  for (Polyline* line : lines) {
    if (is_geographic && !could_be_lon_lat(box)) {
      Polyline trial = *line;
      crs.to_lon_lat(trial);
    }
    densify(*line, longest, is_geographic, room, source);
    crs.to_lon_lat(*line);
    all.insert(all.end(), line->begin(), line->end());
  }
  map.projection = Stereographic::around(all, source.name());
  for (Polyline* line : lines) map.projection->to_plane(*line);
  return map;
}

}  // namespace plasmofront::mesh
