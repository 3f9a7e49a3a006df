#include "refinement/smoothness.h"

#include <algorithm>
#include <cmath>

#include "solver/basis.h"

namespace plasmofront {

double Smoothness::error(const std::vector<double>& node_values, double size) const {
  // The modes fall off geometrically, and the error is the first one that is missing.
  const int degree = state_.degree();
  const double mode = Basis::of_degree(degree).highest_mode(node_values.data(), state_.dimension());
  return size > 0 ? mode * std::pow(std::min(mode / size, 1.), 1. / degree) : 0;
}

double Smoothness::relative_error(std::size_t cell, Field first, Field second) {
  state_.node_values(cell, first, first_);
  state_.node_values(cell, second, second_);
  double size = 1e-3;
  for (std::size_t q = 0; q < first_.size(); ++q) size = std::max(size, first_[q] + second_[q]);
  return std::max(error(first_, size), error(second_, size)) / size;
}

double Smoothness::indicator(std::size_t cell) {
  double worst = std::max(relative_error(cell, Field::humans_sensitive, Field::humans_resistant),
                          relative_error(cell, Field::immune_uninfected, Field::immune_infected));
  state_.node_values(cell, Field::arrival_year, first_);
  const auto reached =
      std::count_if(first_.begin(), first_.end(), [](double year) { return !std::isnan(year); });
  constexpr double years = 3;
  if (reached == static_cast<std::ptrdiff_t>(first_.size()))
    worst = std::max(worst, error(first_, years) / years);
  const double ratio = worst / state_.front_scales().tolerance;
  // Where the front has stopped or turned back, the edge of the arrival years is kept as sharp as it is.
  const double least = reached > 0 && reached < static_cast<std::ptrdiff_t>(first_.size()) ? 0.1 : 0;
  return std::max(
      least, ratio < 1 ? std::pow(ratio, std::log(100.) / std::log(std::exp2(state_.degree() + 1))) : ratio);
}

}  // namespace plasmofront
