// How long a front takes to go a given distance from its source, logarithmic delay included.
#pragma once

#include <vector>

#include "plasmofront/model.h"

namespace plasmofront {

/// Distances are in units of 1 / lambda*, and times in units of 1 / (lambda* v*), so that a front which had
/// no delay would take the time p to go the distance p.
class FrontSchedule {
 public:
  /// From a step, behind which the resistant strain is at its equilibrium.
  static FrontSchedule from_step(const Rates& rates);
  /// From an introduction of `radius` km. `log_fraction` is the logarithm of the fraction infected at its
  /// centre.
  static FrontSchedule from_introduction(const Rates& rates, int dimension, double radius,
                                         double log_fraction);

  double time_at(double distance) const;

 private:
  /// `log_transform` gives ln of the integral of I2 exp(lambda x) at the start.
  template <class Transform>
  FrontSchedule(const Rates& rates, int dimension, const Transform& log_transform);

  int dimension_;
  /// The first distance is zero.
  std::vector<double> distances_{0};
  std::vector<double> times_{0};
};

}  // namespace plasmofront
