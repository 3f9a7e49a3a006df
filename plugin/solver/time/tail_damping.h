// How many stages, and how much damping, the explicit scheme needs to carry a steep tail.
//
// On a tail like exp(-lambda x), the mesh's fast modes have complex rates, and larger ones than on flat
// ground. A step that is stable but amplifies those lets ripples outrun the tail, and clipping turns them
// into infections.
#pragma once

#include <vector>

#include "solver/basis.h"

namespace plasmofront {

struct Damping {
  /// T_s(w0) is the hyperbolic cosine of this.
  double strength;
  int least_stages;
};

/// The choices that amplify no mode. `steepness` is lambda h, and `tail_diffusion` is d lambda^2 dt.
std::vector<Damping> safe_dampings(const Basis& basis, int dimension, double steepness,
                                   double tail_diffusion);

}  // namespace plasmofront
