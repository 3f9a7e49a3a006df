#include "solver/marking.h"

#include <cmath>

#include "solver/parallel.h"

namespace plasmofront {
namespace {

using Marking = RefinementSettings::Marking;

/// The least value that at most `fraction` of the indicators of all ranks exceed.
double exceeded_by(double fraction, const std::vector<double>& indicators, double largest,
                   MPI_Comm communicator) {
  const double allowed = fraction * parallel::sum(static_cast<double>(indicators.size()), communicator);
  double lower = -700;
  double upper = 0;
  for (int halving = 0; halving < 24; ++halving) {
    const double middle = (lower + upper) / 2;
    const double value = largest * std::exp(middle);
    const auto above =
        std::count_if(indicators.begin(), indicators.end(), [&](double x) { return x > value; });
    (parallel::sum(static_cast<double>(above), communicator) > allowed ? lower : upper) = middle;
  }
  return largest * std::exp(upper);
}

/// Cells at or above the first are refined, and cells below the second coarsened.
std::pair<double, double> thresholds(const std::vector<double>& indicators, bool is_absolute,
                                     const RefinementSettings& settings, MPI_Comm communicator) {
  if (settings.marking == Marking::absolute || (settings.marking == Marking::automatic && is_absolute))
    return {settings.refine_threshold.value_or(1), settings.coarsen_threshold.value_or(0.01)};
  const double largest = parallel::max(
      indicators.empty() ? 0 : *std::max_element(indicators.begin(), indicators.end()), communicator);
  if (largest == 0) return {1, 1};
  if (settings.marking == Marking::fraction_of_cells)
    return {exceeded_by(settings.refine_threshold.value_or(0.3), indicators, largest, communicator),
            exceeded_by(1 - settings.coarsen_threshold.value_or(0.3), indicators, largest, communicator)};
  return {largest * settings.refine_threshold.value_or(0.01),
          largest * settings.coarsen_threshold.value_or(1e-4)};
}

}  // namespace

CellRecords wanted_levels(const MeshState& state, Criterion& criterion, const RefinementSettings& settings) {
  const auto indicators = criterion.indicators(state);
  if (indicators.size() != state.cells().size() ||
      !std::all_of(indicators.begin(), indicators.end(), [](double x) { return x >= 0 && std::isfinite(x); }))
    throw RunError("The refinement criterion '" + settings.criterion +
                   "' must give one finite, non-negative indicator for each cell.");
  const auto [refine, coarsen] =
      thresholds(indicators, criterion.is_absolute(), settings, state.communicator());
  CellRecords levels{1, state.grid.keys, {}};
  for (std::size_t index = 0; index < indicators.size(); ++index) {
    const Cell& cell = state.cells()[index];
    const int change = indicators[index] >= refine ? 1 : indicators[index] < coarsen ? -1 : 0;
    levels.values.push_back(
        std::clamp(cell.level + change, std::max(cell.finest_level - settings.levels, 0), cell.finest_level));
  }
  return levels;
}

}  // namespace plasmofront
