#include "solver/time/diffusion_solver.h"

#include <Amesos_Klu.h>
#include <Epetra_FECrsMatrix.h>
#include <Epetra_Import.h>
#include <Epetra_LinearProblem.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_MultiVector.h>

#include <algorithm>
#include <string>

#include "plasmofront/errors.h"

namespace plasmofront {
namespace {

void require(int status, const char* action) {
  if (status < 0)
    throw RunError("Trilinos could not " + std::string(action) + " the implicit scheme's matrix (status " +
                   std::to_string(status) + "). Set Discretization/Time scheme to explicit.");
}

std::vector<std::uint32_t> owned_nodes(const Grid& grid) {
  std::vector<std::uint32_t> nodes;
  for (std::uint32_t node = 0; node < grid.space.free_count; ++node)
    if (grid.owns(node)) nodes.push_back(node);
  return nodes;
}

/// Amesos wants rows without gaps, so the free nodes are numbered anew: rank by rank, and in their order.
std::vector<int> rows_of(const Grid& grid, const std::vector<std::uint32_t>& owned, const Epetra_Map& map) {
  std::vector<double> rows(grid.space.free_count, -1);
  for (std::size_t row = 0; row < owned.size(); ++row) rows[owned[row]] = map.GID(static_cast<int>(row));
  grid.space.share(rows.data(), 1, NodeSpace::Combine::max);
  return {rows.begin(), rows.end()};
}

/// Adds a cell's matrix, with the rows and columns of its hanging nodes dealt to their masters.
void add_cell(const NodeSpace& space, std::size_t cell, const std::vector<double>& matrix, double factor,
              const std::vector<int>& rows, Epetra_FECrsMatrix& target) {
  struct Share {
    std::size_t node_of_cell;
    std::size_t column;
    double weight;
  };
  std::vector<int> columns;
  std::vector<Share> shares;
  for (std::size_t q = 0; q < space.nodes_per_cell; ++q)
    for (const auto& master : space.masters_of(space.nodes_of(cell)[q])) {
      const std::size_t column =
          std::find(columns.begin(), columns.end(), rows[master.node]) - columns.begin();
      if (column == columns.size()) columns.push_back(rows[master.node]);
      shares.push_back({q, column, master.weight});
    }
  std::vector<double> condensed(columns.size() * columns.size());
  for (const auto& a : shares)
    for (const auto& b : shares)
      condensed[a.column * columns.size() + b.column] +=
          factor * a.weight * b.weight * matrix[a.node_of_cell * space.nodes_per_cell + b.node_of_cell];
  require(target.InsertGlobalValues(static_cast<int>(columns.size()), columns.data(), condensed.data()),
          "assemble");
}

}  // namespace

struct DiffusionSolver::System {
  explicit System(const Grid& grid)
      : owned(owned_nodes(grid)),
        communicator(grid.communicator()),
        map(-1, static_cast<int>(owned.size()), 0, communicator),
        rows(rows_of(grid, owned, map)),
        held_map(-1, static_cast<int>(rows.size()), rows.data(), 0, communicator),
        to_holders(held_map, map),
        matrix(Copy, map, 2 * static_cast<int>(grid.space.nodes_per_cell)),
        right_side(map, 2),
        solution(map, 2),
        held(held_map, 2),
        problem(&matrix, &solution, &right_side),
        solver(problem) {}

  std::vector<std::uint32_t> owned;
  std::vector<double> mass;
  Epetra_MpiComm communicator;
  Epetra_Map map;
  std::vector<int> rows;
  Epetra_Map held_map;
  Epetra_Import to_holders;
  Epetra_FECrsMatrix matrix;
  Epetra_MultiVector right_side;
  Epetra_MultiVector solution;
  Epetra_MultiVector held;
  Epetra_LinearProblem problem;
  Amesos_Klu solver;
};

DiffusionSolver::DiffusionSolver(const Equations& equations, double days)
    : system_(std::make_unique<System>(equations.grid())) {
  auto& system = *system_;
  const auto& space = equations.grid().space;
  const auto& diffusion = equations.diffusion();
  for (std::size_t cell = 0; cell < space.cell_count(); ++cell)
    add_cell(space, cell, diffusion.cell_matrix(cell), days, system.rows, system.matrix);
  for (const auto node : system.owned) {
    // Where no mosquitoes live, the row has nothing else, and any mass will do.
    const double inverse = diffusion.inverse_mass()[node];
    system.mass.push_back(inverse > 0 ? 1 / inverse : 1);
    require(system.matrix.InsertGlobalValues(system.rows[node], 1, &system.mass.back(), &system.rows[node]),
            "assemble");
  }
  require(system.matrix.GlobalAssemble(), "assemble");
  require(-std::abs(system.solver.SymbolicFactorization()), "order");
  require(-std::abs(system.solver.NumericFactorization()), "factorise");
}

DiffusionSolver::~DiffusionSolver() = default;

void DiffusionSolver::solve(double* pairs) {
  auto& system = *system_;
  for (int strain = 0; strain < 2; ++strain)
    for (std::size_t row = 0; row < system.owned.size(); ++row)
      system.right_side[strain][row] = system.mass[row] * pairs[2 * system.owned[row] + strain];
  require(system.solver.Solve(), "solve with");
  require(system.held.Import(system.solution, system.to_holders, Insert), "solve with");
  for (int strain = 0; strain < 2; ++strain)
    for (std::size_t node = 0; node < system.rows.size(); ++node)
      pairs[2 * node + strain] = system.held[strain][node];
}

}  // namespace plasmofront
