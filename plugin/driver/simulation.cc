#include "plasmofront/simulation.h"

#include <deal.II/distributed/tria_base.h>

#include <algorithm>

#include "driver/inputs.h"
#include "solver/field_vector.h"
#include "solver/solver.h"

namespace plasmofront {
namespace {

template <int dim>
class FunctionSource : public CoefficientSource {
 public:
  explicit FunctionSource(typename Simulation<dim>::Coefficient coefficient)
      : coefficient_(std::move(coefficient)) {}

  void evaluate(const std::vector<Place>& places, double year, std::vector<double>& values) const override {
    coefficient_.function->set_time(year);
    values.clear();
    for (const auto& place : places) {
      dealii::Point<dim> point;
      for (int axis = 0; axis < dim; ++axis) point[axis] = axis == 0 ? place.point.x : place.point.y;
      values.push_back(coefficient_.function->value(point));
    }
  }

  Variation variation() const override { return coefficient_.variation; }

  std::vector<double> jump_years(double from, double to) const override {
    std::vector<double> years;
    std::copy_if(coefficient_.jump_years.begin(), coefficient_.jump_years.end(), std::back_inserter(years),
                 [&](double year) { return from < year && year < to; });
    return years;
  }

 private:
  typename Simulation<dim>::Coefficient coefficient_;
};

template <int dim>
std::unique_ptr<Geometry> geometry_of(const dealii::Triangulation<dim>& triangulation) {
  if (triangulation.n_cells() == 0 || !triangulation.all_reference_cells_are_hyper_cube())
    throw InputError(
        "The triangulation must have cells, all of them lines or quadrilaterals. Triangles can be given in a "
        "mesh file instead.");
  const bool is_distributed =
      dynamic_cast<const dealii::parallel::DistributedTriangulationBase<dim>*>(&triangulation) != nullptr;
  const bool take_coarsest = is_distributed || (dim == 2 && triangulation.has_hanging_nodes());
  CoarseMesh mesh{dim, {}, {}};
  std::map<unsigned, std::uint32_t> vertex_numbers;
  std::map<dealii::types::material_id, int> region_numbers;
  std::vector<int> regions;
  std::vector<std::string> names;
  for (const auto& cell : triangulation.cell_iterators()) {
    if (take_coarsest ? cell->level() > 0 : cell->has_children()) continue;
    auto& corners = mesh.cells.emplace_back();
    for (unsigned corner = 0; corner < 4; ++corner) {
      const unsigned vertex = corner % cell->n_vertices();
      const auto [known, is_new] =
          vertex_numbers.try_emplace(cell->vertex_index(vertex), mesh.vertices.size());
      if (is_new)
        mesh.vertices.push_back({cell->vertex(vertex)[0], dim == 2 ? cell->vertex(vertex)[dim - 1] : 0});
      corners[corner] = known->second;
    }
    const auto [region, is_new] = region_numbers.try_emplace(cell->material_id(), names.size());
    if (is_new) names.push_back(std::to_string(cell->material_id()));
    regions.push_back(region->second);
  }
  return geometry_of_mesh(std::move(mesh), regions, names);
}

}  // namespace

template <int dim>
struct Simulation<dim>::Parts {
  std::vector<std::string> lines;
  Messages messages{[this](const std::string& line) { lines.push_back(line); }};
  Stopwatch stopwatch;
  std::optional<Inputs> inputs;
  std::optional<Solver> solver;
};

template <int dim>
Simulation<dim>::Simulation(const dealii::Triangulation<dim>& triangulation, const Setup& setup)
    : parts_(std::make_unique<Parts>()) {
  int mpi_is_running = 0;
  MPI_Initialized(&mpi_is_running);
  if (mpi_is_running == 0)
    throw InputError("MPI is not running. Make a dealii::Utilities::MPI::MPI_InitFinalize first.");
  std::vector<Assignment> assignments;
  assignments.reserve(setup.parameters.size());
  for (const auto& [path, value] : setup.parameters)
    assignments.push_back({path, value, "Setup::parameters", std::filesystem::current_path()});
  Problems problems;
  const Inputs& inputs =
      parts_->inputs.emplace(assignments, problems, parts_->messages, geometry_of(triangulation));
  const std::string prefix = "Model/";
  for (const auto& [path, coefficient] : setup.coefficients) {
    if (!coefficient.function) throw InputError("Setup::coefficients: '" + path + "' has no function.");
    inputs.scenario.coefficients->replace(path.substr(path.rfind(prefix, 0) == 0 ? prefix.size() : 0),
                                          std::make_shared<FunctionSource<dim>>(coefficient));
  }
  MPI_Comm communicator = dim == 1 ? MPI_COMM_SELF : setup.communicator;
  parts_->solver.emplace(Solver::Context{inputs.scenario, inputs.solver, *inputs.criterion, parts_->messages,
                                         parts_->stopwatch, communicator},
                         make_plan(inputs.scenario, inputs.solver, communicator, parts_->messages));
}

template <int dim>
Simulation<dim>::~Simulation() = default;

template <int dim>
double Simulation<dim>::year() const {
  return state().year();
}

template <int dim>
bool Simulation<dim>::finished() const {
  return year() >= parts_->inputs->scenario.end_year - same_time;
}

template <int dim>
void Simulation<dim>::step() {
  if (!finished()) parts_->solver->step(parts_->inputs->scenario.end_year, [](const State&) {});
}

template <int dim>
void Simulation<dim>::advance_to(double year) {
  if (!(year >= this->year() - same_time && year <= parts_->inputs->scenario.end_year + same_time))
    throw InputError("advance_to(" + std::to_string(year) +
                     "): the year must lie between the present one and Time/End year.");
  while (this->year() < year - same_time) parts_->solver->step(year, [](const State&) {});
}

template <int dim>
const dealii::DoFHandler<dim, 2>& Simulation<dim>::dof_handler() const {
  if constexpr (dim == 1)
    return *state().dof_handler_1d();
  else
    return *state().dof_handler_2d();
}

template <int dim>
dealii::LinearAlgebra::distributed::Vector<double> Simulation<dim>::solution(Field field) const {
  return field_vector(state(), field);
}

template <int dim>
const State& Simulation<dim>::state() const {
  return parts_->solver->state();
}

template <int dim>
const std::vector<std::string>& Simulation<dim>::messages() const {
  return parts_->lines;
}

template class Simulation<1>;
template class Simulation<2>;

}  // namespace plasmofront
