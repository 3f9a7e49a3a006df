// The kernels' stiffness matrix against one assembled cell by cell.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "harness.h"
#include "solver/diffusion.h"

namespace plasmofront::test {
namespace {

/// Rectangles, or distorted cells, of which some are refined once or twice.
std::unique_ptr<Forest> random_forest(int degree, double distortion, std::mt19937& random) {
  CoarseMesh mesh = square_mesh(20, 5, distortion);
  for (Point& vertex : mesh.vertices) vertex.y *= 0.6;
  auto forest = Forest::make(mesh, degree, nullptr, 1, MPI_COMM_SELF);
  CellRecords levels{1, forest->leaves(), {}};
  for (std::size_t root = 0; root < levels.keys.size(); ++root)
    levels.values.push_back(root < 12 ? static_cast<double>(random() % 4) : 0);
  adapt_forest(*forest, levels, {});
  return forest;
}

std::vector<double> assembled_product(const Grid& grid, const Diffusion& diffusion, const Numbers& pairs) {
  const NodeSpace& space = grid.space;
  const std::size_t count = space.nodes_per_cell;
  std::vector<double> product(pairs.size());
  for (std::size_t cell = 0; cell < space.cell_count(); ++cell) {
    const auto matrix = diffusion.cell_matrix(cell);
    for (std::size_t entry = 0; entry < matrix.size(); ++entry)
      for (const auto& row : space.masters_of(space.nodes_of(cell)[entry / count]))
        for (const auto& column : space.masters_of(space.nodes_of(cell)[entry % count]))
          for (const std::size_t strain : {0, 1})
            product[2UL * row.node + strain] +=
                row.weight * matrix[entry] * column.weight * pairs[2UL * column.node + strain];
  }
  return product;
}

TEST(Stiffness, AgreesWithTheAssembledMatrixOnAnyCells) {
  std::mt19937 random(8);
  for (int degree = 1; degree <= highest_degree; ++degree)
    for (const double distortion : {0., 0.2}) {
      const auto forest = random_forest(degree, distortion, random);
      const Grid grid = forest->make_grid();
      std::vector<double> diffusivity;
      for (const Point point : grid.points) diffusivity.push_back(std::max(point.x - 10, 1.));
      const Diffusion diffusion(grid, diffusivity, std::vector<double>(grid.points.size(), 1));
      const auto& is_plain = diffusion.metric().is_plain;
      EXPECT_NE(std::count(is_plain.begin(), is_plain.end(), false), 0);
      EXPECT_EQ(std::count(is_plain.begin(), is_plain.end(), true) > 8, distortion == 0);

      Numbers pairs(block_length(grid.points.size()));
      for (double& value : pairs) value = std::uniform_real_distribution<double>(0, 1)(random);
      const auto expected = assembled_product(grid, diffusion, pairs);
      Numbers outflow(pairs.size());
      diffusion.stiffness().apply(pairs.data(), outflow.data());
      for (std::size_t at = 0; at < outflow.size(); ++at)
        ASSERT_NEAR(outflow[at], expected[at], 1e-10) << "degree " << degree << ", distortion " << distortion;
    }
}

}  // namespace
}  // namespace plasmofront::test
