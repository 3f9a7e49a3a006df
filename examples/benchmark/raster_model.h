// The model's rates and equilibria for the raster solver. It shares no code with plasmofront, which it
// checks.
#pragma once

#include <array>
#include <cmath>

namespace raster {

// The paper's parameters, in days and km. Nobody dies.
constexpr double recovery = 0.005;
constexpr double recovery_with_drug = 0.1;
constexpr double immunity_acquisition = 0.003;
constexpr double immunity_loss = 0.001;
constexpr double immune_recovery = 0.01;
constexpr double diffusion = 1;
constexpr double biting = 0.3;
constexpr double mosquitoes_per_human = 10;
constexpr double infection_probability = 0.5;
constexpr double immune_infection_probability = 0.25;
constexpr double mosquito_infection_probability = 0.5;

/// Rates per day.
struct Strain {
  double infection;
  double mosquito_infection;
  double immune_infection;
  double removal;
  double mosquito_death;
};

inline Strain strain(double recovery_rate, double mosquito_death, double latent_days,
                     double mosquito_latent_days) {
  const double removal = recovery_rate + immunity_acquisition;
  const double survival = std::exp(-mosquito_death * mosquito_latent_days);
  return {biting * infection_probability * survival * mosquitoes_per_human,
          biting * mosquito_infection_probability * std::exp(-removal * latent_days),
          biting * immune_infection_probability * survival * mosquitoes_per_human, removal, mosquito_death};
}

inline Strain sensitive_strain(double treated) {
  return strain((1 - treated) * recovery + treated * recovery_with_drug, 0.12, 10, 10);
}

inline Strain resistant_strain() { return strain(recovery, 0.2, 8, 10); }

/// One strain's (I, R, J, i), by bisection on s S = 1 / alpha, without the paper's quadratic.
inline std::array<double, 4> equilibrium(const Strain& strain) {
  const double alpha =
      strain.infection * strain.mosquito_infection / (strain.removal * strain.mosquito_death);
  std::array<double, 4> result{};
  if (alpha <= 1) return result;
  double low = 0;
  double high = 1;
  for (int halving = 0; halving < 200; ++halving) {
    const double i = (low + high) / 2;
    const double I = strain.mosquito_death * i / (strain.mosquito_infection * (1 - i));
    const double R = immunity_acquisition * I / immunity_loss;
    const double J = R * (strain.immune_infection * i / immune_recovery);
    result = {I, R, J, i};
    ((1 - i) * (1 - I - R - J) * alpha > 1 ? low : high) = i;
  }
  return result;
}

/// An introduction's shape: 1% of the non-immune at the centre, none beyond 10 km.
inline double introduced(double km) { return km < 10 ? 0.01 * std::pow(1 - km * km / 100, 2) : 0; }

}  // namespace raster
