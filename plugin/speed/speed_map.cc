#include "speed/speed_map.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <tuple>

#include "speed/cycle.h"
#include "speed/local_speed.h"

namespace plasmofront {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

std::vector<double> periods_of(const Scenario& scenario) {
  if (!drifts(scenario)) return {never};
  constexpr int even_periods = 24;
  constexpr std::size_t most_jumps = 40;
  const std::vector<double>& jumps = scenario.coefficients->jump_years();
  std::vector<double> ends = jumps.size() <= most_jumps ? jumps : std::vector<double>{};
  for (int period = 0; period < even_periods; ++period) {
    ends.push_back(scenario.end_year - (scenario.end_year - scenario.start_year) * period / even_periods);
  }
  std::sort(ends.begin(), ends.end());
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  return ends;
}

/// The places at which coefficients are evaluated, and the one that stands for each node.
struct Sampling {
  std::vector<Place> places;
  std::vector<std::size_t> of_node;
};

Sampling sample(const Scenario& scenario, const Routes& routes) {
  const std::vector<Point>& nodes = routes.nodes();
  if (!scenario.coefficients->variation().in_space) {
    return {places_at(*scenario.geometry, {nodes.front()}), std::vector<std::size_t>(nodes.size())};
  }
  // Coefficients that drift are needed at many times, so neighbours in one region share them.
  const double block = routes.spacing() * (drifts(scenario) ? 3 : 1);
  Sampling sampling;
  std::map<std::tuple<int, long, long>, std::size_t> blocks;
  for (Place place : places_at(*scenario.geometry, nodes)) {
    std::size_t index = sampling.places.size();
    if (drifts(scenario)) {
      const std::tuple key{place.region, std::lround(place.point.x / block),
                           std::lround(place.point.y / block)};
      index = blocks.emplace(key, index).first->second;
    }
    place.footprint = block;
    if (index == sampling.places.size()) sampling.places.push_back(place);
    sampling.of_node.push_back(index);
  }
  return sampling;
}

}  // namespace

SpeedMap::SpeedMap(const Scenario& scenario, const Routes& routes) : period_ends_(periods_of(scenario)) {
  const Sampling sampling = sample(scenario, routes);
  const std::size_t periods = period_ends_.size();
  std::vector<double> speeds(sampling.places.size() * periods);
  std::vector<double> decay_rates(sampling.places.size());
  LocalSpeed local_speed(scenario);
  // Without seasons, a few moments stand for each period. With them, the year around its middle does.
  const int moments = drifts(scenario) && !has_seasons(scenario) ? 4 : 1;
  for (std::size_t period = 0; period < periods; ++period) {
    const double from = period == 0 ? scenario.start_year : period_ends_[period - 1];
    const double length = drifts(scenario) ? period_ends_[period] - from : 0;
    for (int moment = 0; moment < moments; ++moment) {
      const double year = has_seasons(scenario) ? from + std::max(length - 1, std::min(length, 1e-3)) / 2
                                                : from + length * (moment + 0.5) / moments;
      const std::vector<Invasion> fronts = local_speed.at(sampling.places, year);
      for (std::size_t place = 0; place < fronts.size(); ++place) {
        speeds[place * periods + period] += fronts[place].speed * days_per_year / moments;
        if (decay_rates[place] == 0) decay_rates[place] = fronts[place].decay_rate;
      }
    }
  }

  const Projection* projection = scenario.geometry->projection();
  for (std::size_t node = 0; node < routes.nodes().size(); ++node) {
    const double scale = projection != nullptr ? projection->scale(routes.nodes()[node]) : 1;
    const std::size_t place = sampling.of_node[node];
    for (std::size_t period = 0; period < periods; ++period)
      speeds_.push_back(static_cast<float>(scale * speeds[place * periods + period]));
    decay_rates_.push_back(decay_rates[place] / scale);
  }
}

double SpeedMap::year_after(std::size_t node, double year, double length) const {
  const std::size_t periods = period_ends_.size();
  std::size_t period =
      std::upper_bound(period_ends_.begin(), period_ends_.end(), year) - period_ends_.begin();
  for (; period < periods; ++period) {
    const double speed = speeds_[node * periods + period];
    const double end = period_ends_[period];
    if (speed > 0) {
      if (length <= speed * (end - year)) return year + length / speed;
      length -= speed * (end - year);
    }
    year = end;
  }
  return never;
}

}  // namespace plasmofront
