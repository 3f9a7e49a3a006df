#include "driver/all_parameters.h"

#include "driver/run_settings.h"
#include "input/registry.h"
#include "output/fields/catalyst_settings.h"
#include "scenario/scenario.h"
#include "solver/settings.h"

namespace plasmofront {

Parameters all_parameters(const std::vector<Assignment>& assignments, Problems& problems) {
  load_plugin_libraries(assignments, problems);
  Parameters parameters;
  declare_scenario_parameters(parameters);
  DiscretizationSettings::declare(parameters);
  RefinementSettings::declare(parameters);
  RunSettings::declare(parameters);
  declare_catalyst_parameters(parameters);
  declare_plugin_parameters(parameters);
  parameters.assign(assignments, problems);
  return parameters;
}

}  // namespace plasmofront
