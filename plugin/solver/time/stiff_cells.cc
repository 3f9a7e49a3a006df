#include "solver/time/stiff_cells.h"

#include <algorithm>

#include "solver/grid/node_order.h"

namespace plasmofront {
namespace {

/// The sub-steps leave at most this share of any fast mode, which keeps Phi well above zero.
constexpr double residue = 0.5;

}  // namespace

Chebyshev SubSteps::polynomials() const { return {std::acosh(1 / residue) / count}; }

double SubSteps::stretch() const { return (1 + polynomials().w0()) / stiffest; }

double SubSteps::duration() const { return stretch() * polynomials().slope(count) * residue; }

double SubSteps::remaining_rate() const { return count == 1 ? 0 : (1 + residue) / duration(); }

StiffCells::StiffCells(const Equations& equations, const SubSteps& sub_steps)
    : duration_(sub_steps.duration()) {
  const auto& diffusion = equations.diffusion();
  std::vector<std::size_t> cells;
  for (std::size_t cell = 0; cell < diffusion.cell_rates().size(); ++cell)
    if (diffusion.cell_rates()[cell] > sub_steps.threshold) cells.push_back(cell);
  space_ = equations.grid().space.restricted_to(cells, whole_nodes_);
  whole_nodes_ = reordered(whole_nodes_, order_for_kernels(space_, equations.grid().dimension));
  slope_flags_.resize(block_length(equations.grid().space.node_count()) / kernels::widest);
  for (const std::size_t node : whole_nodes_) slope_flags_[2 * node / kernels::widest] = 1;
  stiffness_.emplace(equations.grid(), diffusion.metric(), space_, cells);
  for (int j = 1; j <= sub_steps.count; ++j) {
    recurrences_.push_back(sub_steps.polynomials().recurrence(j));
    recurrences_.back().slope *= sub_steps.stretch();
  }
  for (auto* pairs : {&inverse_mass_, &slope_, &current_, &older_, &outflow_})
    pairs->resize(block_length(whole_nodes_.size()));
  for (std::size_t node = 0; node < whole_nodes_.size(); ++node)
    inverse_mass_[2 * node] = inverse_mass_[2 * node + 1] = diffusion.inverse_mass()[whole_nodes_[node]];
}

void StiffCells::correct(const double* slope, double weight, double* mosquitoes) {
  // Chebyshev's iteration for A y = f from y = 0 gives y = (1 - P(A)) f / A, which is duration Phi(A) f.
  const double first = recurrences_[0].slope;
  for (std::size_t node = 0; node < space_.free_count; ++node) {
    const Pair value = pair_at(slope, whole_nodes_[node]);
    pair_at(slope_.data(), node) = value;
    pair_at(current_.data(), node) = first * value;
  }
  for (std::size_t j = 1; j < recurrences_.size(); ++j) {
    stiffness_->apply(current_.data(), outflow_.data());
    const auto& step = recurrences_[j];
    kernels::best().sub_step({current_.size(), current_.data(), older_.data(), slope_.data(), outflow_.data(),
                              inverse_mass_.data(), step.current, j == 1 ? 0 : step.older, step.slope});
    current_.swap(older_);
  }
  const double scale = 1 / duration_;
  for (std::size_t node = 0; node < space_.free_count; ++node)
    pair_at(mosquitoes, whole_nodes_[node]) +=
        weight * (scale * pair_at(current_.data(), node) - pair_at(slope_.data(), node));
}

}  // namespace plasmofront
