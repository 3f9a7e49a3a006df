// Looking at a run's results: the commands `view` and `movie`.
#pragma once

#include <filesystem>
#include <string>

namespace plasmofront {

/// Replaces this process by ParaView, with the fields open and the view of a built-in pipeline set up.
[[noreturn]] void open_in_paraview(const std::filesystem::path& directory, const std::string& pipeline);

struct MovieRequest {
  std::filesystem::path directory;
  /// Empty for the first that has frames.
  std::string pipeline;
  /// An .mp4 or .gif file; empty for PIPELINE.mp4 in the directory.
  std::filesystem::path file;
  double frames_per_second = 6;
  /// Pixels; 0 for that of the frames.
  int width = 0;
  bool overwrite = false;
};

/// Returns the file that it wrote.
std::filesystem::path make_movie(const MovieRequest& request);

}  // namespace plasmofront
