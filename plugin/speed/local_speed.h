// The speed v* that the coefficients at a place give, for many places at once.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "scenario/scenario.h"

namespace plasmofront {

/// Keep one object through a run: it remembers its Floquet solutions. The scenario must outlive it.
class LocalSpeed {
 public:
  explicit LocalSpeed(const Scenario& scenario) : scenario_(&scenario) {}

  /// How resistance invades each place. With seasons this is the Floquet result for the cycle of that
  /// year; otherwise it is that of the moment.
  std::vector<Invasion> at(const std::vector<Place>& places, double year);

 private:
  /// The Floquet result at one place, and the closed form for that place's yearly means.
  struct Solution {
    Invasion seasonal;
    Invasion of_means;
  };

  std::vector<Invasion> seasonal(const std::vector<Place>& places, double year);

  const Scenario* scenario_;
  /// By a hash of the rounded coefficients.
  std::map<std::uint64_t, Solution> solutions_;
};

}  // namespace plasmofront
