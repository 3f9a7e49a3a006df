// Resistance spreads over a deal.II mesh with a lake, faster in the east, where more people are treated.
#include <deal.II/base/mpi.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/numerics/vector_tools_mean_value.h>
#include <plasmofront/simulation.h>

#include <iostream>

class TreatedFraction : public dealii::Function<2> {
 public:
  double value(const dealii::Point<2>& point, unsigned /*component*/) const override {
    return 0.5 + 0.2 * point[0] / 150;
  }
};

int main(int argc, char** argv) {
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);

  dealii::Triangulation<2> triangulation;
  dealii::GridGenerator::hyper_shell(triangulation, {0, 0}, 40, 150, 8);
  triangulation.refine_global(2);

  plasmofront::Simulation<2>::Setup setup;
  setup.parameters = {{"Initial state/Introductions", "0, 100, 0"}, {"Time/End year", "5"}};
  setup.coefficients["Model/Treated fraction"] = {std::make_shared<TreatedFraction>(), {true, false, false}};
  plasmofront::Simulation<2> simulation(triangulation, setup);

  while (!simulation.finished()) simulation.step();

  const double mean =
      dealii::VectorTools::compute_mean_value(simulation.dof_handler(), dealii::QGauss<2>(5),
                                              simulation.solution(plasmofront::Field::humans_resistant), 0);
  if (dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
    std::cout << "year " << simulation.year() << ": mean I2 = " << mean << " on "
              << simulation.dof_handler().n_dofs() << " nodes\n";
}
