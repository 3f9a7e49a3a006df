// All input of a run, read and checked.
#pragma once

#include <memory>
#include <vector>

#include "driver/run_settings.h"
#include "input/registry.h"
#include "scenario/scenario.h"
#include "solver/settings.h"

namespace plasmofront {

/// Plugins point into it, so it stays where it was made.
struct Inputs {
  /// Throws one InputError with all problems, those already in `problems` included. `geometry`, if given,
  /// takes the place of `subsection Geometry`.
  Inputs(const std::vector<Assignment>& assignments, Problems& problems, Messages& messages,
         std::unique_ptr<Geometry> geometry = nullptr);
  Inputs(const Inputs&) = delete;
  Inputs& operator=(const Inputs&) = delete;

  Parameters parameters;
  Scenario scenario;
  SolverSettings solver;
  RunSettings run;
  Surroundings surroundings;
  std::unique_ptr<Criterion> criterion;
};

/// A parameter file, if any, and the `--set` arguments.
std::unique_ptr<Inputs> read_inputs(const std::filesystem::path& file,
                                    const std::vector<std::string>& overrides, Messages& messages);

}  // namespace plasmofront
