// Evaluating a cell's polynomial from its node values, without going through the State for each point.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "output/results.h"
#include "plasmofront/state.h"

namespace plasmofront {

/// The tensor product of the Lagrange polynomials of a State's nodes.
class CellBasis {
 public:
  static constexpr std::size_t most_nodes = 5;

  /// The values of the Lagrange polynomials at one point, which serve for any field.
  struct Weights {
    std::array<double, most_nodes> x;
    std::array<double, most_nodes> y;
  };

  explicit CellBasis(const State& state);

  Weights weights(Point unit) const {
    switch (columns_) {
      case 2:
        return {lagrange<2>(unit.x), lagrange<2>(unit.y)};
      case 3:
        return {lagrange<3>(unit.x), lagrange<3>(unit.y)};
      case 4:
        return {lagrange<4>(unit.x), lagrange<4>(unit.y)};
      default:
        return {lagrange<5>(unit.x), lagrange<5>(unit.y)};
    }
  }

  double value(const std::vector<double>& node_values, const Weights& weights) const {
    switch (columns_) {
      case 2:
        return combine<2>(node_values.data(), weights);
      case 3:
        return combine<3>(node_values.data(), weights);
      case 4:
        return combine<4>(node_values.data(), weights);
      default:
        return combine<5>(node_values.data(), weights);
    }
  }

  double value(const std::vector<double>& node_values, Point unit) const {
    return value(node_values, weights(unit));
  }

 private:
  // The outputs spend most of their time in these loops, so their lengths are fixed at compile time.
  template <std::size_t count>
  std::array<double, most_nodes> lagrange(double position) const {
    std::array<double, most_nodes> values = scales_;
    double before = 1;
    double after = 1;
#pragma GCC unroll 5
    for (std::size_t node = 1; node < count; ++node) {
      before *= position - nodes_[node - 1];
      after *= position - nodes_[count - node];
      values[node] *= before;
      values[count - 1 - node] *= after;
    }
    return values;
  }

  template <std::size_t count>
  static double dot(const double* values, const std::array<double, most_nodes>& weights) {
    double sum = weights[0] * values[0];
#pragma GCC unroll 5
    for (std::size_t node = 1; node < count; ++node) sum += weights[node] * values[node];
    return sum;
  }

  template <std::size_t count>
  double combine(const double* values, const Weights& weights) const {
    if (is_line_) return dot<count>(values, weights.x);
    std::array<double, count> rows{};
#pragma GCC unroll 5
    for (std::size_t row = 0; row < count; ++row) rows[row] = dot<count>(values + row * count, weights.x);
    return dot<count>(rows.data(), weights.y);
  }

  std::size_t columns_;
  bool is_line_;
  std::array<double, most_nodes> nodes_{};
  std::array<double, most_nodes> scales_{};
};

/// I2 / (I1 + I2), with undershoots between nodes taken as zero. It has no value where nobody is infected.
inline double resistant_share_of(double sensitive, double resistant) {
  const double infected = std::max(sensitive, 0.0) + std::max(resistant, 0.0);
  return infected > 0 ? std::max(resistant, 0.0) / infected : no_value;
}

}  // namespace plasmofront
