// Lagrange polynomials on the Gauss-Lobatto points of [0, 1]: the shape functions of deal.II's FE_Q.
#pragma once

#include <array>
#include <vector>

#include "plasmofront/place.h"

namespace plasmofront {

constexpr int highest_degree = 4;

class Basis {
 public:
  using Values = std::array<double, highest_degree + 1>;

  static const Basis& of_degree(int degree);

  int degree() const { return static_cast<int>(points.size()) - 1; }
  /// Exactly 0 and 1 at the points.
  Values values(double x) const;
  /// The polynomial with these values at a cell's nodes, x fastest.
  double interpolate(const double* node_values, int dimension, Point unit) const;
  /// The largest coefficient of the highest Legendre polynomial along any line of a cell's nodes.
  double highest_mode(const double* node_values, int dimension) const;
  /// The integral of the product of two polynomials' slopes.
  double stiffness(int i, int j) const { return stiffness_matrix[i * points.size() + j]; }
  /// The relative error in the speed of a pulled front whose edge falls by exp(-steepness) over one cell.
  double speed_error(double steepness) const;
  /// The relative error in interpolating that edge.
  double interpolation_error(double steepness) const;

  std::vector<double> points;
  std::vector<double> weights;
  /// Entry (q, j), by rows, is the slope of polynomial j at point q.
  std::vector<double> derivative;
  /// Entry (i, j) is stiffness(i, j).
  std::vector<double> stiffness_matrix;

 private:
  explicit Basis(std::vector<double> gauss_lobatto_points);

  std::vector<double> denominators_;
  std::vector<double> highest_mode_weights_;
};

}  // namespace plasmofront
