// The solver's handling of its mesh: the first one, the later ones, and the one in a snapshot.
#include <fmt/format.h>

#include <cmath>

#include "solver/events.h"
#include "solver/ignition.h"
#include "solver/marking.h"
#include "solver/parallel.h"
#include "solver/solver.h"

namespace plasmofront {
namespace {

/// After this many years an introduction has spread enough for ordinary cells.
constexpr double introduction_years = 1;

}  // namespace

void Solver::start() {
  state_.now = scenario_.start_year;
  // The start is set anew on each mesh, so that it is as sharp as the last one allows.
  const double before_start = scenario_.start_year - 1;
  CellRecords coarsest{1, state_.forest->leaves(), {}};
  for (const auto& key : coarsest.keys)
    coarsest.values.push_back(state_.forest->roots().cell(key).finest_level -
                              context_.settings.refinement.levels);
  adapt_forest(*state_.forest, coarsest, start_zones(before_start));
  int rounds = 0;
  do {
    rebuild_grid();
    state_.solution = start_solution(state_.grid, stepper_->parameters(), scenario_, context_.messages);
    introduce_between(before_start, state_.now);
    tidy();
    mark_arrivals();
  } while (rounds++ <= context_.settings.refinement.levels && adapt_forest_to_state(before_start));
  watch_coarse_cells();
  const bool has_coarse_cells = std::any_of(state_.cells().begin(), state_.cells().end(),
                                            [](const Cell& cell) { return cell.level < cell.finest_level; });
  if (parallel::any(has_coarse_cells, context_.communicator) && !context_.criterion.follows_tail() &&
      fronts_.speed > 0)
    context_.messages.warn("The criterion '" + context_.settings.refinement.criterion +
                           "' does not follow the front's tail, which can then race ahead on coarse cells. "
                           "For a map to rely on, use 'leading edge'.");
}

void Solver::resume(const Snapshot& snapshot) {
  state_.now = snapshot.year;
  next_adaptation_year_ = snapshot.next_adaptation_year;
  at_rest_ = at_rest_ && snapshot.at_rest;
  totals_ = snapshot.totals;
  const Roots& roots = state_.forest->roots();
  for (const auto& [point, year, radius, fraction] : scenario_.initial_state.introductions)
    if (year > snapshot.year && !roots.anchor(point, radius * roots.scale(point) / 2))
      throw InputError(fmt::format(
          "Initial state/Introductions: the one in the year {:.8g} lies on an island or a spit that the "
          "checkpoint's mesh leaves out. Move it, or start a new run, whose mesh will keep the place.",
          year));

  const auto& order = state_.forest->root_order();
  std::vector<std::uint32_t> root_of(order.size());
  for (std::uint32_t root = 0; root < order.size(); ++root) root_of[order[root]] = root;
  CellRecords cells = snapshot.cells;
  for (auto& key : cells.keys) key.root = root_of.at(key.root);
  CellRecords levels{1, cells.keys, {}};
  for (const auto& key : cells.keys) levels.values.push_back(key.level);
  adapt_forest(*state_.forest, levels, {});
  rebuild_grid();
  state_.solution = from_records(state_.grid, std::move(cells));
  // A changed policy can make the front steeper, and so need finer cells.
  if (std::abs(snapshot.cell_size - resolution_.cell_size) > 1e-9 * snapshot.cell_size)
    for (int round = 0; round <= context_.settings.refinement.levels && adapt(state_.now);) ++round;
  watch_coarse_cells();
}

Snapshot Solver::snapshot() const {
  Snapshot result{state_.now,
                  next_adaptation_year_,
                  resolution_.degree,
                  resolution_.cell_size,
                  resolution_.tails.at(state_.now),
                  fronts_.growth_rate,
                  fronts_.decay_rate,
                  at_rest_,
                  totals_,
                  state_.forest->coarse_mesh(),
                  to_records(state_.grid, state_.solution)};
  for (auto& key : result.cells.keys) key.root = state_.forest->root_order()[key.root];
  return result;
}

std::vector<Zone> Solver::start_zones(double fresh_after) const {
  // A new tail spreads far in its first steps, so it gets room for that.
  const double size = resolution_.cell_size;
  const double reach =
      size + (context_.criterion.follows_tail()
                  ? std::min(resolution_.tail_length(state_.now), 40 * size / resolution_.degree)
                  : 0);
  const Roots& roots = state_.forest->roots();
  std::vector<Zone> zones;
  for (const auto& introduction : scenario_.initial_state.introductions) {
    if (introduction.year > state_.now + same_time || introduction.year < state_.now - introduction_years)
      continue;
    const double scale = roots.scale(introduction.point);
    zones.push_back(
        {introduction.point, scale * introduction.radius, 0.6 * introduction.radius * resolution_.degree});
    if (introduction.year > fresh_after + same_time)
      zones.push_back({introduction.point, scale * (introduction.radius + reach), HUGE_VAL});
  }
  if (scenario_.initial_state.step_position && fresh_after < scenario_.start_year) {
    const Box box = scenario_.geometry->bounds();
    const auto count = static_cast<int>((box.upper.y - box.lower.y) / reach * 2) + 1;
    for (int disc = 0; disc < count; ++disc)
      zones.push_back({{*scenario_.initial_state.step_position,
                        box.lower.y + (box.upper.y - box.lower.y) * (disc + 0.5) / count},
                       reach,
                       HUGE_VAL});
  }
  return zones;
}

bool Solver::adapt_forest_to_state(double fresh_after) {
  Criterion& criterion = context_.criterion;
  const auto& settings = context_.settings.refinement;
  // A criterion that follows the tail raises the alarm itself, so its interval is only for coarsening.
  const double cells_crossed = criterion.follows_tail() ? 24. / resolution_.degree : 0.5;
  const double crossing_years =
      cells_crossed * resolution_.cell_size / std::max(resolution_.scales.speed_km_per_year, 1e-9);
  const double longest_years = scenario_.coefficients->variation().in_time ? 2 : 10;
  next_adaptation_year_ =
      state_.now + settings.interval_years.value_or(std::min(crossing_years, longest_years));

  const auto levels = wanted_levels(state_, criterion, settings);
  auto zones = start_zones(fresh_after);
  for (const auto& disc : parallel::gather_all(criterion.finest_zones(state_), context_.communicator))
    zones.push_back({disc.centre, disc.radius, HUGE_VAL});
  return adapt_forest(*state_.forest, levels, zones);
}

bool Solver::adapt(double fresh_after) {
  const Stopwatch::Scope timing(context_.stopwatch, Phase::remeshing);
  if (!adapt_forest_to_state(fresh_after)) return false;
  // The tip of a tail that has just touched a coarse cell would be spread all over it by the interpolation.
  Solution& solution = state_.solution;
  for (const auto mosquitoes : watched_)
    solution.unknowns[mosquitoes] = solution.unknowns[mosquitoes - 2 * solution.block] = 0;
  // What is freed first serves the new mesh, and fresh memory is slow.
  stepper_.reset();
  auto records = to_records(state_.grid, state_.solution);
  solution = Solution();
  rebuild_grid();
  // Coarse cells blur the equilibrium of varying coefficients, so new nodes get their own.
  const bool reset = at_rest_ && scenario_.coefficients->variation().in_space;
  std::vector<double> refined;
  state_.solution = from_records(state_.grid, std::move(records), reset ? &refined : nullptr);
  if (reset) reset_untouched(refined, stepper_->parameters(), state_.solution);
  ++totals_.remeshes;
  return true;
}

void Solver::rebuild_grid() {
  const double cells =
      parallel::sum(static_cast<double>(state_.forest->leaves().size()), context_.communicator);
  const double nodes = cells * std::pow(resolution_.degree, state_.forest->roots().dimension());
  if (nodes > context_.settings.discretization.node_limit)
    throw RunError(fmt::format(
        "In the year {:.6g} the mesh needs {:.2g} nodes, which is more than Discretization/Node limit. Raise "
        "that or the Tolerance, and resume the run.",
        state_.now, nodes));
  stepper_.reset();
  watched_.clear();
  previous_ = Numbers();
  state_.grid = {};
  state_.grid = state_.forest->make_grid();
  ++state_.revision;
  totals_.most_nodes = std::max(totals_.most_nodes, state_.node_count());
  stepper_.emplace(state_.grid, scenario_, resolution_, context_.settings.discretization.scheme, state_.now);
  update_habitats();
  if (scenario_.coefficients->variation().in_space)
    warn_of_missed_hot_spot(state_.grid, stepper_->parameters(), scenario_, fronts_.resting_growth,
                            context_.messages);
}

void Solver::watch_coarse_cells() {
  watched_.clear();
  if (!context_.criterion.follows_tail()) return;
  const auto& space = state_.grid.space;
  const Solution& solution = state_.solution;
  for (const Field field : {Field::mosquitoes_resistant, Field::mosquitoes_sensitive}) {
    if (field == Field::mosquitoes_sensitive && !resolution_.tails.follows_sensitive()) continue;
    const auto index = [&](std::uint32_t node) {
      return solution.index(static_cast<std::size_t>(field), node);
    };
    for (std::size_t cell = 0; cell < space.cell_count(); ++cell) {
      const auto* nodes = space.nodes_of(cell);
      if (state_.grid.cells[cell].level >= state_.grid.cells[cell].finest_level ||
          std::any_of(nodes, nodes + space.nodes_per_cell, [&](auto node) {
            return solution.unknowns[index(node)] + solution.unknowns[index(node) - 2 * solution.block] > 0;
          }))
        continue;
      for (std::size_t q = 0; q < space.nodes_per_cell; ++q) watched_.push_back(index(nodes[q]));
    }
  }
}

bool Solver::tail_touches_coarse_cell() const {
  return std::any_of(watched_.begin(), watched_.end(),
                     [&](std::size_t at) { return state_.solution.unknowns[at] > 0; });
}

}  // namespace plasmofront
