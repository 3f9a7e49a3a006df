// All that `plasmofront speed` does once the scenario is loaded.
#pragma once

#include <string>

#include "scenario/scenario.h"
#include "speed/speed_question.h"

namespace plasmofront {

/// Writes the files of a sweep, and returns the text to print.
std::string speed_answer(const Scenario& scenario, const SpeedQuestion& question);

}  // namespace plasmofront
