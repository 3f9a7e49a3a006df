#include "output/fields/catalyst_settings.h"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#include "input/names.h"
#include "input/resources.h"

namespace plasmofront {
namespace {

const std::string scripts_path = "Catalyst/Scripts";

CatalystScript built_in_script(const std::string& name, bool renders) {
  return {name, data_directory() / "visualization" / "pipelines" / ("plasmofront_" + name + ".py"), true,
          renders};
}

bool speaks_of_view(const std::filesystem::path& file) {
  if (file.extension() != ".py") return true;
  std::ifstream stream(file);
  for (std::string line; std::getline(stream, line);) {
    line = line.substr(0, line.find('#'));
    for (const char* word : {"View", "Render", "Show(", "Screenshot"})
      if (line.find(word) != std::string::npos) return true;
  }
  return false;
}

CatalystScript find_script(const Parameters& parameters, const std::string& name, int dimension) {
  if (name.find_first_of("./") != std::string::npos) {
    const auto file = std::filesystem::absolute(parameters.file(scripts_path, name));
    if (file.extension() != ".py" && file.extension() != ".zip")
      throw InputError(
          fmt::format("{}: '{}' is not a Catalyst script. Give a .py or .zip file, such as ParaView writes "
                      "with File > Save Catalyst State.",
                      parameters.origin(scripts_path), name));
    return {name, file, false, speaks_of_view(file)};
  }

  const std::vector<std::string> built_in{"map", "mesh", "arrival", "profile", "front"};
  const auto folded = fold_name(name);
  if (std::find(built_in.begin(), built_in.end(), folded) == built_in.end())
    throw InputError(fmt::format("{}: there is no pipeline '{}'.{} Give {}, or the path of a .py file.",
                                 parameters.origin(scripts_path), name, suggestion(name, built_in),
                                 fmt::join(built_in, ", ")));
  if (folded == "profile" && dimension != 1)
    throw InputError(fmt::format("{}: 'profile' draws the wave of a 1D run, and this run is 2D. Use 'map'.",
                                 parameters.origin(scripts_path)));
  return built_in_script(folded, folded == "map" || folded == "mesh" || folded == "arrival");
}

}  // namespace

void declare_catalyst_parameters(Parameters& parameters) {
  parameters.declare(
      "Catalyst",
      {{"Scripts", "", "",
        "What ParaView Catalyst does at every output time, separated by commas: the built-in pipelines map, "
        "mesh, arrival, profile and front, or the paths of Catalyst scripts. A script is a Python program, "
        "so "
        "run only those that you trust."},
       {"Picture width", "1200", "pixels", "The width of the built-in pipelines' pictures."},
       {"Live", "false", "",
        "Whether to show the run in a ParaView that listens on this machine (Catalyst > Connect)."},
       {"Live port", "22222", "", "The port on which that ParaView listens."}});
}

bool catalyst_is_wanted(const Parameters& parameters) {
  return !parameters.list(scripts_path).empty() || parameters.flag("Catalyst/Live");
}

CatalystSettings read_catalyst_settings(const Parameters& parameters, int dimension) {
  CatalystSettings settings;
  Problems problems;
  for (const auto& name : parameters.list(scripts_path)) {
    if (name.empty()) continue;
    problems.attempt([&] {
      const auto script = find_script(parameters, name, dimension);
      const auto same = [&](const CatalystScript& other) { return other.file == script.file; };
      if (std::none_of(settings.scripts.begin(), settings.scripts.end(), same))
        settings.scripts.push_back(script);
    });
  }
  problems.attempt([&] {
    settings.picture_width = parameters.integer("Catalyst/Picture width", {400, 4000});
  });
  problems.attempt([&] { settings.live = parameters.flag("Catalyst/Live"); });
  problems.attempt([&] { settings.live_port = parameters.integer("Catalyst/Live port", {1, 65535}); });
  problems.throw_if_any();
  return settings;
}

void check_catalyst_parameters(const Parameters& parameters, int dimension) {
  read_catalyst_settings(parameters, dimension);
}

CatalystScript live_script() { return built_in_script("live", false); }

std::filesystem::path catalyst_module_file() { return module_directory() / "libplasmofront_catalyst.so"; }

bool catalyst_is_available() {
  std::error_code ignored;
  return std::filesystem::exists(catalyst_module_file(), ignored);
}

}  // namespace plasmofront
