// The speeds that theory gives for a measured front.
#pragma once

#include <vector>

#include "output/front_measure.h"
#include "scenario/scenario.h"
#include "speed/local_speed.h"

namespace plasmofront {

/// Speeds in km per year, each times its piece's length, summed.
struct SpeedSums {
  /// v*. Where the sensitive strain drives the front back, it is that strain's v*, negated.
  double asymptotic = 0;
  /// NaN for a front that retreats, or is too young for the formula.
  double finite_time = 0;
};

class FrontTheory {
 public:
  explicit FrontTheory(const Scenario& scenario) : scenario_(scenario), local_speed_(scenario) {}

  SpeedSums sum_over(const std::vector<FrontPiece>& pieces, double year);

 private:
  const Scenario& scenario_;
  LocalSpeed local_speed_;
};

}  // namespace plasmofront
