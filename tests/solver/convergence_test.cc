// Manufactured solutions on distorted meshes with hanging nodes, with d and m varying in space.
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "harness.h"
#include "solver/time/time_scheme.h"

namespace plasmofront::test {
namespace {

constexpr double side = 20;
constexpr double wave = M_PI / side;

struct Manufactured {
  int dimension;
  /// Per day.
  double frequency;

  double y_wave() const { return dimension == 2 ? wave : 0; }

  static ModelParameters parameters(Point p) {
    ModelParameters result;
    result.mosquito_diffusion = 1 + 0.04 * p.x + 0.02 * p.y;
    result.mosquitoes_per_human = 10 * std::exp(0.05 * p.x - 0.03 * p.y);
    return result;
  }

  /// Each unknown is its own multiple of this, which has no flux through the boundary.
  double shape(Point p, double day) const {
    return 1 + 0.5 * std::cos(wave * p.x) * std::cos(y_wave() * p.y) * std::cos(frequency * day);
  }
  static constexpr std::array<double, 6> sizes{0.05, 0.03, 0.2, 0.1, 0.04, 0.02};

  Proportions exact(Point p, double day) const {
    const double s = shape(p, day);
    return {sizes[0] * s, sizes[1] * s, sizes[2] * s, sizes[3] * s, sizes[4] * s, sizes[5] * s};
  }

