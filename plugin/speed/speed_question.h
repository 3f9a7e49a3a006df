// What `plasmofront speed` is asked.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace plasmofront {

/// The command's options, as typed. Empty text means that one was not given.
struct SpeedQuestion {
  bool as_json = false;
  bool elasticities = false;
  /// km/year
  std::string speed_limit;

  std::vector<std::string> sweeps;
  /// The plot goes beside it, with the ending .svg.
  std::filesystem::path sweep_table = "sweep.csv";
  bool overwrite = false;

  std::vector<std::string> ranges;
  std::string spread;
  std::string samples;
  std::string seed;
};

}  // namespace plasmofront
