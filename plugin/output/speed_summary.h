// One measured speed for a whole run.
#pragma once

#include <optional>
#include <vector>

#include "output/results.h"

namespace plasmofront {

/// Means in km per year, over the same years and the same stretch of front.
struct SpeedSummary {
  double from_year = 0;
  double to_year = 0;
  double measured = 0;
  double asymptotic = no_value;
  double finite_time = no_value;
};

/// Of the years in which there was a front and it last kept its direction: the final one on an interval, and
/// the later half elsewhere, since the last remnant of a front in a corner of a map is not typical.
std::optional<SpeedSummary> summarise_speed(const std::vector<FrontRecord>& records, bool on_interval);

}  // namespace plasmofront
