#include "solver/time/tail_damping.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <complex>

#include "solver/time/chebyshev.h"

namespace plasmofront {
namespace {

using Complex = std::complex<double>;

/// The rates, in d / h^2, of the modes that change by the factor `factor` from one cell of a uniform line to
/// the next.
std::vector<Complex> bloch_rates(const Basis& basis, Complex factor) {
  const int k = basis.degree();
  Eigen::MatrixXcd matrix = Eigen::MatrixXcd::Zero(k, k);
  for (int i = 0; i <= k; ++i)
    for (int j = 0; j <= k; ++j)
      matrix(i % k, j % k) += basis.stiffness(i, j) * (j == k ? factor : 1.) / (i == k ? factor : 1.) /
                              (basis.weights[i] * (i % k == 0 ? 2 : 1));
  const Eigen::VectorXcd rates = Eigen::ComplexEigenSolver<Eigen::MatrixXcd>(matrix, false).eigenvalues();
  return {rates.begin(), rates.end()};
}

/// Rates times dt.
std::vector<Complex> tail_modes(const Basis& basis, int dimension, double steepness, double tail_diffusion) {
  double fastest = 0;
  for (const double factor : {1, -1})
    for (const Complex rate : bloch_rates(basis, factor)) fastest = std::max(fastest, rate.real());
  // The mosquitoes' death shifts them all. So do the modes along the front, in cells that may be narrow.
  const double unit = tail_diffusion / (steepness * steepness);
  const double widest_shift = 2.5 * tail_diffusion + (dimension == 2 ? 2.5 * fastest * unit : 0);
  constexpr int samples = 16;
  std::vector<Complex> modes;
  for (int phase = 0; phase <= samples; ++phase)
    for (const Complex rate : bloch_rates(basis, std::exp(Complex(steepness, M_PI * phase / samples))))
      for (int shift = 0; shift <= samples; ++shift)
        modes.push_back(unit * rate + 1.5 * tail_diffusion +
                        widest_shift * std::pow(1. * shift / samples, 2));
  return modes;
}

bool amplifies(double strength, int stages, const std::vector<Complex>& modes) {
  const Chebyshev polynomials{strength / stages};
  // With a margin for the fit to the front's growth.
  const double w1 = 1.05 * polynomials.slope(stages) / polynomials.curvature(stages);
  const double b = 1 / (w1 * polynomials.slope(stages));
  return std::any_of(modes.rbegin(), modes.rend(), [&](Complex z) {
    const Complex last = std::cosh(static_cast<double>(stages) * std::acosh(polynomials.w0() - w1 * z));
    return std::abs(1. + b * (last - polynomials.value(stages))) > 1;
  });
}

}  // namespace

std::vector<Damping> safe_dampings(const Basis& basis, int dimension, double steepness,
                                   double tail_diffusion) {
  std::vector<Damping> choices;
  if (!(steepness > 0 && tail_diffusion > 0)) return choices;
  const auto modes = tail_modes(basis, dimension, steepness, tail_diffusion);
  for (const double strength : {1.4, 2., 2.8, 4., 5.6, 8.})
    for (int stages = 3; stages < 2000; stages += 1 + stages / 16)
      if (!amplifies(strength, stages, modes)) {
        choices.push_back({strength, stages});
        break;
      }
  return choices;
}

}  // namespace plasmofront
