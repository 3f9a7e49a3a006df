// How a formula changes in time: when it jumps, and whether it repeats.
#pragma once

#include <vector>

#include "coefficients/expression.h"

namespace plasmofront {

/// An instant at which a comparison, floor, mod or the like switches.
struct Switch {
  /// The round number that the formula's writer meant, if there is one within round-off.
  double year = 0;
  /// The last and first years, as doubles, that give the old and the new result.
  double before = 0;
  double after = 0;
  bool changes_value = true;
};

/// The switches in [from, to], sorted. An InputError, without an origin, if there are too many.
std::vector<Switch> find_switches(const Expression& formula, const std::vector<Place>& probes, double from,
                                  double to);

/// Whether it has a step that travels, as `x < 10 * year` does, and so no jump years common to all places.
bool has_moving_step(const Expression& formula);

/// Whether f(t + period) = f(t) wherever both times are in [from, to].
bool repeats(const Expression& formula, const std::vector<Place>& probes, const std::vector<Switch>& switches,
             double period, double from, double to);

}  // namespace plasmofront
