#include "solver/ignition.h"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "solver/parallel.h"

namespace plasmofront {

void warn_of_ignition(const MeshState& state, const NodeParameters& parameters, const Scenario& scenario,
                      double cut, Messages& messages) {
  const auto& space = state.grid.space;
  const double* humans = state.solution.humans();
  const auto share_at = [&](std::size_t node) {
    return humans[2 * node + 1] / std::max(state.rival(humans, node), 1e-6);
  };
  std::vector<std::uint32_t> peaks;
  std::vector<double> highest_around(space.node_count());
  for (std::size_t cell = 0; cell < space.cell_count(); ++cell) {
    const auto* nodes = space.nodes_of(cell);
    peaks.push_back(*std::max_element(nodes, nodes + space.nodes_per_cell,
                                      [&](auto a, auto b) { return share_at(a) < share_at(b); }));
    const double peak = share_at(peaks.back());
    for (std::size_t q = 0; q < space.nodes_per_cell; ++q)
      highest_around[nodes[q]] = std::max(highest_around[nodes[q]], peak);
  }
  for (std::uint32_t node = space.free_count; node < space.node_count(); ++node)
    for (const auto& master : space.masters_of(node))
      highest_around[master.node] = std::max(highest_around[master.node], highest_around[node]);
  space.share(highest_around.data(), 1, NodeSpace::Combine::max);

  const auto is_introduced = [&](Point point) {
    const auto& introductions = scenario.initial_state.introductions;
    return std::any_of(introductions.begin(), introductions.end(), [&](const Introduction& introduction) {
      return introduction.year <= state.now &&
             std::hypot(point.x - introduction.point.x, point.y - introduction.point.y) <
                 introduction.radius + 2 * state.scales.cell_size;
    });
  };
  std::vector<int> regions;
  for (std::size_t cell = 0; cell < space.cell_count(); ++cell) {
    const auto* nodes = space.nodes_of(cell);
    const auto peak = peaks[cell];
    const double share = share_at(peak);
    if (humans[2 * peak + 1] < std::max(1e12 * cut, 1e-18) || share > 0.1 ||
        std::any_of(nodes, nodes + space.nodes_per_cell,
                    [&](auto node) { return highest_around[node] > share; }))
      continue;
    // The cell and its neighbours hold the outbreak, and none of them has more than it.
    double persons = 0;
    for (std::size_t q = 0; q < space.nodes_per_cell; ++q)
      persons += std::pow(3, state.dimension()) * state.grid.weights[cell * space.nodes_per_cell + q] *
                 humans[2 * nodes[q] + 1] * parameters.values()[parameters.entry_of(nodes[q])].human_density;
    const Point point = state.grid.points[peak];
    if (persons < 1 && invasion(derive_rates(parameters.values()[parameters.entry_of(peak)])).spreads &&
        !is_introduced(point))
      regions.push_back(scenario.geometry->region_at(point));
  }
  regions = parallel::gather_all(regions, state.communicator());
  for (const int region : std::set<int>(regions.begin(), regions.end()))
    messages.warn(fmt::format(
        "Resistance ignites in {} from less than one infected person, ahead of the front. The equations "
        "allow that, "
        "but people do not: set Model/Extinction threshold to one over the population of a village.",
        scenario.geometry->regions()[region].name));
}

void warn_of_missed_hot_spot(const Grid& grid, const NodeParameters& parameters, const Scenario& scenario,
                             double surveyed_growth, Messages& messages) {
  std::vector<int> regions;
  for_each_derived(
      parameters.values(),
      [](const ModelParameters& here) { return growth_rate(derive_rates(here), Strain::resistant, 0); },
      [&](std::size_t node, double growth) {
        if (regions.empty() && growth > 1.5 * surveyed_growth + 1e-4)
          regions.push_back(scenario.geometry->region_at(grid.points[node]));
      });
  for (const int region : parallel::gather_all(regions, grid.communicator()))
    messages.warn(
        fmt::format("In a small part of {}, resistance grows much faster than the resolution was chosen for, "
                    "so its arrival "
                    "there may be years late. Put a site of Output/Sites in each such place, and run again.",
                    scenario.geometry->regions()[region].name));
}

}  // namespace plasmofront
