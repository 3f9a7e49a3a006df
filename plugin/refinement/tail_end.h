// Where a strain's tail ends. A tail that runs on to coarse cells races ahead on them.
#pragma once

#include <vector>

#include "plasmofront/plugin.h"

namespace plasmofront {

struct Extremes {
  double least;
  double most;
};

/// Over a cell's nodes. `values` is scratch space.
Extremes extremes(const State& state, std::size_t cell, Field field, std::vector<double>& values);

/// Discs that reach `look_ahead` / lambda* beyond each cell in which a tail that matters ends.
std::vector<Criterion::Disc> zones_at_tail_ends(const State& state, double look_ahead);

}  // namespace plasmofront
