// `subsection Catalyst`. Nothing here loads ParaView.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "input/parameters.h"

namespace plasmofront {

struct CatalystScript {
  /// As the user wrote it.
  std::string name;
  std::filesystem::path file;
  bool is_built_in = false;
  /// For a user's script, whether its text speaks of a view.
  bool renders = true;
};

struct CatalystSettings {
  std::vector<CatalystScript> scripts;
  int picture_width = 0;
  bool live = false;
  int live_port = 0;
};

void declare_catalyst_parameters(Parameters& parameters);

/// Whether the run needs the output "catalyst".
bool catalyst_is_wanted(const Parameters& parameters);

/// Throws an InputError for an unknown pipeline, one that does not suit the dimension, or a missing script.
CatalystSettings read_catalyst_settings(const Parameters& parameters, int dimension);
void check_catalyst_parameters(const Parameters& parameters, int dimension);

/// The script behind `Catalyst/Live`.
CatalystScript live_script();

std::filesystem::path catalyst_module_file();
/// Whether the Catalyst module was built.
bool catalyst_is_available();

}  // namespace plasmofront
