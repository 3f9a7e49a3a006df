// How well a cell's polynomials hold the solution, judged by their highest Legendre mode.
#pragma once

#include <vector>

#include "plasmofront/state.h"

namespace plasmofront {

class Smoothness {
 public:
  explicit Smoothness(const State& state) : state_(state) {}

  /// The error of a field's polynomial on a cell, for a field whose values there are about `size`.
  double error(const std::vector<double>& node_values, double size) const;
  /// The largest relative error in the human unknowns and the arrival year, over the tolerance. It is scaled
  /// so that a cell below 0.01 would still be below 1 at twice its size.
  double indicator(std::size_t cell);

 private:
  double relative_error(std::size_t cell, Field first, Field second);

  const State& state_;
  std::vector<double> first_;
  std::vector<double> second_;
};

}  // namespace plasmofront
