// A sweep as a table and as a picture.
#pragma once

#include <string>
#include <vector>

#include "speed/variations.h"

namespace plasmofront {

std::string sweep_csv(const std::vector<Span>& axes, const std::vector<SweepRow>& rows);

/// v* against the first parameter, with a curve for each of a few values of the second; or else a colour map.
std::string sweep_svg(const std::vector<Span>& axes, const std::vector<SweepRow>& rows);

}  // namespace plasmofront
