// Which strain prevails, and the stability of the steady states.
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <tuple>

#include "plasmofront/model.h"

namespace plasmofront {

Regime regime(double sensitive_reproduction_number, double resistant_reproduction_number, double advantage) {
  if (sensitive_reproduction_number <= 1) {
    return resistant_reproduction_number <= 1 ? Regime::no_malaria : Regime::only_resistant_persists;
  }
  return advantage > 0 ? Regime::resistance_spreads : Regime::resistance_cannot_spread;
}

std::array<std::array<double, 6>, 6> jacobian(const Rates& rates, const Proportions& state) {
  const auto& [a1, abar1, a1_prime, b1, b1_prime] = rates.sensitive;
  const auto& [a2, abar2, a2_prime, b2, b2_prime] = rates.resistant;
  const auto& [I1, I2, R, J, i1, i2] = state;
  const double c = rates.immunity_acquisition;
  const double e = rates.immunity_loss;
  const double bbar = rates.immune_recovery;
  const double mu = rates.human_death;
  const double S = 1 - I1 - I2 - R - J;
  const double s = 1 - i1 - i2;
  const double immune_force = abar1 * i1 + abar2 * i2;
  return {{{-a1 * i1 - b1, -a1 * i1, -a1 * i1, -a1 * i1, a1 * S, 0},
           {-a2 * i2, -a2 * i2 - b2, -a2 * i2, -a2 * i2, 0, a2 * S},
           {c, c, -e - mu - immune_force, bbar, -abar1 * R, -abar2 * R},
           {0, 0, immune_force, -bbar - mu, abar1 * R, abar2 * R},
           {a1_prime * s, 0, 0, 0, -a1_prime * I1 - b1_prime, -a1_prime * I1},
           {0, a2_prime * s, 0, 0, -a2_prime * I2, -a2_prime * I2 - b2_prime}}};
}

Spectrum spectrum(const Rates& rates, const Proportions& steady_state) {
  const auto entries = jacobian(rates, steady_state);
  Eigen::Matrix<double, 6, 6> matrix;
  for (int row = 0; row < 6; ++row) {
    for (int column = 0; column < 6; ++column) matrix(row, column) = entries[row][column];
  }
  Eigen::EigenSolver<Eigen::Matrix<double, 6, 6>> solver;
  solver.setMaxIterations(10000).compute(matrix, false);

  Spectrum result;
  for (int index = 0; index < 6; ++index) {
    result.eigenvalues[index] = {solver.eigenvalues()[index].real(), solver.eigenvalues()[index].imag()};
  }
  std::sort(result.eigenvalues.begin(), result.eigenvalues.end(), [](const auto& left, const auto& right) {
    return std::tie(left.real, left.imaginary) > std::tie(right.real, right.imaginary);
  });
  const double rounding = 1e-13 * matrix.cwiseAbs().maxCoeff();
  const double largest = result.eigenvalues.front().real;
  if (largest > rounding) result.stability = Stability::unstable;
  if (largest < -rounding) result.stability = Stability::stable;
  return result;
}

}  // namespace plasmofront
