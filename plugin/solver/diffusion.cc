#include "solver/diffusion.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace plasmofront {
namespace {

/// A polynomial cannot follow a greater contrast of d m within one cell.
constexpr double greatest_contrast = 100;

/// The density for the mass matrix. A master has some mass if its hanging nodes do, and they its least.
std::vector<double> density_for_mass(const NodeSpace& space, const std::vector<double>& density) {
  std::vector<double> result = density;
  const auto for_each_master = [&](const auto& action) {
    for (std::size_t h = 0; h + space.free_count < space.node_count(); ++h)
      for (auto m = space.master_starts[h]; m < space.master_starts[h + 1]; ++m)
        action(result[space.free_count + h], result[space.masters[m].node]);
  };
  for_each_master(
      [](double hanging, double& master) { master = std::max(master, hanging / greatest_contrast); });
  space.share(result.data(), 1, NodeSpace::Combine::max);
  for_each_master([](double& hanging, double master) { hanging = std::min(hanging, master); });
  return result;
}

/// A polynomial would carry infection across a strip without mosquitoes, and make its nodes very stiff. So in
/// such a cell only neighbouring nodes are linked, by the harmonic mean of their conductances.
std::vector<Metric::Link> links_of(const Grid& grid, const double* tensors) {
  const Basis& basis = *grid.basis;
  const std::uint32_t side = basis.points.size();
  const std::size_t entries = metric_entries(grid.dimension);
  std::vector<Metric::Link> links;
  for (int axis = 0; axis < grid.dimension; ++axis)
    for (std::uint32_t from = 0; from < grid.space.nodes_per_cell; ++from) {
      const std::size_t place = axis == 0 ? from % side : from / side;
      if (place + 1 == side) continue;
      const std::uint32_t to = from + (axis == 0 ? 1 : side);
      const double a = tensors[from * entries + 2 * axis] / basis.weights[place];
      const double b = tensors[to * entries + 2 * axis] / basis.weights[place + 1];
      if (a > 0 && b > 0)
        links.push_back({from, to, 2 / (1 / a + 1 / b) / (basis.points[place + 1] - basis.points[place])});
    }
  return links;
}

bool is_plain(const double* tensors, const std::vector<std::pair<Point, double>>& quadrature) {
  // Tensors that differ by less than this share differ by round-off in the cell's corners.
  constexpr double alike = 1e-11;
  const double along = tensors[0] / quadrature[0].second;
  const double across = tensors[2] / quadrature[0].second;
  for (const auto& [point, weight] : quadrature) {
    if (std::abs(tensors[0] - weight * along) + std::abs(tensors[1]) +
            std::abs(tensors[2] - weight * across) >
        alike * weight * std::min(along, across))
      return false;
    tensors += 3;
  }
  return true;
}

Metric metric_of(const Grid& grid, const std::vector<double>& diffusivity,
                 const std::vector<double>& density) {
  const std::size_t count = grid.space.nodes_per_cell;
  const std::size_t entries = metric_entries(grid.dimension);
  std::vector<std::pair<Point, double>> quadrature;
  for (std::size_t q = 0; q < count; ++q) quadrature.emplace_back(grid.unit_point(q), grid.unit_weight(q));
  Metric metric{std::vector<double>(grid.cells.size() * count * entries),
                decltype(Metric::links)(grid.cells.size()),
                {}};
  for (std::size_t cell = 0; cell < grid.cells.size(); ++cell) {
    double* tensors = &metric.tensors[cell * count * entries];
    double least = HUGE_VAL;
    double most = 0;
    for (std::size_t q = 0; q < count; ++q) {
      const auto node = grid.space.nodes_of(cell)[q];
      const double conductance = quadrature[q].second * diffusivity[node] * density[node];
      const auto [a, b] = tangents(grid.cells[cell], quadrature[q].first);
      least = std::min(least, diffusivity[node] * density[node]);
      most = std::max(most, diffusivity[node] * density[node]);
      double* g = tensors + q * entries;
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
    if (most > greatest_contrast * least) {
      metric.links[cell] = links_of(grid, tensors);
      std::fill_n(tensors, count * entries, 0);
    }
    metric.is_plain.push_back(grid.dimension == 2 && is_plain(tensors, quadrature));
  }
  return metric;
}

}  // namespace

Diffusion::Diffusion(const Grid& grid, const std::vector<double>& diffusivity,
                     const std::vector<double>& density)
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
  // Power iteration on each cell alone, a cacheful of cells at a time. The fastest modes alternate in sign
  // and sit in the corners, so the two starts alternate too, and lean to opposite corners.
  constexpr std::size_t group = 32;
  constexpr int iterations = 7;
  constexpr double safety = 1.11;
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
      const double mass =
          grid_.weights[first * count + n] * density[grid_.space.cell_nodes[first * count + n]];
      inverse[n] = mass > 0 ? 1 / mass : 0;
    }
    for (std::size_t c = 0; c < cells.size(); ++c)
      std::copy(start.begin(), start.end(), &mode[2 * c * count]);
    const Stiffness stiffness(grid_, metric_, separate, cells);
    for (int iteration = 1; iteration < iterations; ++iteration) {
      stiffness.apply(mode.data(), outflow.data());
      for (std::size_t n = 0; n < nodes; ++n)
        for (std::size_t lane = 2 * n; lane < 2 * n + 2; ++lane)
          mode[lane] = inverse[n] * std::exchange(outflow[lane], 0);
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
        if (energy > 0)
          cell_rates_[first + c] = std::max(cell_rates_[first + c], safety * next_energy / energy);
      }
  }
}

std::vector<double> Diffusion::cell_matrix(std::size_t cell) const {
  const std::size_t count = grid_.space.nodes_per_cell;
  const std::size_t side = grid_.basis->points.size();
  const auto& slope = grid_.basis->derivative;
  std::vector<double> matrix(count * count);
  for (std::size_t q = 0; q < count; ++q) {
    const double* g = &metric_.tensors[(cell * count + q) * metric_entries(grid_.dimension)];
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
  for (const auto& [from, to, conductance] : metric_.links[cell]) {
    matrix[from * count + from] += conductance;
    matrix[to * count + to] += conductance;
    matrix[from * count + to] -= conductance;
    matrix[to * count + from] -= conductance;
  }
  return matrix;
}

}  // namespace plasmofront
