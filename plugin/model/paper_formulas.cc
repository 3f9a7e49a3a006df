// The paper's two formulas for X = v*^2 / (b2' d), in terms of y = b2 / b2' and the advantage z.
#include <cmath>

#include "model/rates.h"

namespace plasmofront {
namespace {

double speed_of(const Rates& rates, double x) {
  return std::sqrt(rates.resistant.mosquito_death * rates.diffusion * x);
}

}  // namespace

double paper_cubic_speed(const Rates& rates) {
  const double y = rates.resistant.removal / rates.resistant.mosquito_death;
  const double z = invasion(rates).advantage;
  if (!(z > 0)) return 0;
  const double sum_squared = (1 + y) * (1 + y);
  const double c3 = sum_squared + 4 * y * z;
  const double c2 = 2 * (sum_squared * (2 + y) + 3 * (3 + y) * y * z) / c3;
  const double c1 = y * y * (sum_squared - 6 * z * (3 + y) - 27 * z * z) / c3;
  const double c0 = 4 * y * y * y * y * z / c3;
  // Without its cubic term the root is larger. From there Newton's steps fall, as the cubic is convex.
  double x = positive_root(c2, c1, c0);
  for (;;) {
    const double next = x - (((x + c2) * x + c1) - c0 / x) / ((3 * x + 2 * c2) + c1 / x);
    if (!(next < x)) return speed_of(rates, x);
    x = next;
  }
}

double small_y_speed(const Rates& rates) {
  const double y = rates.resistant.removal / rates.resistant.mosquito_death;
  const double z = invasion(rates).advantage;
  if (!(z > 0)) return 0;
  return y * speed_of(rates, positive_root(4, 1 - 18 * z - 27 * z * z, z));
}

}  // namespace plasmofront
