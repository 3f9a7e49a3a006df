#include "driver/inputs.h"

#include <fmt/format.h>

#include "driver/all_parameters.h"
#include "output/fields/catalyst_settings.h"

namespace plasmofront {

Inputs::Inputs(const std::vector<Assignment>& assignments, Problems& problems, Messages& messages,
               std::unique_ptr<Geometry> geometry)
    : parameters(all_parameters(assignments, problems)),
      scenario(load_scenario(parameters, problems, messages, std::move(geometry))),
      solver{DiscretizationSettings::read(parameters, problems),
             RefinementSettings::read(parameters, problems)},
      run(RunSettings::read(parameters, problems)) {
  surroundings.parameters = &parameters;
  surroundings.messages = &messages;
  surroundings.scenario = &scenario;
  surroundings.geometry = scenario.geometry.get();
  if (scenario.geometry) {
    for (const auto& region : scenario.geometry->regions()) surroundings.region_names.push_back(region.name);
    problems.attempt([&] { check_catalyst_parameters(parameters, scenario.geometry->dimension()); });
  }
  problems.attempt([&] {
    criterion = make_plugin<Criterion>(solver.refinement.criterion, parameters.origin("Refinement/Criterion"),
                                       surroundings);
  });
  constexpr double most_outputs = 1e5;
  const double outputs = (scenario.end_year - scenario.start_year) / run.output_interval;
  if (outputs > most_outputs)
    problems.add(fmt::format(
        "{}: this gives {:.0f} output times, and the limit is {:.0f}. Use a longer interval, or check "
        "Time/Start year and End year.",
        parameters.origin("Output/Interval"), outputs, most_outputs));
  problems.throw_if_any();
}

std::unique_ptr<Inputs> read_inputs(const std::filesystem::path& file,
                                    const std::vector<std::string>& overrides, Messages& messages) {
  Problems problems;
  return std::make_unique<Inputs>(read_assignments(file, overrides, problems, messages), problems, messages);
}

}  // namespace plasmofront
