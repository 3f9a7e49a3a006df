// Files with one number for each output time, kept whole and single through resuming and branching.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "input/registry.h"
#include "plasmofront/state.h"

namespace plasmofront {

/// "STEM_0012"
std::string numbered_name(const std::string& stem, int number);

/// The files in the folder that are named STEM_NUMBER.ANYTHING, by number.
std::multimap<int, std::filesystem::path> numbered_files(const std::filesystem::path& folder,
                                                         const std::string& stem);

class Series {
 public:
  /// `stems` are relative to the output folder, as in "frames/map".
  Series(const Surroundings& surroundings, std::vector<std::filesystem::path> stems);

  /// The first call drops the files from after the checkpoint, and in a branch takes over those from before
  /// it. All ranks call it together.
  void settle(const State& state);
  /// Records an output time, and returns its number.
  int add(double year);
  /// The year of each number so far.
  const std::map<int, double>& years() const { return years_; }

  std::string save() const;
  void restore(const std::string& saved);

 private:
  int next_number(double year) const;

  std::filesystem::path directory_;
  const RunContext& run_;
  double start_year_;
  std::vector<std::filesystem::path> stems_;
  std::map<int, double> years_;
  bool settled_ = false;
};

}  // namespace plasmofront
