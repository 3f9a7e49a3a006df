// The results as they are printed when a run ends.
#pragma once

#include <string>
#include <vector>

#include "output/results.h"
#include "scenario/scenario.h"

namespace plasmofront {

/// When each site is reached, the measured speed beside v*, and the misfit.
std::vector<std::string> closing_lines_for(const Scenario& scenario, const Results& results);

}  // namespace plasmofront
