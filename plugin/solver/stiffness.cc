#include "solver/stiffness.h"

namespace plasmofront {

Stiffness::Stiffness(const Grid& grid, const Metric& metric, const NodeSpace& space,
                     const std::vector<std::size_t>& cells)
    : space_(space), dimension_(grid.dimension), basis_(*grid.basis) {
  const auto lanes = static_cast<std::size_t>(kernels::best().cells_per_batch);
  const std::size_t nodes = space.nodes_per_cell;
  const std::size_t entries = nodes * metric_entries(dimension_);
  batch_count_ = (cells.size() + lanes - 1) / lanes;
  // The lanes that are left over in the last batch add zero to node 0.
  offsets_.resize(batch_count_ * lanes * nodes);
  metric_.resize(batch_count_ * lanes * entries);
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    const std::size_t batch = cell / lanes;
    const std::size_t lane = cell % lanes;
    for (std::size_t q = 0; q < nodes; ++q) offsets_[(batch * nodes + q) * lanes + lane] = 2 * space.nodes_of(cell)[q];
    for (std::size_t e = 0; e < entries; ++e)
      metric_[(batch * entries + e) * lanes + lane] = metric.tensors[cells[cell] * entries + e];
    for (const auto& link : metric.links[cells[cell]])
      links_.push_back({space.nodes_of(cell)[link.from], space.nodes_of(cell)[link.to], link.conductance});
  }
}

void Stiffness::apply(double* pairs, double* outflow) const {
  space_.interpolate_hanging(pairs);
  kernels::best().add_outflow(
      {dimension_, basis_.degree(), batch_count_, basis_.derivative.data(), offsets_.data(), metric_.data()}, pairs,
      outflow);
  for (const auto& link : links_) {
    const Pair flow = link.conductance * (pair_at(pairs, link.from) - pair_at(pairs, link.to));
    pair_at(outflow, link.from) += flow;
    pair_at(outflow, link.to) -= flow;
  }
  space_.collect_hanging(outflow);
  space_.share(outflow, 2, NodeSpace::Combine::sum);
}

}  // namespace plasmofront
