#include "solver/stiffness.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace plasmofront {
namespace {

/// Metrics that differ by less than this share differ by round-off in the cells' corners.
constexpr double alike = 1e-11;

}  // namespace

Stiffness::Stiffness(const Grid& grid, const Metric& metric, const NodeSpace& space,
                     const std::vector<std::size_t>& cells)
    : space_(space), dimension_(grid.dimension), basis_(*grid.basis) {
  const auto lanes = static_cast<std::size_t>(kernels::best().cells_per_batch);
  const std::size_t nodes = space.nodes_per_cell;
  const std::size_t entries = nodes * metric_entries(dimension_);
  // Squares of any size have the same metric, so like cells are put together and their batches share one.
  std::vector<std::size_t> order(cells.size());
  std::iota(order.begin(), order.end(), 0);
  const auto is_square = [&](std::size_t cell) {
    const double* g = &metric.tensors[cells[cell] * entries];
    return dimension_ == 2 &&
           std::abs(g[0] - g[2]) + std::abs(g[1]) + std::abs(g[0] - g[entries - 1]) < alike * g[0];
  };
  std::stable_partition(order.begin(), order.end(), is_square);

  // The lanes that are left over in the last batch add zero to node 0.
  offsets_.resize((cells.size() + lanes - 1) / lanes * lanes * nodes);
  std::vector<double> batch(entries * lanes);
  for (std::size_t first = 0; first < cells.size(); first += lanes) {
    std::fill(batch.begin(), batch.end(), 0);
    for (std::size_t lane = 0; lane < lanes && first + lane < cells.size(); ++lane) {
      const std::size_t cell = order[first + lane];
      const auto* cell_nodes = space.nodes_of(cell);
      for (std::size_t q = 0; q < nodes; ++q) offsets_[first * nodes + q * lanes + lane] = 2 * cell_nodes[q];
      for (std::size_t e = 0; e < entries; ++e)
        batch[e * lanes + lane] = metric.tensors[cells[cell] * entries + e];
      for (const auto& link : metric.links[cells[cell]])
        links_.push_back({cell_nodes[link.from], cell_nodes[link.to], link.conductance});
    }
    const double margin = alike * *std::min_element(batch.begin(), batch.begin() + lanes);
    const auto is_near = [&](double a, double b) { return std::abs(a - b) <= margin; };
    if (metric_.empty() || !std::equal(batch.rbegin(), batch.rend(), metric_.rbegin(), is_near))
      metric_.insert(metric_.end(), batch.begin(), batch.end());
    metric_starts_.push_back(metric_.size() - batch.size());
  }
}

void Stiffness::apply(double* pairs, double* outflow) const {
  space_.interpolate_hanging(pairs);
  kernels::best().add_outflow({dimension_, basis_.degree(), metric_starts_.size(), basis_.derivative.data(),
                               offsets_.data(), metric_.data(), metric_starts_.data()},
                              pairs, outflow);
  for (const auto& link : links_) {
    const Pair flow = link.conductance * (pair_at(pairs, link.from) - pair_at(pairs, link.to));
    pair_at(outflow, link.from) += flow;
    pair_at(outflow, link.to) -= flow;
  }
  space_.collect_hanging(outflow);
  space_.share(outflow, 2, NodeSpace::Combine::sum);
}

}  // namespace plasmofront
