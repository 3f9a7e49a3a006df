// The solver as a library, for a deal.II program with its own mesh and coefficients. See docs/library.md.
#pragma once

#include <deal.II/base/function.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/grid/tria.h>
#include <deal.II/lac/la_parallel_vector.h>

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "plasmofront/plugin.h"

namespace plasmofront {

/// MPI must be running. In 2D all ranks of the communicator call every function together; in 1D each rank
/// simulates the whole line. It writes no files. Faults throw InputError or RunError.
template <int dim>
class Simulation {
 public:
  /// A function of the position in km, whose time is the year.
  struct Coefficient {
    std::shared_ptr<dealii::Function<dim>> function;
    /// Saying that it does not change in time makes the run faster.
    Variation variation{true, true, false};
    std::vector<double> jump_years{};
  };

  struct Setup {
    /// As in a parameter file, for instance {"Time/End year", "10"}. `subsection Geometry` is not used.
    std::map<std::string, std::string> parameters;
    /// By the parameter that they replace, for instance "Model/Treated fraction".
    std::map<std::string, Coefficient> coefficients;
    MPI_Comm communicator = MPI_COMM_WORLD;
  };

  /// Copies the triangulation's active cells, with straight edges, as the coarse mesh of its own. If it is
  /// distributed or has hanging nodes, its coarsest cells are taken. Material ids become regions.
  Simulation(const dealii::Triangulation<dim>& triangulation, const Setup& setup);
  ~Simulation();
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;

  double year() const;
  /// Whether `Time/End year` is reached.
  bool finished() const;
  /// One time step, unless finished. The mesh may adapt, which outdates the DoFHandler and its vectors.
  void step();
  /// Steps to exactly that year, which is at most `Time/End year`.
  void advance_to(double year);

  /// A scalar FE_Q space, which all fields share. A line lies in the plane, on the x axis.
  const dealii::DoFHandler<dim, 2>& dof_handler() const;
  /// A copy, with the locally relevant entries as ghosts.
  dealii::LinearAlgebra::distributed::Vector<double> solution(Field field) const;
  const State& state() const;
  /// What the program would print, each line starting with "note: " or "warning: ".
  const std::vector<std::string>& messages() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

extern template class Simulation<1>;
extern template class Simulation<2>;

}  // namespace plasmofront
