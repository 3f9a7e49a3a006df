#include "driver/inspect.h"

#include <fmt/format.h>

#include <iostream>

#include "driver/all_parameters.h"
#include "driver/console.h"
#include "driver/inputs.h"
#include "solver/plan.h"
#include "speed/speed_answer.h"

namespace plasmofront {
namespace {

void print_line(const std::string& line) { fmt::print("{}\n", line); }

template <class Kind>
void print_plugins(const std::string& title) {
  fmt::print("\n## {}\n\n| Name | What it does |\n|---|---|\n", title);
  for (const auto& entry : plugins<Kind>()) fmt::print("| `{}` | {} |\n", entry.name, entry.description);
}

}  // namespace

std::string describe(const Scenario& scenario, const Plan& plan) {
  const Geometry& geometry = *scenario.geometry;
  const std::size_t regions = geometry.regions().size();
  return fmt::format(
      "Domain: {:.{}f} {} in {} region{}, from the year {:.8g} to {:.8g}.\n"
      "Resolution: {} coarse cells, refined to {:.3g} km at degree {}; steps of up to {:.3g} days.",
      geometry.size(), geometry.size() < 100 ? 4 : 0, geometry.dimension() == 1 ? "km" : "km²", regions,
      regions == 1 ? "" : "s", scenario.start_year, scenario.end_year, plan.mesh.cells.size(),
      plan.resolution.cell_size, plan.resolution.degree, plan.resolution.step_days);
}

void check_input(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  Messages messages(print_line);
  const auto inputs = read_inputs(file, overrides, messages);
  const Plan plan = make_plan(inputs->scenario, inputs->solver, messages);
  refuse_if_too_costly(plan, inputs->scenario, inputs->solver);
  const Estimate cost = estimate(plan, inputs->scenario, inputs->solver);
  print_line(describe(inputs->scenario, plan));
  fmt::print(
      "Expected: up to about {:.0f} nodes, {:.0f} steps, {:.0f} MB of memory, and a time of about {} on one "
      "core, "
      "without pictures.\nNo problems found.\n",
      cost.nodes, cost.steps, cost.megabytes, duration_text(cost.seconds));
}

void save_mesh(const std::filesystem::path& file, const std::vector<std::string>& overrides,
               const std::filesystem::path& output, bool overwrite) {
  if (std::filesystem::exists(output) && !overwrite)
    throw InputError(output.string() + " exists. Choose another name, or replace it with --overwrite.");
  Messages messages(print_line);
  const auto inputs = read_inputs(file, overrides, messages);
  const Plan plan = make_plan(inputs->scenario, inputs->solver, messages);
  write_mesh(*inputs->scenario.geometry, plan.mesh, output);
  fmt::print("Wrote {} cells to {}\n", plan.mesh.cells.size(), output.string());
}

void print_parameter_reference(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  Problems problems;
  Messages ignored;
  const auto parameters = all_parameters(read_assignments(file, overrides, problems, ignored), problems);
  problems.throw_if_any();
  fmt::print("{}", parameters.reference());
  print_plugins<Criterion>("Refinement criteria");
  print_plugins<CoefficientSource>("Coefficient sources");
  print_plugins<Output>("Outputs");
}

void print_speed(const std::filesystem::path& file, const std::vector<std::string>& overrides,
                 const SpeedQuestion& question) {
  // Notes go to standard error, so that standard output is nothing but the answer.
  Messages messages([](const std::string& line) { std::cerr << line << '\n'; });
  Problems problems;
  const Parameters parameters =
      all_parameters(read_assignments(file, overrides, problems, messages), problems);
  const Scenario scenario = load_scenario(parameters, problems, messages);
  problems.throw_if_any();
  if (!(std::cout << speed_answer(scenario, question) << std::flush))
    throw RunError("cannot write to standard output.");
}

}  // namespace plasmofront
