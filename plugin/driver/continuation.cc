#include "driver/continuation.h"

#include <fmt/format.h>

#include "solver/solver.h"

namespace plasmofront {
namespace {

namespace fs = std::filesystem;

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

/// The inputs of an earlier leg. If the project has been moved, its files are sought where the results went.
std::unique_ptr<const Inputs> inputs_of(const Leg& leg, const Checkpoint& checkpoint) {
  Messages ignored;
  Problems problems;
  const auto parse = [&](const std::string& text) {
    return parse_assignments(text, "the checkpoint's parameters", checkpoint.folder, problems, ignored);
  };
  fs::path former;
  for (const auto& assignment : parse(checkpoint.legs.back().parameters))
    if (assignment.path == "Output/Directory") former = assignment.value;
  fs::path present = fs::canonical(checkpoint.folder).parent_path().parent_path();
  while (former.has_relative_path() && former.filename() == present.filename()) {
    former = former.parent_path();
    present = present.parent_path();
  }
  auto assignments = parse(leg.parameters);
  for (auto& assignment : assignments) {
    const auto at = assignment.value.find(former.string() + "/");
    if (former.has_relative_path() && !fs::exists(former) && at != std::string::npos)
      assignment.value.replace(at, former.string().size(), present.string());
  }
  try {
    return std::make_unique<const Inputs>(assignments, problems, ignored);
  } catch (const InputError& error) {
    throw InputError(fmt::format(
        "Cannot compute the years before {} again. Put their input files back, or start a new run.\n{}",
        checkpoint.folder.string(), error.what()));
  }
}

/// A run drops the parts of the tails that its own future cannot need. If a new future does, the only way to
/// have them is to compute the past again.
Snapshot recompute(const Checkpoint& checkpoint, const Plan& new_plan, MPI_Comm communicator,
                   Stopwatch& stopwatch) {
  std::optional<Snapshot> snapshot;
  Messages ignored;
  for (const auto& leg : checkpoint.legs) {
    const auto leg_inputs = inputs_of(leg, checkpoint);
    const Inputs& inputs = *leg_inputs;
    if (!has_same_coefficients(inputs.scenario, leg.until_year, leg.past))
      throw InputError(fmt::format(
          "Cannot compute the years before {} again: a table or raster that they used has been edited. "
          "Restore it, and give the new values a file of their own.",
          checkpoint.folder.string()));
    if (snapshot) snapshot->at_rest = false;
    Plan plan = continue_plan(inputs.scenario, inputs.solver, snapshot ? *snapshot : checkpoint.snapshot,
                              snapshot.has_value(), ignored);
    Resolution& resolution = plan.resolution;
    resolution.tails.extend_to(new_plan.resolution.tails);
    resolution.scales.sensitive_tail_matters = resolution.tails.follows_sensitive();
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
  if (!is_branch && !has_same_coefficients(scenario, snapshot.year, checkpoint.legs.back().past))
    throw InputError(
        fmt::format("Cannot resume from {}: subsection Model has changed for the years before {:.8g}. "
                    "Restore it or, to apply the "
                    "change from that year on, use --branch-from with a new --output folder.",
                    checkpoint.folder.string(), snapshot.year));
  if (!is_branch) checkpoint.legs.back().parameters = inputs.parameters.to_prm();

  Plan plan =
      continue_plan(scenario, inputs.solver, snapshot, is_branch || checkpoint.legs.size() > 1, messages);
  if (!snapshot.tails.include(plan.resolution.tails.at(snapshot.year))) {
    messages.note(
        "What lies ahead depends on a part of the strains' tails that the checkpoint did not need to keep, "
        "so "
        "the years before it are computed again.");
    snapshot = recompute(checkpoint, plan, communicator, stopwatch);
  }
  if (is_branch) {
    snapshot.at_rest = false;
    checkpoint.legs.push_back({inputs.parameters.to_prm(), snapshot.year, {}});
  }
  return plan;
}

}  // namespace plasmofront
