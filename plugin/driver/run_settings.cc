#include "driver/run_settings.h"

#include <algorithm>

#include "input/names.h"
#include "input/registry.h"
#include "output/fields/catalyst_settings.h"

namespace plasmofront {
namespace {

std::string registered_name(const std::string& name, const std::string& origin) {
  std::vector<std::string> names;
  for (const auto& entry : plugins<Output>()) {
    if (fold_name(entry.name) == fold_name(name)) return entry.name;
    names.push_back(entry.name);
  }
  throw InputError(origin + ": there is no output named '" + name + "'." + suggestion(name, names) + " " +
                   available_plugins());
}

std::vector<std::string> output_names(const Parameters& parameters, bool write_fields) {
  std::vector<std::string> names{"front", "sites", "regions"};
  if (write_fields) names.insert(names.end(), {"profile", "gis", "fields"});
  if (catalyst_is_wanted(parameters)) names.emplace_back("catalyst");
  const std::vector<std::string> last{"mesh log", "summary", "report"};
  for (const auto& written : parameters.list("Output/Plugins")) {
    const auto name = registered_name(written, parameters.origin("Output/Plugins"));
    if (std::count(names.begin(), names.end(), name) + std::count(last.begin(), last.end(), name) == 0)
      names.push_back(name);
  }
  names.insert(names.end(), last.begin(), last.end());
  return names;
}

}  // namespace

void RunSettings::declare(Parameters& parameters) {
  parameters.declare(
      "Output",
      {{"Directory", "output", "", "The folder for the results. `--output` overrides it."},
       {"Interval", "1", "years", "The time between outputs."},
       {"Write fields", "true", "", "Whether to write the files for ParaView and a GIS, and the 1D profile."},
       {"Plugins", "", "", "The names of more outputs, separated by commas."}});
  parameters.declare(
      "Checkpoint",
      {{"Interval", "automatic", "years",
        "The simulated time between checkpoints. `automatic` writes one every five minutes. One is also "
        "written at the end, and on SIGINT or SIGTERM."},
       {"Keep", "2", "", "How many of the newest checkpoints are kept. It is at least 2."}});
}

RunSettings RunSettings::read(const Parameters& parameters, Problems& problems) {
  RunSettings settings;
  problems.attempt([&] { settings.directory = parameters.folder("Output/Directory"); });
  problems.attempt([&] { settings.output_interval = parameters.number("Output/Interval", {1e-4, 1e6}); });
  problems.attempt([&] { settings.write_fields = parameters.flag("Output/Write fields"); });
  problems.attempt([&] { settings.outputs = output_names(parameters, settings.write_fields); });
  problems.attempt([&] {
    if (!parameters.is_automatic("Checkpoint/Interval"))
      settings.checkpoint_interval = parameters.number("Checkpoint/Interval", Range::positive());
  });
  problems.attempt([&] { settings.checkpoints_kept = parameters.integer("Checkpoint/Keep", {2, 1e6}); });
  return settings;
}

}  // namespace plasmofront
