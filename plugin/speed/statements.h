// What the analytic results mean, in plain sentences.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "speed/cycle.h"

namespace plasmofront {

/// The main results for one place.
struct Figures {
  explicit Figures(const Cycle& cycle);

  double sensitive_reproduction;
  double resistant_reproduction;
  SeasonalInvasion invasion;
  std::optional<double> threshold;
  Regime regime;
  /// Whether treatment favours the resistant strain, as it does unless the drug slows recovery.
  bool treatment_selects;
};

/// The regime, and what f* says.
std::vector<std::string> regime_statements(const Figures& figures);

/// What the figures of a scenario are, and are not, if its coefficients vary. `year` is the one they hold
/// for.
std::vector<std::string> scope_statements(const Scenario& scenario, double year);

}  // namespace plasmofront
