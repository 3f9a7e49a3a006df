#include "solver/stiffness.h"

#include <algorithm>

namespace plasmofront {
namespace {

using kernels::Run;

bool has_run(const NodeSpace& space, const std::vector<std::size_t>& cells, Run run, int side) {
  std::uint32_t expected = space.nodes_of(cells[0])[side + 1];
  for (int q = 0; q < side * side; ++q) {
    if (!kernels::is_in(run, q % side, q / side, side)) continue;
    for (std::size_t lane = 0; lane < cells.size(); ++lane)
      if (space.nodes_of(cells[lane])[q] != expected + lane) return false;
    expected += kernels::widest / 2;
  }
  return true;
}

}  // namespace

Stiffness::Stiffness(const Grid& grid, const Metric& metric, const NodeSpace& space,
                     const std::vector<std::size_t>& cells)
    : space_(space), dimension_(grid.dimension), basis_(*grid.basis) {
  std::vector<std::size_t> in_space;
  std::vector<std::size_t> in_grid;
  for (std::size_t first = 0; first < cells.size(); first += lanes_) {
    in_space.clear();
    in_grid.clear();
    for (std::size_t place = first; place < std::min(first + lanes_, cells.size()); ++place) {
      in_space.push_back(space.cell_order.empty() ? place : space.cell_order[place]);
      in_grid.push_back(cells[in_space.back()]);
      const auto* nodes = space.nodes_of(in_space.back());
      for (const auto& link : metric.links[in_grid.back()])
        links_.push_back({nodes[link.from], nodes[link.to], link.conductance});
    }
    batches_.push_back(add_offsets(in_space));
    batches_.back().is_plain = add_metric(grid, metric, in_grid);
  }
}

kernels::Batch Stiffness::add_offsets(const std::vector<std::size_t>& cells) {
  const int side = basis_.degree() + 1;
  kernels::Batch batch{};
  if (dimension_ == 2 && cells.size() == lanes_) {
    batch.run_start = 2 * space_.nodes_of(cells[0])[side + 1];
    batch.run = has_run(space_, cells, Run::upper_right, side) ? Run::upper_right
                : has_run(space_, cells, Run::inner, side)     ? Run::inner
                                                               : Run::none;
  }
  // The lanes that are left over add zero to node 0.
  for (int q = 0; q < static_cast<int>(space_.nodes_per_cell); ++q)
    for (std::size_t lane = 0; lane < lanes_ && !kernels::is_in(batch.run, q % side, q / side, side); ++lane)
      offsets_.push_back(lane < cells.size() ? 2 * space_.nodes_of(cells[lane])[q] : 0);
  return batch;
}

bool Stiffness::add_metric(const Grid& grid, const Metric& metric, const std::vector<std::size_t>& cells) {
  const std::size_t entries = space_.nodes_per_cell * metric_entries(dimension_);
  const bool is_plain =
      std::all_of(cells.begin(), cells.end(), [&](auto cell) { return metric.is_plain[cell]; });
  const std::size_t start = metric_.size();
  metric_.resize(start + (is_plain ? 2 : entries) * lanes_);
  for (std::size_t lane = 0; lane < cells.size(); ++lane) {
    const double* tensors = &metric.tensors[cells[lane] * entries];
    if (is_plain) {
      metric_[start + lane] = tensors[0] / grid.unit_weight(0);
      metric_[start + lanes_ + lane] = tensors[2] / grid.unit_weight(0);
    } else {
      for (std::size_t e = 0; e < entries; ++e) metric_[start + e * lanes_ + lane] = tensors[e];
    }
  }
  return is_plain;
}

void Stiffness::apply(double* pairs, double* outflow) const {
  space_.interpolate_hanging(pairs);
  kernels::best().add_outflow(
      {dimension_, basis_.degree(), batches_.size(), batches_.data(), basis_.weights.data(),
       basis_.derivative.data(), basis_.stiffness_matrix.data(), offsets_.data(), metric_.data()},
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
