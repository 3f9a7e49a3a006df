#include "solver/survey.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/node_parameters.h"

namespace plasmofront {
namespace {

std::vector<Place> survey_places(const Scenario& scenario) {
  const Geometry& geometry = *scenario.geometry;
  if (!scenario.coefficients->variation().in_space)
    return places_at(geometry, {geometry.outline().front().front()});
  const std::size_t wanted = scenario.coefficients->variation().in_time ? 2000 : 40000;
  std::vector<Point> points;
  for (const auto& sample : geometry.samples(1 + wanted / geometry.regions().size()))
    points.push_back(sample.point);
  for (const auto& introduction : scenario.initial_state.introductions) points.push_back(introduction.point);
  for (const auto& site : scenario.sites) points.push_back(site.point);
  auto places = places_at(geometry, points);
  // About the distance between nodes, over which a front feels a raster.
  for (auto& place : places) place.footprint = 4;
  return places;
}

/// Each month for as long as that is affordable, and each stretch between two jumps.
std::vector<double> survey_years(const Scenario& scenario) {
  const Variation variation = scenario.coefficients->variation();
  if (!variation.in_time) return {scenario.start_year};
  const double span = variation.yearly ? 1 : scenario.end_year - scenario.start_year;
  const int count = variation.yearly ? 24 : 199;
  std::vector<double> years;
  years.reserve(count);
  for (int n = 0; n < count; ++n) years.push_back(scenario.start_year + span * (n + 0.5) / count);
  if (variation.yearly) return years;
  const auto& jumps = scenario.coefficients->jump_years();
  for (std::size_t n = 0; n < jumps.size(); n += 1 + jumps.size() / 100)
    if (jumps[n] < scenario.end_year) years.push_back(jumps[n] + 2 * same_time);
  std::sort(years.begin(), years.end());
  return years;
}

/// The lambda at which a tail grows at `growth` here: that of the tail which ignites a faster place.
double decay_rate_for(const Rates& rates, Strain invader, double growth) {
  const StrainRates& strain = invader == Strain::resistant ? rates.resistant : rates.sensitive;
  // sigma is the larger eigenvalue of [[-b, b (1 + z)], [b', d lambda^2 - b']].
  const double gain = strain.removal * strain.mosquito_death * (1 + invasion(rates, invader).advantage);
  return std::sqrt(std::max(0., growth + strain.mosquito_death - gain / (growth + strain.removal)) /
                   rates.diffusion);
}

/// The fastest growth of either strain from the equilibrium of the place's least malarious time, at which the
/// uninfected humans and mosquitoes multiply to 1 / alpha.
double rebound_rate(const std::vector<std::vector<Rates>>& rates) {
  double fastest = 0;
  for (std::size_t place = 0; place < rates[0].size(); ++place) {
    double least = HUGE_VAL;
    for (const auto& at_time : rates)
      least = std::min(least, std::max({1., reproduction_number(at_time[place], Strain::sensitive),
                                        reproduction_number(at_time[place], Strain::resistant)}));
    for (const auto& at_time : rates)
      for (const auto& strain : {at_time[place].sensitive, at_time[place].resistant}) {
        const double gap = (strain.mosquito_death - strain.removal) / 2;
        const double coupling = strain.infection * strain.mosquito_infection / least;
        fastest = std::max(fastest, std::sqrt(gap * gap + coupling) - gap - strain.removal);
      }
  }
  return fastest;
}

/// `rates[time][place]`
void add_fronts_of(Strain invader, const std::vector<std::vector<Rates>>& rates, bool yearly,
                   Survey& result) {
  // A season's growth is averaged over the year, since no tail outruns its front for long.
  const std::size_t places = rates[0].size();
  const double share = yearly ? 1. / static_cast<double>(rates.size()) : 1;
  std::vector<double> resting_growth(yearly ? places : places * rates.size());
  std::vector<double> front_growth(resting_growth.size());
  std::vector<double> flattest(places, HUGE_VAL);
  for (std::size_t time = 0; time < rates.size(); ++time)
    for (std::size_t place = 0; place < places; ++place) {
      const Rates& here = rates[time][place];
      const Invasion front = invasion(here, invader);
      const std::size_t entry = yearly ? place : time * places + place;
      resting_growth[entry] += share * growth_rate(here, invader, 0);
      front_growth[entry] += share * front.speed * front.decay_rate;
      if (!front.spreads) continue;
      // An older, flatter tail drives a later front that is steeper.
      if (!yearly && front.decay_rate > notable_rise * flattest[place]) result.patchy = true;
      flattest[place] = std::min(flattest[place], front.decay_rate);
      if (front.speed == 0) continue;
      result.speed = std::max(result.speed, front.speed);
      result.decay_rate = std::max(result.decay_rate, front.decay_rate);
      result.growth_rate = std::max(result.growth_rate, front.speed * front.decay_rate);
      result.tail_diffusion = std::max(result.tail_diffusion, here.diffusion * std::pow(front.decay_rate, 2));
      if (front.edge_diffusion * front.decay_rate * result.edge_speed >=
          result.edge_diffusion * result.edge_decay_rate * front.speed) {
        result.edge_diffusion = front.edge_diffusion;
        result.edge_decay_rate = front.decay_rate;
        result.edge_speed = front.speed;
      }
    }

  const double fastest = *std::max_element(resting_growth.begin(), resting_growth.end());
  for (std::size_t time = 0; time < rates.size(); ++time)
    for (std::size_t place = 0; place < places; ++place) {
      const Rates& here = rates[time][place];
      if (fastest <= front_growth[yearly ? place : time * places + place]) continue;
      result.patchy = true;
      if (places == 1 || here.diffusion == 0) continue;
      const double decay_rate = decay_rate_for(here, invader, fastest);
      result.decay_rate = std::max(result.decay_rate, decay_rate);
      result.tail_diffusion = std::max(result.tail_diffusion, here.diffusion * decay_rate * decay_rate);
    }
}

}  // namespace

Survey survey(const Scenario& scenario, bool has_branched) {
  const auto places = survey_places(scenario);
  const Variation variation = scenario.coefficients->variation();
  std::vector<std::vector<Rates>> rates;
  for (const double year : survey_years(scenario)) {
    rates.emplace_back();
    for (const auto& parameters : scenario.coefficients->at(places, year))
      rates.back().push_back(derive_rates(parameters));
  }

  Survey result;
  // With fixed coefficients and a sensitive start, that strain never has to win back any ground.
  const bool can_be_displaced =
      variation.in_time || has_branched || scenario.initial_state.step_position.has_value();
  double shortest_flight = std::numeric_limits<double>::infinity();
  for (const auto& at_time : rates)
    for (const Rates& here : at_time) {
      result.sensitive_returns =
          result.sensitive_returns || (can_be_displaced && invasion(here, Strain::sensitive).spreads);
      result.resting_growth = std::max(result.resting_growth, growth_rate(here, Strain::resistant, 0));
      const double mosquito_death = std::max(here.sensitive.mosquito_death, here.resistant.mosquito_death);
      if (here.diffusion > 0)
        shortest_flight = std::min(shortest_flight, std::sqrt(here.diffusion / mosquito_death));
    }
  result.rebound_rate = rebound_rate(rates);
  add_fronts_of(Strain::resistant, rates, variation.yearly, result);
  if (result.sensitive_returns) add_fronts_of(Strain::sensitive, rates, variation.yearly, result);
  // Near the threshold lambda* tends to zero, but starts and borders still make layers a few flights wide.
  result.decay_rate = std::max(result.decay_rate, 0.3 / shortest_flight);
  return result;
}

}  // namespace plasmofront
