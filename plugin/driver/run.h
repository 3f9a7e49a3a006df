// `plasmofront run`
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace plasmofront {

struct RunRequest {
  std::filesystem::path file;
  std::vector<std::string> overrides;
  bool overwrite = false;
  bool resume = false;
  std::filesystem::path branch_from;
};

/// Starts and ends MPI, prints any error, and returns the exit status.
int run(const RunRequest& request);

}  // namespace plasmofront
