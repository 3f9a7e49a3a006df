#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/numerics/error_estimator.h>

#include <cmath>
#include <map>

#include "plasmofront/plugin.h"
#include "solver/basis.h"
#include "solver/field_vector.h"

namespace plasmofront {
namespace {

constexpr Field estimated = Field::mosquitoes_resistant;

std::vector<double> on_quadrilaterals(const State& state) {
  const auto& dofs = *state.dof_handler_2d();
  dealii::Vector<float> errors(dofs.get_triangulation().n_active_cells());
  dealii::KellyErrorEstimator<2>::estimate(dofs, dealii::QGauss<1>(state.degree() + 1), {},
                                           field_vector(state, estimated), errors);
  // Two opposite corners name a cell.
  std::map<std::pair<std::uint64_t, std::uint64_t>, double> by_nodes;
  std::vector<dealii::types::global_dof_index> indices(dofs.get_fe().n_dofs_per_cell());
  for (const auto& cell : dofs.active_cell_iterators())
    if (cell->is_locally_owned()) {
      cell->get_dof_indices(indices);
      by_nodes[{indices[0], indices[3]}] = errors[cell->active_cell_index()];
    }
  std::vector<double> result;
  std::vector<std::uint64_t> nodes;
  for (std::size_t cell = 0; cell < state.cells().size(); ++cell) {
    state.node_indices(cell, nodes);
    result.push_back(by_nodes.at({nodes.front(), nodes.back()}));
  }
  return result;
}

/// deal.II's estimator knows one neighbour at each end of a line. At a fork the jump is the sum of the
/// outward slopes of all branches.
std::vector<double> on_lines(const State& state) {
  const Basis& basis = Basis::of_degree(state.degree());
  const std::size_t last = basis.points.size() - 1;
  std::map<std::uint64_t, double> jumps;
  std::vector<double> values;
  std::vector<std::uint64_t> nodes;
  for (std::size_t cell = 0; cell < state.cells().size(); ++cell) {
    state.node_values(cell, estimated, values);
    state.node_indices(cell, nodes);
    for (std::size_t j = 0; j <= last; ++j) {
      jumps[nodes.front()] -= basis.derivative[j] * values[j] / state.cells()[cell].size;
      jumps[nodes.back()] += basis.derivative[last * (last + 1) + j] * values[j] / state.cells()[cell].size;
    }
  }
  std::vector<double> result;
  for (std::size_t cell = 0; cell < state.cells().size(); ++cell) {
    state.node_indices(cell, nodes);
    result.push_back(std::sqrt(state.cells()[cell].size / 24) *
                     std::hypot(jumps[nodes.front()], jumps[nodes.back()]));
  }
  return result;
}

class Kelly : public Criterion {
 public:
  explicit Kelly(const Settings& /*settings*/) {}

  std::vector<double> indicators(const State& state) override {
    return state.dimension() == 1 ? on_lines(state) : on_quadrilaterals(state);
  }
};

const Register<Criterion, Kelly> registration(
    "kelly",
    "Kelly's estimator: the jumps of the slope of i2 between cells. It sees only the visible front.");

}  // namespace
}  // namespace plasmofront
