#include "driver/continuation.h"

#include <fmt/format.h>

#include "solver/solver.h"

namespace plasmofront {
namespace {

void refuse_if_incompatible(const Checkpoint& checkpoint, const Scenario& scenario) {
  const auto refuse = [&](const std::string& reason) {
    throw InputError(fmt::format("Cannot go on from {}: {}", checkpoint.folder.string(), reason));
  };
  const double year = checkpoint.snapshot.year;
  if (scenario.geometry->fingerprint() != checkpoint.legs.back().past.geometry)
    refuse(
        "the geometry is not the one it was made with. Restore subsection Geometry and its file, or start a "
        "new run.");
  if (!has_same_beginning(scenario, year, checkpoint.legs.back().past))
    refuse(
        fmt::format("Time/Start year, or the initial state up to the year {:.8g}, has changed. Restore it, "
                    "or start a new run.",
                    year));
  if (scenario.end_year < year - same_time)
    refuse(
        fmt::format("it is from the year {:.8g}, after Time/End year. Raise End year, or branch from an "
                    "earlier checkpoint.",
                    year));
}

/// A run drops the parts of the tails that its own future cannot need. If a new future does, the only way to
/// have them is to compute the past again.
Snapshot recompute(const Checkpoint& checkpoint, const Plan& new_plan, MPI_Comm communicator,
                   Stopwatch& stopwatch) {
  std::optional<Snapshot> snapshot;
  Messages ignored;
  for (const auto& leg : checkpoint.legs) {
    Problems problems;
    const Inputs inputs(parse_assignments(leg.parameters, "the checkpoint's parameters", checkpoint.folder,
                                          problems, ignored),
                        problems, ignored);
    if (!has_same_coefficients(inputs.scenario, leg.past))
      throw InputError(fmt::format(
          "Cannot compute the years before {} again: a table or raster that they used has been edited. "
          "Restore it, and give the new values a file of their own.",
          checkpoint.folder.string()));
    if (snapshot) snapshot->at_rest = false;
    Plan plan = continue_plan(inputs.scenario, inputs.solver, snapshot ? *snapshot : checkpoint.snapshot,
                              snapshot.has_value(), ignored);
    Resolution& resolution = plan.resolution;
    resolution.tails = {std::max(resolution.tails.depth, new_plan.resolution.tails.depth),
                        resolution.tails.sensitive || new_plan.resolution.tails.sensitive};
    resolution.scales.sensitive_tail_matters = resolution.tails.sensitive;
    resolution.cell_size = resolution.scales.cell_size =
        std::min(resolution.cell_size, new_plan.resolution.cell_size);
    resolution.step_days = std::min(resolution.step_days, new_plan.resolution.step_days);
    Solver solver({inputs.scenario, inputs.solver, *inputs.criterion, ignored, stopwatch, communicator}, plan,
                  snapshot ? &*snapshot : nullptr);
    while (solver.state().now < leg.until_year - same_time) solver.step(leg.until_year, [](const State&) {});
    snapshot = solver.snapshot();
  }
  return *snapshot;
}

}  // namespace

Plan plan_continuation(Checkpoint& checkpoint, const Inputs& inputs, bool is_branch, MPI_Comm communicator,
                       Messages& messages, Stopwatch& stopwatch) {
  const Scenario& scenario = inputs.scenario;
  Snapshot& snapshot = checkpoint.snapshot;
  refuse_if_incompatible(checkpoint, scenario);
  if (!is_branch && !has_same_coefficients(scenario, checkpoint.legs.back().past))
    throw InputError(
        fmt::format("Cannot resume from {}: subsection Model has changed for the years before {:.8g}. "
                    "Restore it or, to apply the "
                    "change from that year on, use --branch-from with a new --output folder.",
                    checkpoint.folder.string(), snapshot.year));
  if (!is_branch) checkpoint.legs.back().parameters = inputs.parameters.to_prm();

  Plan plan =
      continue_plan(scenario, inputs.solver, snapshot, is_branch || checkpoint.legs.size() > 1, messages);
  if (!snapshot.tails.include(plan.resolution.tails)) {
    messages.note(
        "What lies ahead depends on a part of the strains' tails that the checkpoint did not need to keep, "
        "so "
        "the years before it are computed again.");
    snapshot = recompute(checkpoint, plan, communicator, stopwatch);
  }
  if (is_branch) {
    messages.note(fmt::format("This branch's coefficients hold from the year {:.8g} on.", snapshot.year));
    snapshot.at_rest = false;
    checkpoint.legs.push_back({inputs.parameters.to_prm(), snapshot.year, {}});
  }
  return plan;
}

}  // namespace plasmofront
