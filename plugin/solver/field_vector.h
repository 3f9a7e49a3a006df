// A field as a deal.II vector.
#pragma once

#include <deal.II/lac/la_parallel_vector.h>

#include "plasmofront/state.h"

namespace plasmofront {

/// On the state's DoFHandler, with the locally relevant entries as ghosts. All ranks call this together.
dealii::LinearAlgebra::distributed::Vector<double> field_vector(const State& state, Field field);

}  // namespace plasmofront
