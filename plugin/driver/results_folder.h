// Takes a folder for one run's results, without harming another run's or the user's own files.
#pragma once

#include <filesystem>
#include <string>

namespace plasmofront {

class ResultsFolder {
 public:
  /// What to do with results that are there.
  enum class Existing { refuse, remove, keep };

  /// Throws an InputError if the folder cannot be used. No other run can take it while this object lives.
  explicit ResultsFolder(std::filesystem::path folder);
  ~ResultsFolder();
  ResultsFolder(const ResultsFolder&) = delete;
  ResultsFolder& operator=(const ResultsFolder&) = delete;

  /// Throws an InputError if prepare() would harm something.
  void check(Existing existing) const;
  void prepare(Existing existing) const;
  /// Throws an InputError if the folder holds the complete results of other parameters.
  void refuse_to_replace_finished(const std::string& parameters) const;
  /// Removes the files that a run writes at its end, since going on outdates them.
  void remove_final_files() const;

  static constexpr const char* checkpoints = "checkpoints";

 private:
  std::filesystem::path folder_;
  int descriptor_ = -1;
};

}  // namespace plasmofront
