// Scenarios from `--set` arguments.
#pragma once

#include <string>
#include <vector>

#include "scenario/scenario.h"

namespace plasmofront::test {

inline Scenario scenario_of(const std::vector<std::string>& settings) {
  Messages messages;
  Problems problems;
  Parameters parameters;
  declare_scenario_parameters(parameters);
  parameters.assign(read_assignments({}, settings, problems, messages), problems);
  Scenario scenario = load_scenario(parameters, problems, messages);
  problems.throw_if_any();
  return scenario;
}

}  // namespace plasmofront::test
