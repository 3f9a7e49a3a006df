// While it is rare, the resistant strain obeys linear equations. Let M(lambda) be the integral of I2
// exp(lambda x) at the start, P the part of it that feeds the growing mode, and K = sigma t + ln(P M). The
// saddle-point approximation of the solution at the distance r = K'(lambda) is
//
//   I2 = exp(K - lambda r) / sqrt(2 pi K''),   and in 2D further divided by sqrt(2 pi r / lambda).
//
// The front is where this equals the sensitive strain's I1. Behind it growth stops, which the leading edge
// feels as an absorbing wall. By the method of images a wall that lags a behind v* t leaves the factor 1 -
// exp(-a / (D lambda t)) at one decay length ahead of it. That turns the linear theory's delay of (dimension
// / 2) ln t into the known (dimension / 2 + 1) ln t. Nothing here is fitted to simulations.
#include "speed/front_schedule.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace plasmofront {
namespace {

/// The lambdas tried lie evenly up to three times lambda*.
constexpr int lambda_count = 240;
/// Beyond this distance the delay follows its logarithmic law.
constexpr double farthest_tabulated = 300;

/// A function of lambda with its first two derivatives.
struct Expansion {
  double value, slope, curvature;
};

template <class Function>
Expansion expand(const Function& function, double lambda, double step) {
  const double here = function(lambda);
  const double above = function(lambda + step);
  const double below = function(lambda - step);
  return {here, (above - below) / (2 * step), (above - 2 * here + below) / (step * step)};
}

struct Mode {
  double lambda;
  Expansion growth;
  /// ln(P M / the I2 at which the front stands)
  Expansion amplitude;
};

struct SaddlePoint {
  /// km
  double distance;
  /// Positive behind the front.
  double log_excess;
};

SaddlePoint saddle_point(const Mode& mode, const Invasion& front, int dimension, double days) {
  const double lambda = mode.lambda;
  const double r = mode.growth.slope * days + mode.amplitude.slope;
  double variance =
      2 * M_PI *
      std::max(mode.growth.curvature * days + mode.amplitude.curvature, mode.growth.curvature * days);
  if (dimension == 2) variance *= 2 * M_PI * std::max(r, mode.growth.slope * days) / lambda;
  const double lag = 1 + front.decay_rate * std::max(front.speed * days - r, 0.0);
  const double unabsorbed = -std::expm1(-lag / (front.edge_diffusion * lambda * lambda * days));
  return {r, mode.growth.value * days + mode.amplitude.value - lambda * r +
                 std::log(unabsorbed / std::sqrt(variance))};
}

/// In km; empty until the front has formed.
std::optional<double> front_position(const std::vector<Mode>& modes, const Invasion& front, int dimension,
                                     double days) {
  const auto at = [&](const Mode& mode) { return saddle_point(mode, front, dimension, days); };
  const auto ahead = std::partition_point(modes.begin(), modes.end(),
                                          [&](const Mode& mode) { return at(mode).log_excess > 0; });
  if (ahead == modes.begin()) return std::nullopt;
  const SaddlePoint inner = at(*(ahead - 1));
  if (ahead == modes.end()) return inner.distance;
  const SaddlePoint outer = at(*ahead);
  return inner.distance +
         (outer.distance - inner.distance) * inner.log_excess / (inner.log_excess - outer.log_excess);
}

/// The I2 of the linear solution at which the resistant share is a half, or I2 half its equilibrium.
double front_level(const Rates& rates) {
  const double sensitive = equilibrium(rates, Strain::sensitive).humans_sensitive;
  return sensitive > 0 ? sensitive : equilibrium(rates, Strain::resistant).humans_resistant;
}

}  // namespace

template <class Transform>
FrontSchedule::FrontSchedule(const Rates& rates, int dimension, const Transform& log_transform)
    : dimension_(dimension) {
  const Invasion front = invasion(rates);
  const double level = front_level(rates);
  if (!front.spreads || !(level > 0)) return;
  const auto sigma = [&](double lambda) { return growth_rate(rates, Strain::resistant, lambda); };
  const auto log_amplitude = [&](double lambda) {
    // P follows from the eigenvectors, with (sigma + b)(sigma + b' - d lambda^2) = b b' (1 + z).
    const double coupling = rates.resistant.removal * rates.resistant.mosquito_death * (1 + front.advantage);
    const double humans = sigma(lambda) + rates.resistant.removal;
    return log_transform(lambda) - std::log((1 + humans * humans / coupling) * level);
  };
  std::vector<Mode> modes;
  const double step = 3 * front.decay_rate / lambda_count;
  for (int index = 0; index < lambda_count; ++index) {
    const double lambda = (index + 0.5) * step;
    modes.push_back({lambda, expand(sigma, lambda, step / 8), expand(log_amplitude, lambda, step / 8)});
  }

  const double days_per_unit = 1 / (front.decay_rate * front.speed);
  double time = 0.01;
  for (int count = 0; count < 2000 && distances_.back() < farthest_tabulated; ++count, time *= 1.01) {
    const double distance =
        front_position(modes, front, dimension, time * days_per_unit).value_or(0) * front.decay_rate;
    if (distance > distances_.back()) {
      distances_.push_back(distance);
      times_.push_back(time);
      time *= distances_.size() > 10 ? 1.06 : 1;
    } else if (distances_.size() == 1) {
      times_.front() = time;
    }
  }
}

FrontSchedule FrontSchedule::from_step(const Rates& rates) {
  const double behind = equilibrium(rates, Strain::resistant).humans_resistant;
  FrontSchedule schedule(rates, 1, [&](double lambda) { return std::log(behind / lambda); });
  schedule.times_.front() = 0;
  return schedule;
}

FrontSchedule FrontSchedule::from_introduction(const Rates& rates, int dimension, double radius,
                                               double log_fraction) {
  const Proportions before = equilibrium(rates, Strain::sensitive);
  const double non_immune = 1 - before.immune_uninfected - before.immune_infected;
  // Summed across x = radius cos(angle), the bump (1 - r^2 / radius^2)^2 is sin^4 in 1D and 16/15 radius
  // sin^5 in 2D.
  constexpr int angles = 48;
  std::vector<std::pair<double, double>> slices;
  for (int index = 0; index < angles; ++index) {
    const double angle = (index + 0.5) * M_PI / angles;
    const double across = dimension == 2 ? 16.0 / 15 * radius * std::sin(angle) : 1;
    slices.emplace_back(radius * std::cos(angle),
                        non_immune * across * std::pow(std::sin(angle), 5) * radius * M_PI / angles);
  }
  return {rates, dimension, [&](double lambda) {
            const double edge = slices.front().first;
            double sum = 0;
            for (const auto& [x, amount] : slices) sum += amount * std::exp(lambda * (x - edge));
            return log_fraction + lambda * edge + std::log(sum);
          }};
}

double FrontSchedule::time_at(double distance) const {
  const double last = distances_.back();
  if (distance >= last) {
    return times_.back() + distance - last + (dimension_ / 2.0 + 1) * std::log((1 + distance) / (1 + last));
  }
  const std::size_t after =
      std::upper_bound(distances_.begin(), distances_.end(), distance) - distances_.begin();
  const double fraction = (distance - distances_[after - 1]) / (distances_[after] - distances_[after - 1]);
  return times_[after - 1] + fraction * (times_[after] - times_[after - 1]);
}

}  // namespace plasmofront
