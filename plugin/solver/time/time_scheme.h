// Advances the equations on one grid by one step.
#pragma once

#include <memory>

#include "solver/equations.h"
#include "solver/time/tail_damping.h"

namespace plasmofront {

class TimeScheme {
 public:
  virtual ~TimeScheme() = default;

  /// Sets `next`, which is as long as `unknowns`, except for its hanging nodes. Returns how many times it
  /// evaluated the equations. All ranks call this together.
  virtual int step(double days, Numbers& unknowns, Numbers& next) = 0;
};

/// What a scheme must know of the fastest and steepest tail that it will carry.
struct TailRates {
  /// sigma, per day.
  double growth = 0;
  /// If there are none, the strongest damping is used.
  std::vector<Damping> dampings;
};

/// Damped Runge-Kutta-Chebyshev steps of second order, with the stiffest cells sub-stepped.
/// `usual_days` is the step for which it is tuned.
std::unique_ptr<TimeScheme> make_explicit_scheme(const Equations& equations, const TailRates& tail,
                                                 double usual_days);

/// Second-order steps that are implicit in the diffusion, solved by Trilinos.
std::unique_ptr<TimeScheme> make_implicit_scheme(const Equations& equations);

/// The work for a step of `days`, in evaluations of the equations on the whole mesh. All ranks call these
/// together, and get the same number however many they are.
double explicit_cost(const Equations& equations, const TailRates& tail, double days);
double implicit_cost(const Equations& equations, double days);

}  // namespace plasmofront
