// The plugins that are known by name, and the loading of more from shared libraries.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "input/parameters.h"
#include "plasmofront/plugin.h"

namespace plasmofront {

class Geometry;
struct Scenario;
struct RunContext;

/// What built-in plugins reach through Settings::surroundings(). A member is null before its stage exists.
struct Surroundings {
  const Parameters* parameters = nullptr;
  Messages* messages = nullptr;
  std::vector<std::string> region_names;
  /// For a coefficient source: the path of the parameter that it gives, and the text after its name.
  std::string parameter_path;
  std::string argument;
  const Geometry* geometry = nullptr;
  /// For a coefficient source: the values that the parameter may take, and the years of the run.
  Range range;
  double start_year = 0;
  double end_year = 0;
  /// For criteria and outputs.
  const Scenario* scenario = nullptr;
  /// For outputs.
  std::filesystem::path output_directory;
  RunContext* run = nullptr;
};

/// Loads what `Plugins/Libraries` names among the assignments.
void load_plugin_libraries(const std::vector<Assignment>& assignments, Problems& problems);

/// Declares `Plugins/Libraries`, and each plugin's parameters in `Refinement/NAME`, `Coefficients/NAME` or
/// `Output/NAME`.
void declare_plugin_parameters(Parameters& parameters);

/// Sorted by name. Kind is Criterion, CoefficientSource or Output.
template <class Kind>
const std::vector<PluginEntry<Kind>>& plugins();

/// A sentence for each kind that names its plugins.
std::string available_plugins();

/// The names that were offered again since the last call, and so were not registered.
std::vector<std::string> take_name_clashes();

/// An unknown name is an InputError that starts with `origin` and lists what is available.
template <class Kind>
std::unique_ptr<Kind> make_plugin(const std::string& name, const std::string& origin,
                                  const Surroundings& surroundings);

}  // namespace plasmofront
