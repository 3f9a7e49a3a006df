// Chebyshev polynomials just above 1, from which the explicit scheme and its sub-steps are built.
#pragma once

#include <cmath>

namespace plasmofront {

/// The polynomials T_j at w0 = cosh(angle), for which T_j(w0) = cosh(j angle).
struct Chebyshev {
  double angle;

  double w0() const { return std::cosh(angle); }
  double value(int j) const { return std::cosh(j * angle); }
  double slope(int j) const { return j * std::sinh(j * angle) / std::sinh(angle); }
  double curvature(int j) const {
    return (1. * j * j * value(j) - w0() * slope(j)) / std::pow(std::sinh(angle), 2);
  }

  /// Y_j = T_j(w0 + w1 z) / T_j(w0) obeys Y_j = (current + slope w1 z) Y_(j-1) + older Y_(j-2).
  struct Recurrence {
    double current;
    double older;
    double slope;
  };
  Recurrence recurrence(int j) const {
    if (j == 1) return {1, 0, 1 / w0()};
    const double ratio = value(j - 1) / value(j);
    // The weights sum to exactly 1, so that an equilibrium does not drift.
    const double current = 2 * w0() * ratio;
    return {current, 1 - current, 2 * ratio};
  }
};

}  // namespace plasmofront
