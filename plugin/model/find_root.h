// The root of a function of one variable, within a bracket.
#pragma once

#include <cmath>
#include <optional>

namespace plasmofront {

/// A root between `low` and `high` to within `tolerance`; empty if the function has one sign at both.
/// This is false position, in which the value at an end that stays put is halved, so that both ends close in.
template <class Function>
std::optional<double> find_root(const Function& function, double low, double high, double tolerance) {
  double kept = low;
  double latest = high;
  double at_kept = function(kept);
  double at_latest = function(latest);
  if (at_kept == 0) return kept;
  if (at_latest != 0 && (at_kept > 0) == (at_latest > 0)) return std::nullopt;
  for (int step = 1; step < 400 && at_latest != 0 && std::abs(latest - kept) > tolerance; ++step) {
    double next = latest - at_latest * (latest - kept) / (at_latest - at_kept);
    const bool is_slow = step > 12 && step % 2 == 0;
    if (is_slow || !((next - kept) * (latest - next) >= 0)) next = (kept + latest) / 2;
    // Stepping just past the root closes the bracket.
    if (std::abs(next - latest) < tolerance / 2) next = latest + std::copysign(tolerance / 2, kept - latest);
    const double at_next = function(next);
    if ((at_next > 0) == (at_latest > 0)) {
      at_kept /= 2;
    } else {
      kept = latest;
      at_kept = at_latest;
    }
    latest = next;
    at_latest = at_next;
  }
  if (at_latest == 0 || !std::isfinite(at_latest - at_kept)) return latest;
  return latest - at_latest * (latest - kept) / (at_latest - at_kept);
}

/// The root of an increasing function, sought outwards from `guess` as far as `reach` on each side.
template <class Function>
std::optional<double> find_root_near(const Function& increasing, double guess, double reach,
                                     double tolerance) {
  const double direction = increasing(guess) > 0 ? -1 : 1;
  double near = guess;
  for (double step = 0.125; std::abs(near - guess) < reach; step *= 2) {
    const double far = near + direction * step;
    if (direction * increasing(far) >= 0) return find_root(increasing, near, far, tolerance);
    near = far;
  }
  return std::nullopt;
}

}  // namespace plasmofront
