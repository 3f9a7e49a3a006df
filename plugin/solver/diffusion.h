// The term div(d m grad i) / m on one grid, as -(stiffness matrix) i / (diagonal mass matrix).
#pragma once

#include <optional>
#include <vector>

#include "solver/stiffness.h"

namespace plasmofront {

class Diffusion {
 public:
  /// `diffusivity` is d and `density` is m, at each node. All ranks call this together.
  Diffusion(const Grid& grid, const std::vector<double>& diffusivity, const std::vector<double>& density);

  const Metric& metric() const { return metric_; }
  const Stiffness& stiffness() const { return *stiffness_; }
  /// For each node and the padding after them. It is zero at hanging nodes and where no mosquitoes live.
  const Numbers& inverse_mass() const { return inverse_mass_; }
  /// For each cell, the decay rate per day of its fastest mode. No mode of a set of cells beats all of
  /// theirs.
  const std::vector<double>& cell_rates() const { return cell_rates_; }

  /// The cell's stiffness matrix, by rows.
  std::vector<double> cell_matrix(std::size_t cell) const;

 private:
  void estimate_cell_rates(const std::vector<double>& density);

  const Grid& grid_;
  Metric metric_;
  std::optional<Stiffness> stiffness_;
  Numbers inverse_mass_;
  std::vector<double> cell_rates_;
};

}  // namespace plasmofront
