// The stiffness matrix of some cells, applied to both strains at once without being stored.
#pragma once

#include <vector>

#include "solver/grid/grid.h"
#include "solver/kernels/numbers.h"

namespace plasmofront {

/// How the cells conduct.
struct Metric {
  /// A direct connection between two nodes.
  struct Link {
    std::uint32_t from;
    std::uint32_t to;
    double conductance;
  };

  /// For each node of each cell: the conductance in unit coordinates times the quadrature weight, as xx in 1D
  /// and xx, xy, yy in 2D.
  std::vector<double> tensors;
  /// For each cell, links that take the place of its tensors, with its own numbers for its nodes.
  std::vector<std::vector<Link>> links;
  /// For each cell, whether it is a rectangle whose tensors differ only by the quadrature weight.
  std::vector<bool> is_plain;
};

inline std::size_t metric_entries(int dimension) { return dimension == 1 ? 1 : 3; }

class Stiffness {
 public:
  /// Cell c of `space` is `cells[c]` of the grid. `space` must outlive this object.
  Stiffness(const Grid& grid, const Metric& metric, const NodeSpace& space,
            const std::vector<std::size_t>& cells);

  /// Sets the hanging nodes of `pairs`, and adds the product to `outflow`, which must be zero. All ranks that
  /// share nodes call this together.
  void apply(double* pairs, double* outflow) const;

 private:
  /// `cells` are a batch's, as numbered in the space or the grid. The last batch may have too few.
  kernels::Batch add_offsets(const std::vector<std::size_t>& cells);
  bool add_metric(const Grid& grid, const Metric& metric, const std::vector<std::size_t>& cells);

  const NodeSpace& space_;
  int dimension_;
  const Basis& basis_;
  std::size_t lanes_ = kernels::best().cells_per_batch;
  std::vector<kernels::Batch> batches_;
  std::vector<std::uint32_t> offsets_;
  Numbers metric_;
  std::vector<Metric::Link> links_;
};

}  // namespace plasmofront
