// Everything that the user's input says about what is simulated, read and checked.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "coefficients/coefficients.h"
#include "input/messages.h"
#include "input/parameters.h"
#include "mesh/geometry.h"

namespace plasmofront {

/// Points are in the plane and within the domain.
struct Site {
  std::string name;
  Point point;
};

struct Introduction {
  Point point;
  double year = 0;
  /// km on the ground
  double radius = 0;
  double fraction = 0;
};

struct InitialState {
  /// Set if the run starts from a step.
  std::optional<double> step_position;
  /// Sorted by year.
  std::vector<Introduction> introductions;
};

/// A measured resistant share.
struct Observation {
  /// An index of Scenario::sites.
  std::size_t site = 0;
  double year = 0;
  double share = 0;
};

struct Scenario {
  std::unique_ptr<Geometry> geometry;
  std::unique_ptr<Coefficients> coefficients;
  double start_year = 0;
  double end_year = 0;
  double extinction_threshold = 0;
  InitialState initial_state;
  std::vector<Site> sites;
  std::vector<Observation> observations;
};

/// Declares Geometry, Model, Initial state, Time, `Output/Sites` and `Output/Observations`.
void declare_scenario_parameters(Parameters& parameters);

/// Adds every problem that it can find to `problems`; the result is complete only if there were none.
/// `geometry`, if given, takes the place of `subsection Geometry`.
Scenario load_scenario(const Parameters& parameters, Problems& problems, Messages& messages,
                       std::unique_ptr<Geometry> geometry = nullptr);

}  // namespace plasmofront
