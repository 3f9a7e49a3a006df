#include "output/fields/scene.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "plasmofront/model.h"

namespace plasmofront {
namespace {

using Json = nlohmann::json;

/// Each line is x, y, x, y, ..., to the nearest 10 cm.
void add_lines(const std::vector<Polyline>& lines, Json& list) {
  for (const auto& line : lines) {
    std::vector<double> numbers;
    for (const Point point : line)
      for (const double value : {point.x, point.y}) numbers.push_back(std::round(value * 1e4) / 1e4);
    list.push_back(numbers);
  }
}

}  // namespace

std::string scene_json(const Scenario& scenario, const CatalystSettings* catalyst) {
  const Geometry& geometry = *scenario.geometry;
  const Box box = geometry.bounds();
  Json scene{{"format_version", 1},
             {"dimension", geometry.dimension()},
             {"is_interval", geometry.is_interval()},
             {"is_map", geometry.projection() != nullptr},
             {"bounds", {box.lower.x, box.lower.y, box.upper.x, box.upper.y}},
             {"start_year", scenario.start_year},
             {"end_year", scenario.end_year},
             {"outline", Json::array()},
             {"borders", Json::array()},
             {"sites", Json::array()}};
  add_lines(geometry.outline(), scene["outline"]);
  if (geometry.regions().size() > 1)
    for (const auto& region : geometry.regions()) add_lines(region.outline, scene["borders"]);
  for (const auto& site : scenario.sites)
    scene["sites"].push_back({{"name", site.name}, {"x", site.point.x}, {"y", site.point.y}});

  if (const Projection* projection = geometry.projection()) {
    scene["crs_wkt"] = projection->wkt();
    scene["centre_scale"] =
        projection->scale({(box.lower.x + box.upper.x) / 2, (box.lower.y + box.upper.y) / 2});
    scene["corner_scale"] = projection->scale(box.lower);
  }
  const Variation variation = scenario.coefficients->variation();
  if (!variation.in_space && !variation.in_time) {
    const auto places = places_at(geometry, {geometry.nearest_point(box.lower)});
    const auto rates = derive_rates(scenario.coefficients->at(places, scenario.start_year).front());
    scene["decay_rate_per_km"] = invasion(rates).decay_rate;
  }
  if (catalyst != nullptr) {
    scene["picture_width"] = catalyst->picture_width;
    scene["live_port"] = catalyst->live_port;
  }
  return scene.dump(-1, ' ', true, Json::error_handler_t::replace);
}

}  // namespace plasmofront
