#include "solver/field_vector.h"

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/dofs/dof_tools.h>

namespace plasmofront {

dealii::LinearAlgebra::distributed::Vector<double> field_vector(const State& state, Field field) {
  dealii::LinearAlgebra::distributed::Vector<double> vector;
  if (const auto* dofs = state.dof_handler_2d())
    vector.reinit(dofs->locally_owned_dofs(), dealii::DoFTools::extract_locally_relevant_dofs(*dofs),
                  state.communicator());
  else
    vector.reinit(state.dof_handler_1d()->n_dofs());
  std::vector<double> values;
  std::vector<std::uint64_t> indices;
  for (std::size_t cell = 0; cell < state.cells().size(); ++cell) {
    state.node_values(cell, field, values);
    state.node_indices(cell, indices);
    for (std::size_t q = 0; q < values.size(); ++q)
      if (vector.in_local_range(indices[q])) vector(indices[q]) = values[q];
  }
  vector.update_ghost_values();
  return vector;
}

}  // namespace plasmofront
