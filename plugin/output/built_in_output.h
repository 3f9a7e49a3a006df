// What the built-in outputs have in common: their surroundings, and the rules for resuming a run.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "input/registry.h"
#include "output/run_context.h"
#include "output/saved.h"
#include "plasmofront/plugin.h"
#include "scenario/scenario.h"

namespace plasmofront {

/// Two years that differ by less are the same moment.
constexpr double year_tolerance = 1e-9;
/// Enough to tell apart the steps of any run, and few enough to hide the round-off in a sum of intervals.
constexpr int year_digits = 12;

class BuiltInOutput : public Output {
 public:
  explicit BuiltInOutput(const Settings& settings);

  void observe(const State& state) final;
  void write(const State& state) final;
  std::string save(const State& state) final;
  void restore(const std::string& text) final;

 protected:
  /// As Output::observe().
  virtual void follow(const State& /*state*/) {}
  /// Measures the state at an output time, on all ranks.
  virtual void record(const State& /*state*/) {}
  /// Brings the files up to date, on the writing rank: after record(), and when a run resumes.
  virtual void update_files(const State& /*state*/) {}
  /// On all ranks.
  virtual void save_to(const State& /*state*/, Saved& /*saved*/) {}
  virtual void restore_from(const Saved& /*saved*/) {}

  /// How many of a checkpoint's output times an unbroken run would have too. A run that is extended loses the
  /// time of its former end, if that fell between two regular ones.
  std::size_t times_to_keep(const Saved& saved, const std::vector<double>& years) const;

  const Scenario& scenario_;
  const Geometry& geometry_;
  RunContext& run_;
  Results& results_;
  Messages& messages_;
  const std::filesystem::path directory_;

 private:
  bool just_resumed_ = false;
};

/// A CSV file that gains rows at each output time. A run's first update replaces whatever was there.
class SeriesFile {
 public:
  SeriesFile(std::filesystem::path file, std::string header)
      : file_(std::move(file)), header_(std::move(header)) {}

  /// `rows_at(time)` gives the lines of one of the `times` output times so far.
  void update(std::size_t times, const std::function<std::string(std::size_t)>& rows_at);

 private:
  std::filesystem::path file_;
  std::string header_;
  bool started_ = false;
  std::size_t times_written_ = 0;
};

/// The names of sites or regions.
template <class Named>
std::vector<std::string> names_of(const std::vector<Named>& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.push_back(item.name);
  return names;
}

}  // namespace plasmofront
