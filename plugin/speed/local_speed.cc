#include "speed/local_speed.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "model/parameter_table.h"
#include "speed/cycle.h"

namespace plasmofront {
namespace {

constexpr int seasons = 146;
constexpr int probes_per_year = 12;
/// The finest rounding of a coefficient's logarithm.
constexpr double finest_step = 1.0 / 512;

struct Probes {
  std::vector<ModelParameters> means;
  /// For each coefficient that varies in space or drifts, and each time, its logarithm at each place, in
  /// finest steps.
  std::vector<std::vector<std::int32_t>> levels;
};

Probes probe(const Scenario& scenario, const std::vector<Place>& places, double year) {
  Probes probes;
  probes.means.assign(places.size(),
                      mean_parameters(cycles_at(scenario, {places.front()}, year, seasons).front()));
  std::vector<double> values;
  const auto& table = model_parameter_table();
  for (std::size_t index = 0; index < table.size(); ++index) {
    const Variation variation = scenario.coefficients->variation(index);
    if (!variation.in_space && variation.yearly) continue;
    const int times = scenario.coefficients->is_seasonal(index) ? probes_per_year : 1;
    for (int time = 0; time < times; ++time) {
      const double moment = times > 1 ? cycle_start(scenario, year) + (time + 0.5) / times : year;
      scenario.coefficients->evaluate(index, places, moment, values);
      std::vector<std::int32_t>& levels = probes.levels.emplace_back(places.size());
      for (std::size_t place = 0; place < places.size(); ++place) {
        double& mean = table[index].in(probes.means[place]);
        mean = (time == 0 ? 0 : mean) + values[place] / times;
        levels[place] = static_cast<std::int32_t>((std::log(values[place] + 1e-30) + 100) / finest_step);
      }
    }
  }
  return probes;
}

/// A hash of each place's levels without their last `dropped_bits`. Places on either side of the threshold
/// for spreading never share one.
std::vector<std::uint64_t> hashes(const Probes& probes, const std::vector<Invasion>& of_means,
                                  int dropped_bits) {
  std::vector<std::uint64_t> keys(of_means.size());
  for (std::size_t place = 0; place < keys.size(); ++place)
    keys[place] = 2 * dropped_bits + (of_means[place].spreads ? 1 : 0);
  for (const auto& levels : probes.levels) {
    for (std::size_t place = 0; place < keys.size(); ++place) {
      const std::uint64_t mixed =
          ((keys[place] << 24 | keys[place] >> 40) ^ (levels[place] >> dropped_bits)) * 0x9e3779b97f4a7c15;
      keys[place] = mixed ^ (mixed >> 29);
    }
  }
  return keys;
}

/// A similar place's Floquet result, moved as the closed form for the yearly means moves between the two.
Invasion adjusted(Invasion seasonal, const Invasion& there, const Invasion& here) {
  seasonal.advantage =
      (1 + seasonal.advantage) * (there.advantage > -1 ? (1 + here.advantage) / (1 + there.advantage) : 1) -
      1;
  if (!seasonal.spreads || !there.spreads || !here.spreads) return seasonal;
  // Near the threshold the closed form changes much faster than the Floquet result may.
  const double weight = std::min(there.speed / seasonal.speed, 1.0);
  seasonal.speed *= 1 + weight * (here.speed / there.speed - 1);
  seasonal.decay_rate *= 1 + weight * (here.decay_rate / there.decay_rate - 1);
  seasonal.edge_diffusion *= here.edge_diffusion / there.edge_diffusion;
  return seasonal;
}

std::vector<Invasion> closed_forms(const std::vector<ModelParameters>& parameters) {
  std::vector<Invasion> fronts(parameters.size());
  std::transform(parameters.begin(), parameters.end(), fronts.begin(),
                 [](const ModelParameters& local) { return invasion(derive_rates(local)); });
  return fronts;
}

}  // namespace

std::vector<Invasion> LocalSpeed::at(const std::vector<Place>& places, double year) {
  if (places.empty()) return {};
  if (places.size() > 1 && !scenario_->coefficients->variation().in_space) {
    std::vector<Invasion> fronts(places.size(), at({places.front()}, year).front());
    return fronts;
  }
  return has_seasons(*scenario_) ? seasonal(places, year)
                                 : closed_forms(scenario_->coefficients->at(places, year));
}

std::vector<Invasion> LocalSpeed::seasonal(const std::vector<Place>& places, double year) {
  // A Floquet solution takes about a millisecond, so places with nearly the same coefficients share one.
  // Those that drift need new ones each year.
  const std::size_t most_new_solutions = drifts(*scenario_) ? 50 : 500;
  const Probes probes = probe(*scenario_, places, year);
  std::vector<Invasion> fronts = closed_forms(probes.means);

  // Round more coarsely until few enough classes are left. The first place in a class stands for it.
  std::vector<std::uint64_t> keys;
  std::unordered_map<std::uint64_t, std::size_t> classes;
  for (int dropped_bits = 0; dropped_bits == 0 || classes.size() > most_new_solutions; ++dropped_bits) {
    keys = hashes(probes, fronts, dropped_bits);
    classes.clear();
    for (std::size_t place = 0; place < places.size() && classes.size() <= most_new_solutions; ++place) {
      classes.emplace(keys[place], place);
    }
  }

  std::vector<std::size_t> unsolved;
  std::vector<Place> unsolved_places;
  for (const auto& [key, place] : classes) {
    if (solutions_.count(key) > 0) continue;
    unsolved.push_back(place);
    unsolved_places.push_back(places[place]);
  }
  if (!unsolved.empty()) {
    const int resolution = classes.size() > 20 ? seasons : 5 * seasons;
    const std::vector<Cycle> cycles = cycles_at(*scenario_, unsolved_places, year, resolution);
    for (std::size_t index = 0; index < unsolved.size(); ++index) {
      solutions_[keys[unsolved[index]]] = {invasion_of(cycles[index]), fronts[unsolved[index]]};
    }
  }

  for (std::size_t place = 0; place < places.size(); ++place) {
    const Solution& solution = solutions_.at(keys[place]);
    fronts[place] = adjusted(solution.seasonal, solution.of_means, fronts[place]);
  }
  return fronts;
}

}  // namespace plasmofront
