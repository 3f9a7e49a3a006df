#include "output/report_page.h"

#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "input/resources.h"
#include "output/prediction.h"
#include "output/summary_json.h"

namespace plasmofront {
namespace {

using Json = nlohmann::ordered_json;

/// Outlines are given in whole numbers of this fraction of the domain's longer side.
constexpr double outline_resolution = 1.0 / 4000;

std::string resource(const std::string& name) {
  const auto file = data_directory() / "plugin/output/report" / name;
  std::ifstream stream(file, std::ios::binary);
  std::ostringstream text;
  if (!(text << stream.rdbuf()))
    throw RunError("Cannot make report.html without " + file.string() + ". Install plasmofront again.");
  return text.str();
}

/// Each line as x, y, x, y, ...
Json lines_json(const std::vector<Polyline>& lines, double unit) {
  Json json = Json::array();
  for (const auto& line : lines) {
    std::vector<long> numbers;
    for (const Point point : line) {
      const long x = std::lround(point.x / unit);
      const long y = std::lround(point.y / unit);
      if (numbers.empty() || x != numbers[numbers.size() - 2] || y != numbers.back())
        numbers.insert(numbers.end(), {x, y});
    }
    if (numbers.size() >= 4) json.push_back(numbers);
  }
  return json;
}

Json grid_json(const PixelGrid& grid) {
  return {{"left", grid.top_left.x},
          {"top", grid.top_left.y},
          {"pixel", grid.pixel},
          {"columns", grid.columns},
          {"rows", grid.rows}};
}

Json predicted_json(const Scenario& scenario, RunContext& run) {
  const Geometry& geometry = *scenario.geometry;
  const auto grid = PixelGrid::covering(geometry.bounds(), geometry.is_interval() ? 1000 : 100);
  std::vector<Point> points;
  points.reserve(grid.size());
  for (std::size_t index = 0; index < grid.size(); ++index) points.push_back(grid.centre(index));
  std::vector<double> years = predicted_arrival_years(scenario, run, points);
  for (double& year : years) year = std::round(year * 1000) / 1000;
  return {{"grid", grid_json(grid)}, {"years", years}};
}

Json map_json(const Scenario& scenario, RunContext& run, const MapFrames& frames) {
  const Geometry& geometry = *scenario.geometry;
  const Box box = geometry.bounds();
  const double unit = longer_side(box) * outline_resolution;
  const Point middle{(box.lower.x + box.upper.x) / 2, (box.lower.y + box.upper.y) / 2};
  const char* kind = geometry.is_interval() ? "interval" : geometry.dimension() == 1 ? "network" : "area";
  Json json{{"kind", kind},
            {"bounds", {box.lower.x, box.lower.y, box.upper.x, box.upper.y}},
            {"scale", geometry.projection() != nullptr ? geometry.projection()->scale(middle) : 1.0},
            {"outline_unit", unit},
            {"outline", lines_json(geometry.outline(), unit)},
            {"borders", Json::array()},
            {"introductions", Json::array()},
            {"grid", grid_json(frames.grid)},
            {"years", frames.years},
            {"frames", frames.pictures}};
  if (geometry.dimension() == 2 && geometry.regions().size() > 1)
    for (const auto& region : geometry.regions())
      for (auto& line : lines_json(region.outline, unit)) json["borders"].push_back(std::move(line));
  for (const auto& introduction : scenario.initial_state.introductions)
    json["introductions"].push_back(
        {{"x", introduction.point.x}, {"y", introduction.point.y}, {"year", introduction.year}});
  // A grid is too coarse for a network, whose branches lie close together but are reached at different times.
  if (geometry.dimension() == 2 || geometry.is_interval()) json["predicted"] = predicted_json(scenario, run);
  return json;
}

template <class Record, class Read>
std::vector<double> series(const std::vector<Record>& records, Read read) {
  std::vector<double> values;
  values.reserve(records.size());
  for (const auto& record : records) values.push_back(std::invoke(read, record));
  return values;
}

Json front_json(const std::vector<FrontRecord>& front) {
  return {{"years", series(front, &FrontRecord::year)},
          {"invaded", series(front, &FrontRecord::invaded)},
          {"speed", series(front, &FrontRecord::speed)},
          {"asymptotic_speed", series(front, &FrontRecord::asymptotic_speed)},
          {"finite_time_speed", series(front, &FrontRecord::finite_time_speed)}};
}

Json sites_json(const Scenario& scenario, const Results& results) {
  Json json = Json::array();
  for (std::size_t site = 0; site < results.sites.size(); ++site)
    json.push_back({{"name", scenario.sites[site].name},
                    {"x", scenario.sites[site].point.x},
                    {"y", scenario.sites[site].point.y},
                    {"arrival", results.sites[site].arrival_year},
                    {"predicted", results.sites[site].predicted_arrival_year},
                    {"shares", results.sites[site].shares},
                    {"observations", Json::array()}});
  for (std::size_t index = 0; index < results.shares_at_observations.size(); ++index) {
    const Observation& observation = scenario.observations[index];
    json[observation.site]["observations"].push_back({{"year", observation.year},
                                                      {"observed", observation.share},
                                                      {"simulated", results.shares_at_observations[index]}});
  }
  return json;
}

Json regions_json(const Geometry& geometry, const std::vector<RegionRecord>& records) {
  Json json = Json::array();
  for (std::size_t region = 0; region < geometry.regions().size(); ++region) {
    const auto of_region = [&](std::vector<double> RegionRecord::*member) {
      return series(records, [&](const RegionRecord& record) {
        return std::round((record.*member)[region] * 1e4) / 1e4;
      });
    };
    json.push_back({{"name", geometry.regions()[region].name},
                    {"shares", of_region(&RegionRecord::resistant_share)},
                    {"prevalence", of_region(&RegionRecord::prevalence)}});
  }
  return json;
}

Json parameters_json(const Parameters& parameters) {
  Json json = Json::array();
  for (const auto& path : parameters.paths())
    json.push_back({{"name", path}, {"value", parameters.text(path)}, {"set", parameters.was_set(path)}});
  return json;
}

/// JSON that cannot end the script element it stands in, whatever its strings hold.
std::string script_safe(const Json& json) {
  std::string safe;
  for (const char letter : json.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    if (letter == '<' || letter == '>' || letter == '&')
      safe += letter == '<' ? "\\u003c" : letter == '>' ? "\\u003e" : "\\u0026";
    else
      safe += letter;
  }
  return safe;
}

}  // namespace

std::string report_page(const Scenario& scenario, const Parameters& parameters, const Messages& messages,
                        RunContext& run, const MapFrames& frames) {
  const Results& results = run.results;
  const Json data{{"map", map_json(scenario, run, frames)},
                  {"summary", summary_json(scenario, run, messages)},
                  {"front", front_json(results.front)},
                  {"site_years", results.site_years},
                  {"sites", sites_json(scenario, results)},
                  {"region_years", series(results.regions, &RegionRecord::year)},
                  {"regions", regions_json(*scenario.geometry, results.regions)},
                  {"parameters", parameters_json(parameters)}};

  // In the page, {{NAME}} stands for the file NAME, and {{data}} for the results.
  const std::string page = resource("report.html");
  std::string html;
  std::size_t done = 0;
  for (std::size_t open = page.find("{{"); open != std::string::npos; open = page.find("{{", done)) {
    const std::size_t close = page.find("}}", open);
    if (close == std::string::npos) break;
    const std::string name = page.substr(open + 2, close - open - 2);
    html.append(page, done, open - done).append(name == "data" ? script_safe(data) : resource(name));
    done = close + 2;
  }
  return html.append(page, done);
}

}  // namespace plasmofront
