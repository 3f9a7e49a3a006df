// The parameters of `subsection Output` and `subsection Checkpoint`.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "input/parameters.h"

namespace plasmofront {

struct RunSettings {
  std::filesystem::path directory;
  double output_interval = 1;
  bool write_fields = true;
  /// The names of all output plugins of the run, in the order in which they are called.
  std::vector<std::string> outputs;
  std::optional<double> checkpoint_interval;
  int checkpoints_kept = 2;

  static void declare(Parameters& parameters);
  static RunSettings read(const Parameters& parameters, Problems& problems);
};

}  // namespace plasmofront
