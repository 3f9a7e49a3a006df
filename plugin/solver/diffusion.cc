#include "solver/diffusion.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace plasmofront {
namespace {

/// A node with far fewer mosquitoes than the rest of its cell would follow them at an unbounded rate.
constexpr double greatest_density_contrast = 100;

/// The density for the mass matrix: raised to the contrast limit, and at a hanging node its masters' least.
std::vector<double> density_for_mass(const NodeSpace& space, const std::vector<double>& density) {
  std::vector<double> result = density;
  for (std::size_t cell = 0; cell < space.cell_count(); ++cell) {
    const auto* nodes = space.nodes_of(cell);
    double floor = 0;
    for (std::size_t q = 0; q < space.nodes_per_cell; ++q) floor = std::max(floor, density[nodes[q]]);
    floor /= greatest_density_contrast;
    for (std::size_t q = 0; q < space.nodes_per_cell; ++q) result[nodes[q]] = std::max(result[nodes[q]], floor);
  }
  const auto for_each_master = [&](const auto& action) {
    for (std::size_t h = 0; h + space.free_count < space.node_count(); ++h)
      for (auto m = space.master_starts[h]; m < space.master_starts[h + 1]; ++m)
        action(result[space.free_count + h], result[space.masters[m].node]);
  };
  for_each_master([](double hanging, double& master) { master = std::max(master, hanging / greatest_density_contrast); });
  space.share(result.data(), 1, NodeSpace::Combine::max);
  for_each_master([](double& hanging, double master) { hanging = std::min(hanging, master); });
  return result;
}

Metric metric_of(const Grid& grid, const std::vector<double>& diffusivity, const std::vector<double>& density) {
  const std::size_t count = grid.space.nodes_per_cell;
  const std::size_t entries = metric_entries(grid.dimension);
  std::vector<std::pair<Point, double>> quadrature;
  for (std::size_t q = 0; q < count; ++q) quadrature.emplace_back(grid.unit_point(q), grid.unit_weight(q));
  Metric metric(grid.cells.size() * count * entries);
  for (std::size_t cell = 0; cell < grid.cells.size(); ++cell)
    for (std::size_t q = 0; q < count; ++q) {
      const auto node = grid.space.nodes_of(cell)[q];
      const double conductance = quadrature[q].second * diffusivity[node] * density[node];
      const auto [a, b] = tangents(grid.cells[cell], quadrature[q].first);
      double* g = &metric[(cell * count + q) * entries];
      if (grid.dimension == 1) {
        g[0] = conductance * grid.scales[node] / std::hypot(a.x, a.y);
      } else {
        // In 2D a conformal projection leaves the stiffness matrix as it is.
        const double factor = conductance / (a.x * b.y - a.y * b.x);
        g[0] = factor * (b.x * b.x + b.y * b.y);
        g[1] = -factor * (a.x * b.x + a.y * b.y);
        g[2] = factor * (a.x * a.x + a.y * a.y);
      }
    }
  return metric;
}

}  // namespace

Diffusion::Diffusion(const Grid& grid, const std::vector<double>& diffusivity, const std::vector<double>& density)
    : grid_(grid), metric_(metric_of(grid, diffusivity, density)) {
  const auto& space = grid.space;
  std::vector<std::size_t> cells(grid.cells.size());
  std::iota(cells.begin(), cells.end(), 0);
  stiffness_.emplace(grid, metric_, space, cells);

  std::vector<double> extent(2 * space.node_count());
  for (std::size_t entry = 0; entry < space.cell_nodes.size(); ++entry)
    extent[2 * space.cell_nodes[entry]] += grid.weights[entry];
  space.collect_hanging(extent.data());
  space.share(extent.data(), 2, NodeSpace::Combine::sum);
  const auto mass_density = density_for_mass(space, density);
  inverse_mass_.resize(block_length(space.node_count()) / 2);
  for (std::size_t node = 0; node < space.free_count; ++node)
    if (mass_density[node] > 0) inverse_mass_[node] = 1 / (extent[2 * node] * mass_density[node]);
  estimate_cell_rates(mass_density);
}

