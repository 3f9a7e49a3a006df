// What a scenario says about the years up to a checkpoint: enough to tell whether another one says the same.
#pragma once

#include <string>
#include <vector>

#include "scenario/scenario.h"

namespace plasmofront {

struct Past {
  std::string geometry;
  /// The start year, the step, and the introductions so far.
  std::vector<double> beginning;
  /// The coefficients at these places and years, condensed.
  std::vector<Place> places;
  std::vector<double> years;
  std::vector<double> coefficients;
  /// The coefficients' jumps so far. A short change could fall between the samples.
  std::vector<double> jump_years;
  bool has_jump_years = false;
};

Past past_of(const Scenario& scenario, double year);

bool has_same_beginning(const Scenario& scenario, double year, const Past& past);
bool has_same_coefficients(const Scenario& scenario, double year, const Past& past);

}  // namespace plasmofront
