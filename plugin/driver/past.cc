#include "driver/past.h"

#include <algorithm>
#include <cmath>

#include "model/parameter_table.h"
#include "solver/node_parameters.h"

namespace plasmofront {
namespace {

std::vector<double> beginning_of(const Scenario& scenario, double year) {
  std::vector<double> numbers{scenario.start_year};
  if (scenario.initial_state.step_position) numbers.push_back(*scenario.initial_state.step_position);
  for (const auto& [point, when, radius, fraction] : scenario.initial_state.introductions)
    if (when <= year + same_time) numbers.insert(numbers.end(), {point.x, point.y, when, radius, fraction});
  return numbers;
}

/// For each parameter, a sum whose weights differ from place to place and from year to year.
std::vector<double> condensed(const Scenario& scenario, const std::vector<Place>& places,
                              const std::vector<double>& years) {
  std::vector<double> sums{scenario.extinction_threshold};
  std::vector<double> weights(years.size() * places.size());
  for (std::size_t term = 0; term < weights.size(); ++term)
    weights[term] = 2 + std::sin(static_cast<double>(term + 1));
  std::vector<double> values;
  for (std::size_t index = 0; index < model_parameter_table().size(); ++index) {
    double sum = 0;
    auto weight = weights.begin();
    for (const double year : years) {
      if (year == years.front() || scenario.coefficients->variation(index).in_time)
        scenario.coefficients->evaluate(index, places, year, values);
      for (const double value : values) sum += *weight++ * value;
    }
    sums.push_back(sum);
    sums.push_back(scenario.coefficients->variation(index).in_space ? 1 : 0);
  }
  return sums;
}

std::vector<double> jumps_before(const Scenario& scenario, double year) {
  const auto& jumps = scenario.coefficients->jump_years();
  return {jumps.begin(), std::lower_bound(jumps.begin(), jumps.end(), year - same_time)};
}

/// About two months apart or less, in a run of up to 50 years, and one between each two jumps.
std::vector<double> sample_years(const Scenario& scenario, double year, const std::vector<double>& jumps) {
  const double span = year - scenario.start_year;
  const int times = static_cast<int>(std::clamp(6.1 * span, 97., 307.));
  std::vector<double> years(times);
  for (int time = 0; time < times; ++time) years[time] = scenario.start_year + span * (time + 0.5) / times;
  for (std::size_t n = 0; n < jumps.size(); n += 1 + jumps.size() / 1000)
    years.push_back((jumps[n] + (n + 1 < jumps.size() ? jumps[n + 1] : year)) / 2);
  return years;
}

bool agree(const std::vector<double>& a, const std::vector<double>& b, double absolute) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [&](double x, double y) { return std::abs(x - y) <= absolute + 1e-10 * std::abs(x); });
}

}  // namespace

Past past_of(const Scenario& scenario, double year) {
  Past past{scenario.geometry->fingerprint(),
            beginning_of(scenario, year),
            {},
            {},
            {},
            jumps_before(scenario, year),
            true};
  const Geometry& geometry = *scenario.geometry;
  const std::size_t wanted = scenario.coefficients->variation().in_space ? 1000 : 0;
  const auto samples = geometry.samples(1 + wanted / geometry.regions().size());
  std::vector<Point> points(samples.size());
  std::transform(samples.begin(), samples.end(), points.begin(),
                 [](const Sample& sample) { return sample.point; });
  past.places = places_at(geometry, points);
  // With overlapping footprints, every pixel of a raster counts.
  for (std::size_t n = 0; n < samples.size(); ++n)
    past.places[n].footprint = 4 * std::pow(samples[n].weight, 1. / geometry.dimension());
  past.years = sample_years(scenario, year, past.jump_years);
  past.coefficients = condensed(scenario, past.places, past.years);
  return past;
}

bool has_same_beginning(const Scenario& scenario, double year, const Past& past) {
  return agree(beginning_of(scenario, year), past.beginning, 1e-6);
}

bool has_same_coefficients(const Scenario& scenario, double year, const Past& past) {
  return (!past.has_jump_years || agree(jumps_before(scenario, year), past.jump_years, same_time)) &&
         agree(condensed(scenario, past.places, past.years), past.coefficients, 0);
}

}  // namespace plasmofront