void Diffusion::estimate_cell_rates(const std::vector<double>& density) {
  // Power iteration on each cell alone, a cacheful of cells at a time. The fastest modes alternate in sign and
  // sit in the corners, so the two starts alternate too, and lean to opposite corners.
  constexpr std::size_t group = 32;
  constexpr int iterations = 6;
  constexpr double safety = 1.08;
  const std::size_t count = grid_.space.nodes_per_cell;
  const std::size_t side = grid_.basis->points.size();
  std::vector<double> start(2 * count);
  for (std::size_t q = 0; q < count; ++q) {
    const Point unit = grid_.unit_point(q);
    const double size = ((q % side + q / side) % 2 == 0 ? 1 : -1) / std::sqrt(grid_.unit_weight(q));
    start[2 * q] = size * (0.1 + unit.x * unit.x) * (0.3 + unit.y);
    start[2 * q + 1] = size * (0.1 + (1 - unit.x) * (1 - unit.x)) * (1.3 - unit.y);
  }
  NodeSpace separate;
  separate.nodes_per_cell = count;
  separate.free_count = group * count;
  separate.cell_nodes.resize(group * count);
  std::iota(separate.cell_nodes.begin(), separate.cell_nodes.end(), 0);
  std::vector<double> mode(2 * group * count);
  std::vector<double> outflow(mode.size());
  std::vector<double> inverse(group * count);
  cell_rates_.resize(grid_.cells.size());
  for (std::size_t first = 0; first < grid_.cells.size(); first += group) {
    std::vector<std::size_t> cells(std::min(group, grid_.cells.size() - first));
    std::iota(cells.begin(), cells.end(), first);
    const std::size_t nodes = cells.size() * count;
    for (std::size_t n = 0; n < nodes; ++n) {
      const double mass = grid_.weights[first * count + n] * density[grid_.space.cell_nodes[first * count + n]];
      inverse[n] = mass > 0 ? 1 / mass : 0;
    }
    for (std::size_t c = 0; c < cells.size(); ++c) std::copy(start.begin(), start.end(), &mode[2 * c * count]);
    const Stiffness stiffness(grid_, metric_, separate, cells);
    for (int iteration = 1; iteration < iterations; ++iteration) {
      stiffness.apply(mode.data(), outflow.data());
      for (std::size_t n = 0; n < nodes; ++n)
        for (std::size_t lane = 2 * n; lane < 2 * n + 2; ++lane) mode[lane] = inverse[n] * std::exchange(outflow[lane], 0);
    }
    stiffness.apply(mode.data(), outflow.data());
    for (std::size_t c = 0; c < cells.size(); ++c)
      for (std::size_t lane = 0; lane < 2; ++lane) {
        double energy = 0;
        double next_energy = 0;
        for (std::size_t n = c * count; n < (c + 1) * count; ++n) {
          const double flow = std::exchange(outflow[2 * n + lane], 0);
          energy += flow * mode[2 * n + lane];
          next_energy += flow * flow * inverse[n];
        }
        if (energy > 0) cell_rates_[first + c] = std::max(cell_rates_[first + c], safety * next_energy / energy);
      }
  }
}

std::vector<double> Diffusion::cell_matrix(std::size_t cell) const {
  const std::size_t count = grid_.space.nodes_per_cell;
  const std::size_t side = grid_.basis->points.size();
  const auto& slope = grid_.basis->derivative;
  std::vector<double> matrix(count * count);
  for (std::size_t q = 0; q < count; ++q) {
    const double* g = &metric_[(cell * count + q) * metric_entries(grid_.dimension)];
    const std::size_t i = q % side;
    const std::size_t j = q / side;
    for (std::size_t m = 0; m < side; ++m)
      for (std::size_t n = 0; n < side; ++n) {
        matrix[(j * side + m) * count + j * side + n] += g[0] * slope[i * side + m] * slope[i * side + n];
        if (grid_.dimension == 1) continue;
        const double mixed = g[1] * slope[i * side + m] * slope[j * side + n];
        matrix[(j * side + m) * count + n * side + i] += mixed;
        matrix[(n * side + i) * count + j * side + m] += mixed;
        matrix[(m * side + i) * count + n * side + i] += g[2] * slope[j * side + m] * slope[j * side + n];
      }
  }
  return matrix;
}

}  // namespace plasmofront