  Proportions source(Point p, double day) const {
    const double cx = std::cos(wave * p.x);
    const double cy = std::cos(y_wave() * p.y);
    const double amplitude = 0.5 * std::cos(frequency * day);
    const double change = -0.5 * frequency * std::sin(frequency * day) * cx * cy;
    const double d = parameters(p).mosquito_diffusion;
    // div(d m grad u) / m = d Laplace u + (grad d + d grad ln m) . grad u
    const double diffusion = -amplitude * (d * (wave * wave + y_wave() * y_wave()) * cx * cy +
                                           (0.04 + 0.05 * d) * wave * std::sin(wave * p.x) * cy +
                                           (0.02 - 0.03 * d) * y_wave() * cx * std::sin(y_wave() * p.y));
    const Proportions r = reaction(derive_rates(parameters(p)), exact(p, day));
    return {sizes[0] * change - r.humans_sensitive,
            sizes[1] * change - r.humans_resistant,
            sizes[2] * change - r.immune_uninfected,
            sizes[3] * change - r.immune_infected,
            sizes[4] * (change - diffusion) - r.mosquitoes_sensitive,
            sizes[5] * (change - diffusion) - r.mosquitoes_resistant};
  }
};

/// Its first coarse cell is one level finer than the others.
std::unique_ptr<Forest> uneven_forest(int dimension, int degree, int level) {
  const CoarseMesh line{1, {{0, 0}, {7, 0}, {side, 0}}, {{0, 1, 0, 1}, {1, 2, 1, 2}}};
  auto forest =
      Forest::make(dimension == 1 ? line : square_mesh(side, 2, 0.3), degree, nullptr, side, MPI_COMM_SELF);
  CellRecords levels{1, forest->leaves(), std::vector<double>(forest->leaves().size(), level)};
  levels.values[0] += 1;
  adapt_forest(*forest, levels, {});
  return forest;
}

/// The root mean square over all unknowns, at points that are not nodes.
double error_of(const Grid& grid, const Solution& solution, const Manufactured& problem, double day) {
  const auto records = to_records(grid, solution);
  double sum = 0;
  double count = 0;
  for (std::size_t cell = 0; cell < grid.cells.size(); ++cell)
    for (const double x : {0.1, 0.37, 0.8})
      for (const double y : {0.2, 0.63, 0.9}) {
        const double shape = problem.shape(grid.cells[cell].at({x, y}), day);
        for (std::size_t unknown = 0; unknown < unknown_count; ++unknown, ++count)
          sum += std::pow(grid.basis->interpolate(records.of(cell) + unknown * grid.space.nodes_per_cell,
                                                  grid.dimension, {x, y}) -
                              Manufactured::sizes[unknown] * shape,
                          2);
      }
  return std::sqrt(sum / count);
}

double solve(const Manufactured& problem, int degree, int level, bool implicit, double days, int steps) {
  const auto forest = uneven_forest(problem.dimension, degree, level);
  const Grid grid = forest->make_grid();
  EXPECT_EQ(grid.space.free_count < grid.space.node_count(), problem.dimension == 2);
  Solution solution(grid.points.size());
  std::vector<ModelParameters> parameters;
  for (std::size_t node = 0; node < grid.points.size(); ++node) {
    parameters.push_back(Manufactured::parameters(grid.points[node]));
    solution.set(node, problem.exact(grid.points[node], 0));
  }
  Equations equations(grid);
  equations.set_coefficients(parameters);
  const double step = days / steps;
  const auto scheme =
      implicit ? make_implicit_scheme(equations) : make_explicit_scheme(equations, {0.05, {{2, 3}}}, step);
  Numbers next(solution.unknowns.size());
  for (int n = 0; n < steps; ++n) {
    if (n == 0 || problem.frequency != 0) {
      Solution source(grid.points.size());
      for (std::size_t node = 0; node < grid.points.size(); ++node)
        source.set(node, problem.source(grid.points[node], (n + 0.5) * step));
      equations.set_source(source.unknowns);
    }
    scheme->step(step, solution.unknowns, next);
    solution.unknowns.swap(next);
  }
  solution.interpolate_hanging(grid.space);
  return error_of(grid, solution, problem, days);
}

TEST(Convergence, SpaceHasOrderDegreePlusOne) {
  for (const int dimension : {1, 2})
    for (const bool implicit : {false, true})
      for (int degree = 1; degree <= highest_degree; ++degree) {
        const Manufactured steady{dimension, 0};
        const int level = degree == 1 ? 2 : 1;
        const double coarse = solve(steady, degree, level, implicit, 10, 10);
        const double fine = solve(steady, degree, level + 1, implicit, 10, 10);
        EXPECT_GT(std::log2(coarse / fine), degree + 0.8)
            << dimension << "D, degree " << degree << ", implicit " << implicit;
      }
}

TEST(Convergence, BothSchemesHaveSecondOrderInTime) {
  for (const int dimension : {1, 2})
    for (const bool implicit : {false, true}) {
      const Manufactured swinging{dimension, 0.3};
      const double coarse = solve(swinging, 4, 1, implicit, 16, 16);
      const double middle = solve(swinging, 4, 1, implicit, 16, 32);
      const double fine = solve(swinging, 4, 1, implicit, 16, 64);
      EXPECT_GT(std::log2(coarse / middle), 1.8) << dimension << "D, implicit " << implicit;
      EXPECT_GT(std::log2(middle / fine), 1.8) << dimension << "D, implicit " << implicit;
    }
}

/// By a long power iteration on the cell's matrix.
double fastest_rate(const Grid& grid, const Diffusion& diffusion, std::size_t cell, std::mt19937& random) {
  const std::size_t count = grid.space.nodes_per_cell;
  const auto matrix = diffusion.cell_matrix(cell);
  std::vector<double> mode(count);
  for (double& value : mode) value = std::uniform_real_distribution<double>(-1, 1)(random);
  double rate = 0;
  for (int iteration = 0; iteration < 150; ++iteration) {
    std::vector<double> next(count);
    for (std::size_t n = 0; n < count * count; ++n)
      next[n / count] += matrix[n] * mode[n % count] / grid.weights[cell * count + n / count];
    rate = 0;
    for (std::size_t n = 0; n < count; ++n) rate += next[n] * next[n] * grid.weights[cell * count + n];
    rate = std::sqrt(rate);
    for (std::size_t n = 0; n < count; ++n) mode[n] = next[n] / rate;
  }
  return rate;
}

TEST(Stability, CellRatesBoundTheFastestModesClosely) {
  std::mt19937 random(3);
  for (int degree = 1; degree <= highest_degree; ++degree) {
    const auto forest = Forest::make(square_mesh(side, 7, 0.24), degree, nullptr, side, MPI_COMM_SELF);
    const Grid grid = forest->make_grid();
    const std::vector<double> ones(grid.points.size(), 1);
    const Diffusion diffusion(grid, ones, ones);
    for (std::size_t cell = 0; cell < grid.cells.size(); ++cell) {
      const double ratio = diffusion.cell_rates()[cell] / fastest_rate(grid, diffusion, cell, random);
      EXPECT_GE(ratio, 1) << "degree " << degree;
      EXPECT_LT(ratio, 1.3) << "degree " << degree;
    }
  }
}

TEST(Transfer, RefiningAndCoarseningKeepAPolynomial) {
  const auto field = [](Point p) { return 0.1 + 0.01 * p.x - 0.0003 * p.x * p.y; };
  const auto forest = uneven_forest(2, 3, 1);
  Grid grid = forest->make_grid();
  Solution solution(grid.points.size());
  for (std::size_t node = 0; node < grid.points.size(); ++node)
    solution.set(node, {field(grid.points[node]), 0, 0, 0, 0, 0});
  std::mt19937 random(5);
  for (int round = 0; round < 5; ++round) {
    const auto records = to_records(grid, solution);
    CellRecords levels{1, grid.keys, {}};
    for (const auto& key : grid.keys) levels.values.push_back(key.level + (random() % 8 == 0 ? 1. : -1.));
    adapt_forest(*forest, levels, {});
    grid = forest->make_grid();
    solution = from_records(grid, records);
    for (std::size_t node = 0; node < grid.points.size(); ++node) {
      ASSERT_NEAR(solution.at(node).humans_sensitive, field(grid.points[node]), 1e-13);
      ASSERT_EQ(solution.at(node).humans_resistant, 0);
      ASSERT_EQ(solution.arrival[node], Solution::never);
    }
  }
}

}  // namespace
}  // namespace plasmofront::test
