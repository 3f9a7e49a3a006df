#include "solver/events.h"

#include <cmath>

#include "solver/parallel.h"

namespace plasmofront {
namespace {

std::vector<Proportions> equilibria(const std::vector<ModelParameters>& parameters, Strain strain) {
  std::vector<Proportions> result(parameters.size());
  for_each_derived(
      parameters, [&](const ModelParameters& here) { return equilibrium(derive_rates(here), strain); },
      [&](std::size_t entry, const Proportions& state) { result[entry] = state; });
  return result;
}

/// The mean over a year that starts at `year`, or over as much of it as the run has.
std::vector<ModelParameters> yearly_mean(const NodeParameters& parameters, const Scenario& scenario,
                                         double year) {
  return parameters.mean(
      year, scenario.coefficients->variation().yearly ? year + 1 : std::min(year + 1, scenario.end_year));
}

/// For each node, the share of the ground that it stands for which lies below the step. Values at the nodes
/// alone would move the step by up to half their distance.
std::vector<double> shares_below(double step, const Grid& grid) {
  const auto& space = grid.space;
  const std::size_t side = grid.basis->points.size();
  std::vector<double> borders{0};
  for (const double weight : grid.basis->weights) borders.push_back(borders.back() + weight);
  std::vector<double> sums(2 * space.node_count());
  for (std::size_t cell = 0; cell < grid.cells.size(); ++cell) {
    const Box box = box_around(grid.cells[cell]);
    const int samples = box.lower.x < step && step < box.upper.x ? 64 : 1;
    for (std::size_t q = 0; q < space.nodes_per_cell; ++q) {
      double below = 0;
      for (int sample = 0; sample < samples; ++sample) {
        // A lattice, so that the samples are evenly spread along both directions.
        const Point part{(sample + 0.5) / samples, (sample * 27 % samples + 0.5) / samples};
        const Point unit{borders[q % side] + part.x * grid.basis->weights[q % side],
                         borders[q / side] + part.y * grid.basis->weights[q / side]};
        below += grid.cells[cell].at(unit).x < step ? 1 : 0;
      }
      const double weight = grid.weights[cell * space.nodes_per_cell + q];
      sums[2 * space.nodes_of(cell)[q]] += weight * (below / samples);
      sums[2 * space.nodes_of(cell)[q] + 1] += weight;
    }
  }
  space.share(sums.data(), 2, NodeSpace::Combine::sum);
  std::vector<double> shares(space.node_count());
  for (std::size_t node = 0; node < shares.size(); ++node) shares[node] = sums[2 * node] / sums[2 * node + 1];
  return shares;
}

Solution equilibrium_solution(Strain strain, const Grid& grid, const NodeParameters& parameters,
                              const Scenario& scenario, Messages& messages) {
  auto states = equilibria(parameters.values(), strain);
  bool too_dry = false;
  if (scenario.coefficients->variation().in_time) {
    const auto mean_states = equilibria(yearly_mean(parameters, scenario, scenario.start_year), strain);
    const auto infected = [](const Proportions& state) {
      return state.humans_sensitive + state.humans_resistant;
    };
    for (std::size_t entry = 0; entry < states.size(); ++entry)
      if (infected(states[entry]) == 0 && infected(mean_states[entry]) > 0) {
        states[entry] = mean_states[entry];
        too_dry = true;
      }
  }
  if (parallel::any(too_dry, grid.communicator()))
    messages.note(
        "In some places malaria cannot persist in the season of Time/Start year, though it does over the "
        "year. They "
        "start at the equilibrium of the year's mean coefficients.");
  Solution solution(grid.space.node_count());
  for (std::size_t node = 0; node < grid.space.node_count(); ++node)
    solution.set(node, states[parameters.entry_of(node)]);
  return solution;
}

}  // namespace

Solution start_solution(const Grid& grid, const NodeParameters& parameters, const Scenario& scenario,
                        Messages& messages) {
  auto solution = equilibrium_solution(Strain::sensitive, grid, parameters, scenario, messages);
  if (!scenario.initial_state.step_position) return solution;
  const auto resistant = equilibrium_solution(Strain::resistant, grid, parameters, scenario, messages);
  const auto shares = shares_below(*scenario.initial_state.step_position, grid);
  for (std::size_t unknown = 0; unknown < unknown_count; ++unknown)
    for (std::size_t node = 0; node < shares.size(); ++node) {
      const auto at = solution.index(unknown, node);
      solution.unknowns[at] =
          (1 - shares[node]) * solution.unknowns[at] + shares[node] * resistant.unknowns[at];
    }
  return solution;
}

void reset_untouched(const std::vector<double>& chosen, const NodeParameters& parameters,
                     Solution& solution) {
  for (std::size_t node = 0; node < chosen.size(); ++node) {
    const Proportions state = solution.at(node);
    if (chosen[node] > 0 && state.humans_resistant == 0 && state.mosquitoes_resistant == 0 &&
        solution.arrival[node] == Solution::never)
      solution.set(
          node, equilibrium(derive_rates(parameters.values()[parameters.entry_of(node)]), Strain::sensitive));
  }
}

void introduce(const Introduction& introduction, const Grid& grid, Solution& solution) {
  for (std::size_t node = 0; node < grid.points.size(); ++node) {
    const double dx = grid.points[node].x - introduction.point.x;
    const double dy = grid.points[node].y - introduction.point.y;
    const double nearness = 1 - (dx * dx + dy * dy) / std::pow(introduction.radius * grid.scales[node], 2);
    if (nearness <= 0) continue;
    const double fraction = introduction.fraction * nearness * nearness;
    Proportions state = solution.at(node);
    state.humans_resistant +=
        fraction * std::max(0., 1 - state.humans_resistant - state.immune_uninfected - state.immune_infected);
    state.humans_sensitive *= 1 - fraction;
    solution.set(node, state);
  }
}

void hatch(double year, const NodeParameters& parameters, Solution& solution) {
  if (!parameters.density_varies_in_time()) return;
  const auto before = parameters.mosquito_density(year - same_time);
  const auto after = parameters.mosquito_density(year + same_time);
  for (std::size_t node = 0; node < solution.arrival.size(); ++node) {
    const auto entry = parameters.entry_of(node);
    if (after[entry] > before[entry]) pair_at(solution.mosquitoes(), node) *= before[entry] / after[entry];
  }
}

void extinguish(double threshold, Solution& solution) {
  for (std::size_t node = 0; node < solution.arrival.size(); ++node)
    if (solution.humans()[2 * node + 1] < threshold)
      solution.humans()[2 * node + 1] = solution.mosquitoes()[2 * node + 1] = 0;
}

std::vector<Habitat> habitats(const Grid& grid, const NodeParameters& parameters, const Scenario& scenario,
                              double year) {
  const auto habitat_of = [](const ModelParameters& here) {
    const Rates rates = derive_rates(here);
    const double resistant = equilibrium(rates, Strain::resistant).humans_resistant;
    return Habitat{reproduction_number(rates, Strain::sensitive) > 1, resistant > 0 ? resistant / 2 : 1};
  };
  std::vector<Habitat> result(parameters.values().size());
  const auto keep = [&](std::size_t entry, const Habitat& habitat) { result[entry] = habitat; };
  if (scenario.coefficients->variation().in_time)
    for_each_derived(yearly_mean(parameters, scenario, std::max(year - 1, scenario.start_year)), habitat_of,
                     keep);
  else
    for_each_derived(parameters.values(), habitat_of, keep);
  if (result.size() == 1) result.assign(grid.space.node_count(), Habitat{result[0]});
  return result;
}

}  // namespace plasmofront
