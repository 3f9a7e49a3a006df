// The speed of a pulled front, from the dispersion relation of its leading edge.
//
// With y = b / b' and K = y (1 + z), a small amount of the invader that falls off like exp(-lambda x) grows
// at the rate sigma = b' w, where L(w) = w + 1 - K / (w + y) equals d lambda^2 / b'.
#include <algorithm>
#include <cmath>

#include "model/rates.h"

namespace plasmofront {
namespace {

double advantage(const Rates& rates, Strain invader) {
  return reproduction_number(rates, invader) /
             std::max(reproduction_number(rates, other_strain(invader)), 1.0) -
         1;
}

/// The w at which sigma / lambda is least. There 2 L = w L', or
/// w^3 + 2 (1 + y) w^2 + y (1 + y - 3 z) w = 2 y^2 z.
double selected_growth(double y, double z) {
  const double square = 2 * (1 + y);
  const double linear = y * (1 + y - 3 * z);
  const double constant = 2 * y * y * z;
  // Both starts lie above the root and the cubic is convex, so Newton's steps fall until rounding stops them.
  double w = std::min(positive_root(square, linear, constant), std::sqrt(3 * y * (1 + z)));
  for (;;) {
    const double next =
        w - (((w + square) * w + linear) * w - constant) / ((3 * w + 2 * square) * w + linear);
    if (!(next < w)) return w;
    w = next;
  }
}

}  // namespace

double growth_rate(const Rates& rates, Strain invader, double decay_rate) {
  const StrainRates& own = rates_of(rates, invader);
  const double z = advantage(rates, invader);
  const double spread = rates.diffusion * decay_rate * decay_rate;
  const double trace = spread - own.mosquito_death - own.removal;
  const double gap = spread - own.mosquito_death + own.removal;
  const double root = std::sqrt(gap * gap + 4 * own.removal * own.mosquito_death * (1 + z));
  if (trace >= 0) return (trace + root) / 2;
  return 2 * own.removal * (own.mosquito_death * z + spread) / (root - trace);
}

Invasion invasion(const Rates& rates, Strain invader) {
  Invasion front;
  const double z = front.advantage = advantage(rates, invader);
  const double d = rates.diffusion;
  if (!(z > 0 && d > 0)) return front;
  const double death = rates_of(rates, invader).mosquito_death;
  const double y = rates_of(rates, invader).removal / death;
  const double w = selected_growth(y, z);
  const double coupling = y * (1 + z) / ((w + y) * (w + y));
  const double slope = 1 + coupling;  // L'(w)
  front.spreads = true;
  front.decay_rate = std::sqrt(death * w * slope / 2) / std::sqrt(d);
  front.speed = death * w / front.decay_rate;
  front.edge_diffusion = (d + coupling / (w + y) * front.speed * front.speed / death) / slope;
  return front;
}

// Ebert and van Saarloos's expansion. A circular front loses a further 1 / (2 lambda t) to its curvature. The
// expansion fails before the front has formed, so the result is kept between 0 and v*.
double finite_time_speed(const Invasion& front, double days, int dimension) {
  if (!front.spreads || !(days > 0)) return 0;
  const double lambda = front.decay_rate;
  const double relaxation = std::sqrt(M_PI / (front.edge_diffusion * lambda * lambda * days));
  const double lag = (dimension + 2 - 3 * relaxation) / (2 * lambda * days);
  return lag > 0 ? std::max(front.speed - lag, 0.0) : front.speed;
}

}  // namespace plasmofront
