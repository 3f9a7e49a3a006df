#include "speed/analytic_summary.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "speed/local_speed.h"
#include "speed/statements.h"

namespace plasmofront {
namespace {

using Json = nlohmann::ordered_json;

Json number_if(bool exists, double value) { return exists ? Json(value) : Json(); }

Json strain_rates(const StrainRates& rates) {
  return {{"infection", rates.infection},
          {"immune_infection", rates.immune_infection},
          {"mosquito_infection", rates.mosquito_infection},
          {"removal", rates.removal},
          {"mosquito_death", rates.mosquito_death}};
}

Json steady_state(const Rates& rates, const Proportions& state) {
  constexpr std::array<const char*, 3> stability_names{"stable", "neutral", "unstable"};
  const Spectrum found = spectrum(rates, state);
  Json eigenvalues = Json::array();
  for (const Eigenvalue& value : found.eigenvalues)
    eigenvalues.push_back({{"real", value.real}, {"imaginary", value.imaginary}});
  const auto& [I1, I2, R, J, i1, i2] = state;
  return {{"S", std::max(1 - I1 - I2 - R - J, 0.0)},
          {"I1", I1},
          {"I2", I2},
          {"R", R},
          {"J", J},
          {"i1", i1},
          {"i2", i2},
          {"stability", stability_names.at(static_cast<std::size_t>(found.stability))},
          {"eigenvalues_per_day", eigenvalues}};
}

Json equilibria(const Rates& rates) {
  const auto with = [&](Strain strain) {
    return reproduction_number(rates, strain) > 1 ? steady_state(rates, equilibrium(rates, strain)) : Json();
  };
  return {{"disease_free", steady_state(rates, {})},
          {"sensitive", with(Strain::sensitive)},
          {"resistant", with(Strain::resistant)}};
}

/// `days` and `dimension` describe the front whose finite-time speed is wanted.
Json place_summary(const Cycle& cycle, double days, int dimension) {
  constexpr std::array<const char*, 4> regime_names{"no_malaria", "resistance_cannot_spread",
                                                    "resistance_spreads", "only_resistant_persists"};
  const Figures figures(cycle);
  const Invasion& front = figures.invasion.front;
  const ModelParameters mean = mean_parameters(cycle);
  const Rates rates = derive_rates(mean);
  const bool is_constant = cycle.size() == 1;
  const double late_speed = finite_time_speed(front, days, dimension);
  return {
      {"regime", regime_names.at(static_cast<std::size_t>(figures.regime))},
      {"statements", regime_statements(figures)},
      {"treated_fraction", mean.treated_fraction},
      {"alpha_1", figures.sensitive_reproduction},
      {"alpha_2", figures.resistant_reproduction},
      {"advantage", front.advantage},
      {"spreads", front.spreads},
      {"speed_km_per_year", front.speed * days_per_year},
      {"decay_rate_per_km", front.decay_rate},
      {"edge_diffusion_km2_per_year", front.edge_diffusion * days_per_year},
      {"finite_time_speed_km_per_year",
       number_if(late_speed > 0 && late_speed < front.speed, late_speed * days_per_year)},
      {"cubic_speed_km_per_year", number_if(is_constant, paper_cubic_speed(rates) * days_per_year)},
      {"small_y_speed_km_per_year", number_if(is_constant, small_y_speed(rates) * days_per_year)},
      {"y", rates.resistant.removal / rates.resistant.mosquito_death},
      {"threshold_treated_fraction", number_if(figures.threshold.has_value(), figures.threshold.value_or(0))},
      {"rates_per_day",
       {{"sensitive", strain_rates(rates.sensitive)}, {"resistant", strain_rates(rates.resistant)}}},
      {"equilibria", equilibria(rates)}};
}

struct RegionSamples {
  std::vector<Place> places;
  std::vector<double> weights;
};

std::vector<RegionSamples> sample_regions(const Geometry& geometry) {
  std::vector<RegionSamples> regions(geometry.regions().size());
  const std::vector<Sample> samples =
      geometry.samples(std::clamp<std::size_t>(2000 / regions.size(), 8, 200));
  std::vector<Point> points(samples.size());
  std::transform(samples.begin(), samples.end(), points.begin(),
                 [](const Sample& sample) { return sample.point; });
  const std::vector<Place> places = places_at(geometry, points);
  for (std::size_t index = 0; index < samples.size(); ++index) {
    RegionSamples& region = regions.at(samples[index].region);
    Place& place = region.places.emplace_back(places[index]);
    place.region = samples[index].region;
    place.footprint = std::pow(samples[index].weight, 1.0 / geometry.dimension());
    region.weights.push_back(std::max(samples[index].weight, 1e-30));
  }
  return regions;
}

Cycle mean_cycle(const std::vector<Cycle>& cycles, const std::vector<double>& weights) {
  Cycle mean = cycles.front();
  Cycle across(cycles.size());
  for (std::size_t season = 0; season < mean.size(); ++season) {
    for (std::size_t place = 0; place < cycles.size(); ++place)
      across[place] = {weights[place], cycles[place][season].parameters};
    mean[season].parameters = mean_parameters(across);
  }
  return mean;
}

Json region_summaries(const Scenario& scenario, double year, double days, int dimension) {
  const std::vector<RegionSamples> regions = sample_regions(*scenario.geometry);
  std::vector<Place> all_places;
  for (const RegionSamples& region : regions)
    all_places.insert(all_places.end(), region.places.begin(), region.places.end());
  const std::vector<Invasion> fronts = LocalSpeed(scenario).at(all_places, year);

  Json summaries = Json::array();
  auto first = fronts.begin();
  for (std::size_t index = 0; index < regions.size(); ++index) {
    const RegionSamples& region = regions[index];
    const std::vector<Cycle> cycles =
        cycles_at(scenario, region.places, year, regions.size() > 20 ? 146 : 365);
    const auto last = first + static_cast<std::ptrdiff_t>(region.places.size());
    const auto [slowest, fastest] = std::minmax_element(
        first, last, [](const Invasion& left, const Invasion& right) { return left.speed < right.speed; });
    first = last;
    Json summary{{"name", scenario.geometry->regions()[index].name}};
    summary.update(place_summary(mean_cycle(cycles, region.weights), days, dimension));
    summary["lowest_speed_km_per_year"] = slowest->speed * days_per_year;
    summary["highest_speed_km_per_year"] = fastest->speed * days_per_year;
    summaries.push_back(std::move(summary));
  }
  return summaries;
}

}  // namespace

ResistanceOrigin resistance_origin(const Scenario& scenario) {
  const Geometry& geometry = *scenario.geometry;
  const InitialState& start = scenario.initial_state;
  if (!start.step_position && !start.introductions.empty()) {
    const Introduction& first = start.introductions.front();
    return {places_at(geometry, {first.point}).front(), first.year};
  }
  const Box box = geometry.bounds();
  const Point middle{start.step_position.value_or((box.lower.x + box.upper.x) / 2),
                     (box.lower.y + box.upper.y) / 2};
  return {places_at(geometry, {geometry.nearest_point(middle)}).front(), scenario.start_year};
}

Json analytic_summary(const Scenario& scenario) {
  const ResistanceOrigin origin = resistance_origin(scenario);
  const double years = std::max(scenario.end_year - origin.year, 0.0);
  // The expansion for the finite-time speed assumes that v* has not changed since the start.
  const double days = drifts(scenario) ? 0 : years * days_per_year;
  const int dimension = scenario.initial_state.step_position ? 1 : scenario.geometry->dimension();

  Json summary{{"format_version", 1},
               {"kind", repeats_yearly(scenario) ? "floquet" : (drifts(scenario) ? "momentary" : "constant")},
               {"year", origin.year},
               {"region", scenario.geometry->regions().at(origin.place.region).name},
               {"finite_time_years", years}};
  summary.update(
      place_summary(cycles_at(scenario, {origin.place}, origin.year, 1460).front(), days, dimension));
  for (const std::string& statement : scope_statements(scenario, origin.year))
    summary["statements"].push_back(statement);
  if (scenario.coefficients->variation().in_space)
    summary["regions"] = region_summaries(scenario, origin.year, days, dimension);
  return summary;
}

}  // namespace plasmofront
