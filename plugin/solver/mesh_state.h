// The mesh and the solution on it: what the solver changes, and what plugins see as a State.
#pragma once

#include <algorithm>
#include <memory>

#include "plasmofront/state.h"
#include "solver/grid/forest.h"
#include "solver/solution.h"

namespace plasmofront {

struct MeshState : State {
  std::unique_ptr<Forest> forest;
  Grid grid;
  std::uint64_t revision = 0;
  Solution solution;
  /// For each node.
  std::vector<Habitat> habitats;
  double now = 0;
  FrontScales scales;

  /// What I2 must exceed behind the front, for the pairs (I1, I2) given.
  double rival(const double* humans, std::size_t node) const {
    const double sensitive = humans[2 * node];
    const bool is_absent =
        !habitats[node].suits_sensitive || (sensitive < 1e-6 && solution.arrival[node] == Solution::never);
    return is_absent ? std::max(sensitive, habitats[node].half_resistant) : sensitive;
  }

  /// Field::front_level, for the pairs (I1, I2) given.
  double front_level(const double* humans, std::size_t node) const {
    // As a ratio it is -1 on both sides of a jump in the coefficients, so that no ripple passes for a front.
    const double resistant = humans[2 * node + 1];
    const double other = rival(humans, node);
    return resistant > 0 ? (resistant - other) / (resistant + other) : -1;
  }

  int dimension() const override { return grid.dimension; }
  int degree() const override { return grid.basis->degree(); }
  double year() const override { return now; }
  MPI_Comm communicator() const override { return grid.communicator(); }
  const FrontScales& front_scales() const override { return scales; }
  const std::vector<Cell>& cells() const override { return grid.cells; }
  std::uint64_t mesh_revision() const override { return revision; }
  std::uint64_t node_count() const override { return grid.global_node_count; }
  const std::vector<double>& node_positions() const override { return grid.basis->points; }
  void node_values(std::size_t cell, Field field, std::vector<double>& values) const override;
  void node_weights(std::size_t cell, std::vector<double>& weights) const override;
  double value(const Location& location, Field field) const override;
  std::optional<Anchor> anchor(Point point, double reach) const override {
    return forest->roots().anchor(point, reach);
  }
  std::optional<Location> locate(const Anchor& anchor) const override;
  const dealii::DoFHandler<1, 2>* dof_handler_1d() const override { return forest->dof_handler_1d(); }
  const dealii::DoFHandler<2, 2>* dof_handler_2d() const override { return forest->dof_handler_2d(); }
  void node_indices(std::size_t cell, std::vector<std::uint64_t>& indices) const override;

 private:
  void copy_node_values(std::size_t cell, Field field, double* values) const;
};

}  // namespace plasmofront
