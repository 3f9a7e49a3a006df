// Small helpers that the files of the analytic module share.
#pragma once

#include <cmath>

#include "plasmofront/model.h"

namespace plasmofront {

inline const StrainRates& rates_of(const Rates& rates, Strain strain) {
  return strain == Strain::sensitive ? rates.sensitive : rates.resistant;
}

inline Strain other_strain(Strain strain) {
  return strain == Strain::sensitive ? Strain::resistant : Strain::sensitive;
}

/// The root x >= 0 of square x^2 + linear x = constant, without cancellation. Needs square, constant >= 0.
inline double positive_root(double square, double linear, double constant) {
  const double root = std::sqrt(linear * linear + 4 * square * constant);
  if (linear > 0) return 2 * constant / (linear + root);
  return square > 0 ? (root - linear) / (2 * square) : 0;
}

}  // namespace plasmofront
