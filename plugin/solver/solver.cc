#include "solver/solver.h"

#include <fmt/format.h>

#include <cmath>

#include "solver/events.h"
#include "solver/ignition.h"
#include "solver/parallel.h"

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace plasmofront {
namespace {

/// The tail passes through the denormal numbers, which are a hundred times slower than the others.
class FlushDenormals {
#ifdef __x86_64__
 public:
  FlushDenormals() { _mm_setcsr(before_ | 0x8040U); }
  ~FlushDenormals() { _mm_setcsr(before_); }
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;

 private:
  unsigned before_ = _mm_getcsr();
#endif
};

/// The number of whole periods, of which a year has `per_year`, from the start to `year`.
double periods_until(double year, double per_year, const Scenario& scenario) {
  return std::floor((year - scenario.start_year + same_time) * per_year);
}

}  // namespace

Solver::Solver(const Context& context, const Plan& plan, const Snapshot* snapshot)
    : context_(context),
      scenario_(context.scenario),
      resolution_(plan.resolution),
      fronts_(plan.fronts),
      at_rest_(!scenario_.coefficients->variation().in_time && !scenario_.initial_state.step_position) {
  const Stopwatch::Scope timing(context_.stopwatch, Phase::remeshing);
  state_.scales = resolution_.scales;
  state_.forest = Forest::make(plan.mesh, resolution_.degree, scenario_.geometry->projection(),
                               resolution_.cell_size, context.communicator);
  for (const auto& root : state_.forest->roots().all())
    if (root.finest_level > static_cast<int>(CellKey::deepest))
      throw InputError(
          fmt::format("The mesh has a cell of {:.3g} km, which cannot be halved down to {:.3g} km. Check the "
                      "mesh's length unit, or use a finer mesh.",
                      root.size, resolution_.cell_size));
  if (snapshot != nullptr)
    resume(*snapshot);
  else
    start();
}

void Solver::step(double until, const Observer& observe) {
  const Stopwatch::Scope timing(context_.stopwatch, Phase::stepping);
  const double before = state_.now;
  const double stop = next_stop(until);
  const double steps = std::ceil((stop - before) * days_per_year / resolution_.step_days - 1e-6);
  const bool must_adapt = advance_to(steps <= 1 ? stop : before + (stop - before) / steps);
  observe(state_);

  const auto& introductions = scenario_.initial_state.introductions;
  const bool introducing =
      std::any_of(introductions.begin(), introductions.end(), [&](const Introduction& introduction) {
        return introduction.year > before + same_time && introduction.year <= state_.now + same_time;
      });
  const bool adapted = (must_adapt || introducing) && adapt(before);
  const bool changed = apply_events(before) || adapted || introducing;
  if (changed) {
    introduce_between(before, state_.now);
    if (!tidy()) throw RunError(fmt::format("The mesh could not be adapted in the year {:.6g}.", state_.now));
    mark_arrivals();
    observe(state_);
  }
  if (must_adapt || changed) watch_coarse_cells();
}

double Solver::next_stop(double until) const {
  double stop = until;
  const auto consider = [&](double year) {
    if (year > state_.now + same_time && year < stop - same_time) stop = year;
  };
  const auto& jumps = scenario_.coefficients->jump_years();
  const auto jump = std::upper_bound(jumps.begin(), jumps.end(), state_.now + same_time);
  if (jump != jumps.end()) consider(*jump);
  for (const auto& introduction : scenario_.initial_state.introductions) consider(introduction.year);
  if (scenario_.extinction_threshold > 0)
    consider(scenario_.start_year + (periods_until(state_.now, 12, scenario_) + 1) / 12);
  return stop;
}

bool Solver::advance_to(double year) {
  [[maybe_unused]] const FlushDenormals flush;
  Solution& solution = state_.solution;
  const int stages = stepper_->step(state_.now, year, solution, previous_);
  is_implicit_ = stepper_->is_implicit();
  solution.unknowns.swap(previous_);
  const bool sound = tidy();
  for (std::size_t node = 0; node < solution.arrival.size(); ++node) {
    if (solution.humans()[2 * node + 1] <= solution.humans()[2 * node] ||
        solution.arrival[node] != Solution::never)
      continue;
    const double level = state_.front_level(solution.humans(), node);
    if (level > 0)
      solution.arrival[node] = year - (year - state_.now) * level /
                                          (level - std::min(state_.front_level(previous_.data(), node), 0.));
  }

  const auto nodes = static_cast<double>(state_.node_count());
  ++totals_.steps;
  totals_.node_years += nodes * (year - state_.now);
  totals_.node_updates += nodes * stages;
  state_.now = year;
  const double alarm = parallel::max(!sound ? 2 : tail_touches_coarse_cell() ? 1 : 0, context_.communicator);
  if (alarm == 2)
    throw RunError(
        fmt::format("The run turned unstable in the year {:.6g}, with steps of up to {:.3g} days and cells "
                    "of {:.3g} km. The "
                    "results written so far are from before that. Set Discretization/Time step and Cell size "
                    "to automatic, or lower the Tolerance.",
                    year, resolution_.step_days, resolution_.cell_size));
  return alarm == 1 || year >= next_adaptation_year_ - same_time;
}

bool Solver::apply_events(double previous_year) {
  const double now = state_.now;
  const auto passed = [&](double per_year) {
    return periods_until(now, per_year, scenario_) > periods_until(previous_year, per_year, scenario_);
  };
  bool changed = false;
  const auto& jumps = scenario_.coefficients->jump_years();
  const auto jump = std::upper_bound(jumps.begin(), jumps.end(), previous_year + same_time);
  if (jump != jumps.end() && *jump <= now + same_time) {
    hatch(*jump, stepper_->parameters(), state_.solution);
    changed = true;
  }
  if (scenario_.coefficients->variation().in_time && !scenario_.coefficients->variation().yearly &&
      passed(4)) {
    update_habitats();
    changed = true;
  }
  // Once a month, whatever the step: applied at every step, the threshold would act harder the shorter they
  // are.
  if (passed(12) && scenario_.extinction_threshold > 0) {
    extinguish(scenario_.extinction_threshold, state_.solution);
    changed = true;
  }
  if (passed(6) && scenario_.extinction_threshold == 0 && fronts_.patchy &&
      scenario_.coefficients->variation().in_space)
    warn_of_ignition(state_, stepper_->parameters(), scenario_, std::exp(-resolution_.tails.at(now).depth),
                     context_.messages);
  return changed;
}

void Solver::introduce_between(double after_year, double year) {
  for (const auto& introduction : scenario_.initial_state.introductions)
    if (introduction.year > after_year + same_time && introduction.year <= year + same_time)
      introduce(introduction, state_.grid, state_.solution);
}

bool Solver::tidy() {
  Solution& solution = state_.solution;
  solution.interpolate_hanging(state_.grid.space);
  return kernels::best().bound(solution.unknowns.data(), solution.block, std::exp(-deepest_tail),
                               std::exp(-resolution_.tails.at(state_.now).depth));
}

void Solver::mark_arrivals() {
  Solution& solution = state_.solution;
  for (std::size_t node = 0; node < solution.arrival.size(); ++node)
    if (state_.front_level(solution.humans(), node) > 0)
      solution.arrival[node] = std::min(solution.arrival[node], state_.now);
}

void Solver::update_habitats() {
  const double quarter =
      scenario_.coefficients->variation().yearly ? 0 : periods_until(state_.now, 4, scenario_);
  state_.habitats =
      habitats(state_.grid, stepper_->parameters(), scenario_, scenario_.start_year + quarter / 4);
}

}  // namespace plasmofront
