#include "solver/plan.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "input/names.h"
#include "solver/grid/roots.h"
#include "solver/parallel.h"

namespace plasmofront {
namespace {

constexpr double most_steps = 1e9;

/// The km or km² in which the cells are of the finest size, at the worst time of the run.
double refined_extent(const Scenario& scenario, const SolverSettings& settings, const Survey& fronts,
                      const Resolution& resolution) {
  const double whole = scenario.geometry->size();
  if (fold_name(settings.refinement.criterion) == "uniform" || settings.refinement.levels == 0) return whole;
  const double travelled = fronts.speed * days_per_year * (scenario.end_year - scenario.start_year);
  const double tail = resolution.tail_length(scenario.end_year);
  const double band =
      tail + 10 * resolution.cell_size + (resolution.tails.follows_sensitive() ? travelled : 0);
  const auto starts = static_cast<double>(scenario.initial_state.introductions.size());
  const double step = scenario.initial_state.step_position ? 1 : 0;
  if (scenario.geometry->dimension() == 1) return std::min(whole, (2 * starts + step) * band);
  const Box box = scenario.geometry->bounds();
  const double radius = travelled + tail;
  const double ring = M_PI * (radius * radius - std::pow(std::max(0., radius - band), 2));
  return std::min(whole, starts * std::min(ring, 2 * band * std::sqrt(whole)) +
                             step * band * (box.upper.y - box.lower.y));
}

void refuse_if_too_many(double nodes, const SolverSettings& settings, const Resolution& resolution) {
  if (nodes <= settings.discretization.node_limit) return;
  throw InputError(
      fmt::format("This run needs about {:.2g} nodes, with cells of {:.3g} km, and Discretization/Node limit "
                  "is {:.2g}. Raise the "
                  "Tolerance or the Cell size, choose a smaller area, or, with a kilobyte of memory for each "
                  "node, raise the limit.",
                  nodes, resolution.cell_size, settings.discretization.node_limit));
}

CoarseMesh coarse_mesh(const Scenario& scenario, const SolverSettings& settings, const Survey& fronts,
                       Messages& messages) {
  MeshRequest request{
      wanted_cell_size(scenario, fronts, settings.discretization), settings.refinement.levels, {}};
  for (const auto& site : scenario.sites) request.keep.push_back(site.point);
  for (const auto& introduction : scenario.initial_state.introductions)
    request.keep.push_back(introduction.point);
  return scenario.geometry->make_mesh(request, messages);
}

/// Refuses a hopeless run before the mesher spends time on it.
Survey checked_survey(const Scenario& scenario, const SolverSettings& settings) {
  const Survey fronts = survey(scenario);
  Messages ignored;
  const auto resolution = resolve(scenario, fronts, settings.discretization, HUGE_VAL, ignored);
  const double per_extent =
      std::pow(resolution.degree / resolution.cell_size, scenario.geometry->dimension());
  const double coarsest =
      scenario.geometry->size() * std::exp2(-scenario.geometry->dimension() * settings.refinement.levels);
  refuse_if_too_many(per_extent * std::max(coarsest, refined_extent(scenario, settings, fronts, resolution)),
                     settings, resolution);
  return fronts;
}

Plan plan_for(const Scenario& scenario, const DiscretizationSettings& settings, const Survey& fronts,
              CoarseMesh mesh, Messages& messages) {
  double largest = 0;
  const Roots roots(mesh, scenario.geometry->projection(), HUGE_VAL);
  for (const auto& root : roots.all()) largest = std::max(largest, root.size);
  return {fronts, std::move(mesh), resolve(scenario, fronts, settings, largest, messages)};
}

}  // namespace

Plan make_plan(const Scenario& scenario, const SolverSettings& settings, Messages& messages) {
  const Survey fronts = checked_survey(scenario, settings);
  return plan_for(scenario, settings.discretization, fronts,
                  coarse_mesh(scenario, settings, fronts, messages), messages);
}

Plan make_plan(const Scenario& scenario, const SolverSettings& settings, MPI_Comm communicator,
               Messages& messages) {
  const Survey fronts = checked_survey(scenario, settings);
  CoarseMesh mesh;
  parallel::on_first_rank([&] { mesh = coarse_mesh(scenario, settings, fronts, messages); }, communicator);
  mesh.dimension = scenario.geometry->dimension();
  parallel::broadcast(mesh.vertices, communicator);
  parallel::broadcast(mesh.cells, communicator);
  return plan_for(scenario, settings.discretization, fronts, std::move(mesh), messages);
}

Plan continue_plan(const Scenario& scenario, const SolverSettings& settings, const Snapshot& snapshot,
                   bool has_branched, Messages& messages) {
  const int degree = snapshot.degree;
  auto discretization = settings.discretization;
  if (discretization.degree.value_or(degree) != degree)
    throw InputError(fmt::format(
        "Discretization/Degree is {}, but the checkpoint has degree {}. Set it to that or to automatic.",
        *discretization.degree, degree));
  discretization.degree = degree;
  Survey fronts = survey(scenario, has_branched);
  // Where growth speeds up or the front steepens, the old tail drives the new front for a long time.
  if (has_branched && (snapshot.tails.depth >= deepest_useful_tail(scenario) ||
                       fronts.growth_rate > notable_rise * snapshot.growth_rate ||
                       fronts.decay_rate > notable_rise * snapshot.decay_rate))
    fronts.patchy = true;
  return plan_for(scenario, discretization, fronts, snapshot.mesh, messages);
}

void refuse_if_too_costly(const Plan& plan, const Scenario& scenario, const SolverSettings& settings) {
  const Estimate cost = estimate(plan, scenario, settings);
  refuse_if_too_many(cost.nodes, settings, plan.resolution);
  if (cost.steps > most_steps)
    throw InputError(fmt::format(
        "This run needs {:.2g} time steps of {:.2g} days, and the limit is {:.0e}. Check Time/End year "
        "and the rates, or raise Discretization/Tolerance.",
        cost.steps, plan.resolution.step_days, most_steps));
}

Estimate estimate(const Plan& plan, const Scenario& scenario, const SolverSettings& settings) {
  const Resolution& resolution = plan.resolution;
  const int dimension = plan.mesh.dimension;
  const Roots roots(plan.mesh, scenario.geometry->projection(), resolution.cell_size);
  const double refined =
      refined_extent(scenario, settings, plan.fronts, resolution) / scenario.geometry->size();
  Estimate result;
  result.nodes =
      std::pow(resolution.degree, dimension) *
      (refined * roots.finest_cell_count() + (1 - refined) * static_cast<double>(plan.mesh.cells.size()));
  result.steps = std::ceil((scenario.end_year - scenario.start_year) * days_per_year / resolution.step_days);

  // Measured on the shipped scenarios; see docs/performance.md.
  constexpr double program_megabytes = 210;
  constexpr double bytes_per_node = 900;
  constexpr double seconds_per_node_and_stage = 1e-8;
  constexpr double start_seconds = 0.4;
  const double diffusivity =
      plan.fronts.tail_diffusion / std::max(std::pow(resolution.scales.decay_rate_per_km, 2), 1e-12);
  const double typical_size = std::pow(scenario.geometry->size() / roots.finest_cell_count(), 1. / dimension);
  const double rate =
      3 * dimension * diffusivity * std::pow(resolution.degree + 0.5, 3.5) / (typical_size * typical_size);
  const double stages = std::clamp(std::sqrt(2 * resolution.step_days * rate), 3., 150.);
  result.megabytes = program_megabytes + bytes_per_node * result.nodes / 1e6;
  result.seconds = start_seconds + seconds_per_node_and_stage * result.nodes * stages * result.steps;
  return result;
}

}  // namespace plasmofront
