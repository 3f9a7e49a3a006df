#include "speed/cycle.h"

#include <algorithm>
#include <cmath>

#include "model/parameter_table.h"

namespace plasmofront {
namespace {

/// The ends of the seasons, as fractions of the year from `start`. Each jump has a very short season on both
/// sides.
std::vector<double> season_ends(const Scenario& scenario, double start, int seasons) {
  constexpr double instant = 1e-6;
  std::vector<double> jumps{0, 1};
  for (const double year : scenario.coefficients->jump_years()) {
    const double fraction = year - start;
    if (fraction > jumps[jumps.size() - 2] + 4 * instant && fraction < 1 - 4 * instant) {
      jumps.insert(jumps.end() - 1, fraction);
    }
  }
  std::vector<double> ends{0};
  for (std::size_t index = 1; index < jumps.size(); ++index) {
    const double from = jumps[index - 1] + instant;
    const double to = jumps[index] - instant;
    const int count = static_cast<int>(std::ceil((to - from) * seasons));
    for (int step = 0; step <= count; ++step) ends.push_back(from + (to - from) * step / count);
    ends.push_back(jumps[index]);
  }
  return ends;
}

}  // namespace

bool repeats_yearly(const Scenario& scenario) {
  const Variation variation = scenario.coefficients->variation();
  return variation.in_time && variation.yearly;
}

bool drifts(const Scenario& scenario) {
  const Variation variation = scenario.coefficients->variation();
  return variation.in_time && !variation.yearly;
}

bool has_seasons(const Scenario& scenario) {
  for (std::size_t index = 0; index < model_parameter_table().size(); ++index)
    if (scenario.coefficients->is_seasonal(index)) return true;
  return false;
}

double cycle_start(const Scenario& scenario, double year) {
  return drifts(scenario) ? std::max(scenario.start_year, std::min(year, scenario.end_year - 1))
                          : scenario.start_year;
}

std::vector<Cycle> cycles_at(const Scenario& scenario, const std::vector<Place>& places, double year,
                             int seasons) {
  const Coefficients& coefficients = *scenario.coefficients;
  std::vector<ModelParameters> parameters =
      coefficients.at(places, drifts(scenario) ? year : scenario.start_year);
  const double start = cycle_start(scenario, year);
  const auto ends = has_seasons(scenario) ? season_ends(scenario, start, seasons) : std::vector{0.0, 1.0};
  const auto& table = model_parameter_table();
  std::vector<Cycle> cycles(places.size());
  std::vector<double> values;
  for (std::size_t season = 1; season < ends.size(); ++season) {
    for (std::size_t index = 0; index < table.size(); ++index) {
      if (!coefficients.is_seasonal(index)) continue;
      coefficients.evaluate(index, places, start + (ends[season - 1] + ends[season]) / 2, values);
      for (std::size_t place = 0; place < places.size(); ++place)
        table[index].in(parameters[place]) = values[place];
    }
    for (std::size_t place = 0; place < places.size(); ++place)
      cycles[place].push_back({(ends[season] - ends[season - 1]) * days_per_year, parameters[place]});
  }
  return cycles;
}

ModelParameters mean_parameters(const Cycle& cycle) {
  ModelParameters mean = cycle.front().parameters;
  double days = 0;
  for (Season season : cycle) {
    days += season.days;
    // A running mean leaves a constant exactly as it is.
    for (const ModelParameter& entry : model_parameter_table()) {
      entry.in(mean) += (entry.in(season.parameters) - entry.in(mean)) * season.days / days;
    }
  }
  return mean;
}

bool are_equal(const ModelParameters& left, const ModelParameters& right) {
  ModelParameters first = left;
  ModelParameters second = right;
  const auto& table = model_parameter_table();
  return std::all_of(table.begin(), table.end(),
                     [&](const auto& entry) { return entry.in(first) == entry.in(second); });
}

void set_parameter(Cycle& cycle, std::size_t index, double value) {
  for (Season& season : cycle) model_parameter_table()[index].in(season.parameters) = value;
}

Invasion invasion_of(const Cycle& cycle) {
  return cycle.size() > 1 ? seasonal_invasion(cycle).front : invasion(derive_rates(cycle.front().parameters));
}

double reproduction_number_of(const Cycle& cycle, Strain strain) {
  return cycle.size() > 1 ? seasonal_reproduction_number(cycle, strain)
                          : reproduction_number(derive_rates(cycle.front().parameters), strain);
}

std::optional<double> threshold_of(const Cycle& cycle) {
  return cycle.size() > 1 ? seasonal_threshold_treated_fraction(cycle)
                          : threshold_treated_fraction(cycle.front().parameters);
}

}  // namespace plasmofront
