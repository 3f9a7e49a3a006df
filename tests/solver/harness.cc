#include "harness.h"

#include <deal.II/base/mpi.h>
#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace plasmofront::test {
namespace {

class Mpi : public testing::Environment {
 public:
  void SetUp() override {
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 1);
    setenv("OMPI_MCA_pml", "ob1", 1);
    setenv("OMPI_MCA_btl", "self", 1);
    int count = 1;
    char** arguments = words_.data();
    session_.emplace(count, arguments, 1);
  }
  void TearDown() override { session_.reset(); }

 private:
  std::string name_ = "test";
  std::array<char*, 2> words_{name_.data(), nullptr};
  std::optional<dealii::Utilities::MPI::MPI_InitFinalize> session_;
};

const auto* const mpi = testing::AddGlobalTestEnvironment(new Mpi);

}  // namespace

CoarseMesh square_mesh(double side, unsigned cells, double distortion) {
  std::mt19937 random(7);
  const auto place = [&](unsigned index) {
    const double shift = distortion * (2. * static_cast<double>(random()) / std::mt19937::max() - 1);
    return side / cells * (index + (index % cells == 0 ? 0 : shift));
  };
  CoarseMesh mesh;
  for (unsigned j = 0; j <= cells; ++j)
    for (unsigned i = 0; i <= cells; ++i) {
      const std::uint32_t vertex = mesh.vertices.size();
      mesh.vertices.push_back({place(i), place(j)});
      if (i < cells && j < cells)
        mesh.cells.push_back({vertex, vertex + 1, vertex + cells + 1, vertex + cells + 2});
    }
  return mesh;
}

Harness::Harness(const std::vector<std::string>& settings, const CoarseMesh* mesh) {
  Problems problems;
  inputs.emplace(
      read_assignments({}, settings, problems, messages), problems, messages,
      mesh != nullptr ? geometry_of_mesh(*mesh, std::vector<int>(mesh->cells.size()), {"all"}) : nullptr);
  solver.emplace(Solver::Context{inputs->scenario, inputs->solver, *inputs->criterion, messages, stopwatch,
                                 MPI_COMM_SELF},
                 make_plan(inputs->scenario, inputs->solver, messages));
}

Harness& Harness::run_to(double year) {
  while (state().now < year - same_time) solver->step(year, [](const State&) {});
  return *this;
}

double Harness::at(Point point, Field field) const {
  return state().value(state().locate(state().anchor(point, 1e-6).value()).value(), field);
}

double Harness::front(double y) const {
  const Box box = inputs->scenario.geometry->bounds();
  double behind = box.upper.x;
  while (behind > box.lower.x + 1 && at({behind, y}, Field::front_level) <= 0) behind -= 1;
  double ahead = std::min(behind + 1, box.upper.x);
  for (int halving = 0; halving < 30; ++halving) {
    const double middle = (behind + ahead) / 2;
    (at({middle, y}, Field::front_level) > 0 ? behind : ahead) = middle;
  }
  return behind;
}

bool Harness::warned_of(const std::string& text) const {
  return std::any_of(messages.warnings().begin(), messages.warnings().end(),
                     [&](const std::string& warning) { return warning.find(text) != std::string::npos; });
}

}  // namespace plasmofront::test
