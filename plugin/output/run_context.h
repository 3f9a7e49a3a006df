// What the driver tells the built-in outputs about the run, and what they tell it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "output/results.h"

namespace plasmofront {

class PredictedArrival;

struct RunStatistics {
  int degree = 0;
  double cell_size_km = 0;
  double time_step_days = 0;
  /// "explicit" or "implicit", as last used.
  std::string time_scheme;
  int ranks = 1;
  std::uint64_t steps = 0;
  std::uint64_t remeshes = 0;
  /// Averaged over simulated time.
  double mean_nodes = 0;
  std::uint64_t most_nodes = 0;
  /// The nodes of a mesh with the finest cells everywhere.
  double uniform_nodes = 0;
  /// The km or km² on the ground that the mesh covers.
  double mesh_size = 0;
  /// Evaluations of the equations at a node, summed over ranks and stages.
  double node_updates = 0;
  double wall_seconds = 0;
  std::vector<std::pair<std::string, double>> phase_seconds;
};

struct RunContext {
  /// Current whenever Output::write() or Output::finish() is called.
  RunStatistics statistics;
  /// `Output/Write fields` and `Output/Interval`.
  bool write_fields = true;
  double output_interval = 1;
  /// The folder of the run whose checkpoint this run started from. It is another folder for a branch.
  std::filesystem::path resumed_from;
  /// The years in which a branch took new coefficients.
  std::vector<double> branch_years;
  /// Set while restoring: the former end of an extended run, if it is no regular output time.
  std::optional<double> dropped_year;
  /// An output that fails without spoiling the others says so here. The run goes on, and exits with status 1.
  std::vector<std::string> failures;
  /// Lines that the outputs want printed when the run ends.
  std::vector<std::string> closing_lines;

  /// Null until predicted_arrival_years() in output/prediction.h is first called.
  std::shared_ptr<const PredictedArrival> predicted_arrival;
  Results results;
};

}  // namespace plasmofront
