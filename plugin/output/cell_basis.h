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
  static constexpr std::size_t most_nodes = 9;

  /// The values of the Lagrange polynomials at one point, which serve for any field.
  struct Weights {
    std::array<double, most_nodes> x;
    std::array<double, most_nodes> y;
  };

  explicit CellBasis(const State& state);

  Weights weights(Point unit) const {
    Weights weights;
    fill(unit.x, weights.x);
    if (rows_ > 1)
      fill(unit.y, weights.y);
    else
      weights.y[0] = 1;
    return weights;
  }

  double value(const std::vector<double>& node_values, const Weights& weights) const {
    double sum = 0;
    for (std::size_t row = 0; row < rows_; ++row) {
      double along = 0;
      for (std::size_t column = 0; column < columns_; ++column)
        along += weights.x[column] * node_values[row * columns_ + column];
      sum += weights.y[row] * along;
    }
    return sum;
  }

  double value(const std::vector<double>& node_values, Point unit) const {
    return value(node_values, weights(unit));
  }

 private:
  void fill(double position, std::array<double, most_nodes>& values) const {
    double before = 1;
    for (std::size_t node = 0; node < columns_; ++node) {
      values[node] = before * scales_[node];
      before *= position - nodes_[node];
    }
    double after = 1;
    for (std::size_t node = columns_; node-- > 0;) {
      values[node] *= after;
      after *= position - nodes_[node];
    }
  }

  std::size_t columns_;
  std::size_t rows_;
  std::array<double, most_nodes> nodes_{};
  std::array<double, most_nodes> scales_{};
};

/// I2 / (I1 + I2), with undershoots between nodes taken as zero. It has no value where nobody is infected.
inline double resistant_share_of(double sensitive, double resistant) {
  const double infected = std::max(sensitive, 0.0) + std::max(resistant, 0.0);
  return infected > 0 ? std::max(resistant, 0.0) / infected : no_value;
}

}  // namespace plasmofront
