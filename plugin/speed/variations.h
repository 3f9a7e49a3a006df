// How v* and f* respond when parameters are varied: sweeps, elasticities, the inverse question and
// uncertainty.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "speed/cycle.h"

namespace plasmofront {

/// A stretch of one parameter's values.
struct Span {
  /// An index of model_parameter_table().
  std::size_t parameter = 0;
  double low = 0;
  double high = 0;
  bool is_logarithmic = false;
  /// For a sweep, the number of values.
  std::size_t count = 0;

  /// From `low` at 0 to `high` at 1.
  double at(double fraction) const;
  double value(std::size_t index) const {
    return at(static_cast<double>(index) / static_cast<double>(count - 1));
  }
};

struct SweepRow {
  /// One for each axis.
  std::vector<double> values;
  double sensitive_reproduction = 0;
  double resistant_reproduction = 0;
  Invasion front;
  std::optional<double> threshold;
};

/// The first axis varies fastest.
std::vector<SweepRow> sweep(Cycle cycle, const std::vector<Span>& axes);

/// Of each entry of model_parameter_table(). A parameter with seasons is scaled through the whole year.
struct Elasticities {
  std::optional<std::vector<double>> speed;
  std::optional<std::vector<double>> threshold;
};

Elasticities elasticities(const Cycle& cycle);

/// The largest constant treated fraction at which v* is at most `speed` km/day, if there is one.
std::optional<double> largest_treated_fraction(Cycle cycle, double speed);

/// The median and the central 95% of a sample.
struct Interval {
  double lower = 0;
  double median = 0;
  double upper = 0;
};

struct Uncertainty {
  double chance_of_spread = 0;
  /// km/day. The first counts a set that does not spread as zero.
  Interval speed;
  std::optional<Interval> speed_if_spreading;
  double chance_of_threshold = 0;
  /// Among the sets that have one.
  std::optional<Interval> threshold;
};

/// Draws each parameter independently and evenly from its span. A seed gives the same result on any machine.
Uncertainty uncertainty(Cycle cycle, const std::vector<Span>& spans, std::size_t samples, std::uint64_t seed);

}  // namespace plasmofront
