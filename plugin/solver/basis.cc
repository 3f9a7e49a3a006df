#include "solver/basis.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace plasmofront {

const Basis& Basis::of_degree(int degree) {
  static const double third = 0.5 / std::sqrt(5.);
  static const double fourth = 0.5 * std::sqrt(3. / 7);
  static const std::array<Basis, highest_degree> all{Basis({0, 1}), Basis({0, 0.5, 1}),
                                                     Basis({0, 0.5 - third, 0.5 + third, 1}),
                                                     Basis({0, 0.5 - fourth, 0.5, 0.5 + fourth, 1})};
  return all.at(degree - 1);
}

Basis::Basis(std::vector<double> gauss_lobatto_points) : points(std::move(gauss_lobatto_points)) {
  const int k = degree();
  const int n = k + 1;
  for (int j = 0; j < n; ++j) {
    const double legendre = std::legendre(k, 2 * points[j] - 1);
    weights.push_back(1 / (k * n * legendre * legendre));
    // The rule gives the highest Legendre polynomial the squared norm 1 / k.
    highest_mode_weights_.push_back(k * weights[j] * legendre);
    double product = 1;
    for (int m = 0; m < n; ++m)
      if (m != j) product *= points[j] - points[m];
    denominators_.push_back(product);
  }
  derivative.assign(n * n, 0);
  for (int q = 0; q < n; ++q)
    for (int j = 0; j < n; ++j)
      if (j != q) {
        derivative[q * n + j] = denominators_[q] / denominators_[j] / (points[q] - points[j]);
        derivative[q * n + q] -= derivative[q * n + j];
      }
  stiffness_matrix.assign(n * n, 0);
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < n; ++j)
      for (int q = 0; q < n; ++q)
        stiffness_matrix[i * n + j] += weights[q] * derivative[q * n + i] * derivative[q * n + j];
}

Basis::Values Basis::values(double x) const {
  Values result{};
  for (std::size_t j = 0; j < points.size(); ++j) {
    double product = 1;
    for (std::size_t m = 0; m < points.size(); ++m)
      if (m != j) product *= x - points[m];
    result[j] = product / denominators_[j];
  }
  return result;
}

double Basis::interpolate(const double* node_values, int dimension, Point unit) const {
  const std::size_t n = points.size();
  const auto along = values(unit.x);
  const auto across = dimension == 1 ? Values{1} : values(unit.y);
  double sum = 0;
  for (std::size_t row = 0; row < (dimension == 1 ? 1 : n); ++row)
    for (std::size_t j = 0; j < n; ++j) sum += across[row] * along[j] * node_values[row * n + j];
  return sum;
}

double Basis::highest_mode(const double* node_values, int dimension) const {
  const std::size_t n = points.size();
  double largest = 0;
  for (std::size_t line = 0; line < (dimension == 1 ? 1 : n); ++line) {
    double along = 0;
    double across = 0;
    for (std::size_t j = 0; j < n; ++j) {
      along += highest_mode_weights_[j] * node_values[line * n + j];
      if (dimension == 2) across += highest_mode_weights_[j] * node_values[j * n + line];
    }
    largest = std::max({largest, std::abs(along), std::abs(across)});
  }
  return largest;
}

double Basis::speed_error(double steepness) const {
  // On a uniform mesh, u'' = steepness^2 u has discrete solutions that fall by exp(-mu) from vertex to
  // vertex. Eliminating the cell's inner nodes leaves the matrix [[a, b], [b, a]], and cosh(mu) = -a / b. The
  // discrete front is faster than the true one by the factor steepness / mu.
  const int n = degree() + 1;
  std::array<Values, highest_degree + 1> matrix{};
  for (int i = 0; i < n; ++i) {
    matrix[i][i] = steepness * steepness * weights[i];
    for (int j = 0; j < n; ++j) matrix[i][j] += stiffness(i, j);
  }
  for (int inner = 1; inner < n - 1; ++inner)
    for (int i = 0; i < n; ++i) {
      if (i == inner) continue;
      const double factor = matrix[i][inner] / matrix[inner][inner];
      for (int j = 0; j < n; ++j) matrix[i][j] -= factor * matrix[inner][j];
    }
  return std::abs(steepness / std::acosh(std::max(std::abs(matrix[0][0] / matrix[0][n - 1]), 1 + 1e-15)) - 1);
}

double Basis::interpolation_error(double steepness) const {
  // The largest value of the polynomial that vanishes at the points, over (degree + 1)!
  constexpr std::array<double, highest_degree> constants{0.125, 8.02e-3, 5.21e-4, 2.62e-5};
  return constants.at(degree() - 1) * std::pow(steepness, degree() + 1);
}

}  // namespace plasmofront
