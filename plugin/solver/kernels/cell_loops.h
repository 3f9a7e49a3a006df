// The stiffness matrix times a vector, by sum factorisation with the nodes as quadrature points.
#pragma once

#include "solver/kernels/vectors.h"

namespace plasmofront::kernels {
namespace {

/// A matrix that is multiplied by `sign` when turned by half a circle, as the basis's are. Applying it to a
/// line's even and odd parts halves the products.
template <int n, int sign>
class Folded {
 public:
  Folded(const double* matrix, int row_stride, int column_stride) {
    for (int i = 0; i < n - half; ++i)
      for (int m = 0; m < n - half; ++m) {
        const double near = matrix[i * row_stride + m * column_stride];
        const double far = matrix[i * row_stride + (n - 1 - m) * column_stride];
        even_[i][m] = (near + far) / 2;
        odd_[i][m] = (near - far) / 2;
      }
  }

  [[gnu::always_inline]] void apply(const Vector* line, int stride, Vector* result) const {
    Vector even[n - half];
    Vector odd[half];
#pragma GCC unroll 2
    for (int m = 0; m < half; ++m) {
      even[m] = line[m * stride] + line[(n - 1 - m) * stride];
      odd[m] = line[m * stride] - line[(n - 1 - m) * stride];
    }
    if (n % 2 == 1) even[n - half - 1] = line[half * stride];
#pragma GCC unroll 3
    for (int i = 0; i < n - half; ++i) {
      Vector from_even = even_[i][0] * even[0];
      Vector from_odd = odd_[i][0] * odd[0];
      for (int m = 1; m < n - half; ++m) from_even += even_[i][m] * even[m];
      for (int m = 1; m < half; ++m) from_odd += odd_[i][m] * odd[m];
      if (i == half) {
        result[i] = sign > 0 ? from_even : from_odd;
      } else {
        result[i] = from_even + from_odd;
        result[n - 1 - i] = sign > 0 ? from_even - from_odd : from_odd - from_even;
      }
    }
  }

 private:
  static constexpr int half = n / 2;
  double even_[n - half][n - half];
  double odd_[n - half][n - half];
};

/// Reads and adds to the nodes of one batch of cells with n nodes a side.
template <int n, Run run>
struct Nodes {
  static constexpr int run_side = run == Run::none ? 0 : run == Run::inner ? n - 2 : n - 1;
  static constexpr int outside_run = n * n - run_side * run_side;

  static constexpr int run_nodes_before(int i, int j) {
    if (j == 0) return 0;
    if (j > run_side) return run_side * run_side;
    return (j - 1) * run_side + (i == 0 ? 0 : i - 1);
  }

  [[gnu::always_inline]] Vector read(int i, int j) const {
    const int before = run_nodes_before(i, j);
    return is_in(run, i, j, n) ? load(pairs + run_start + before * widest)
                               : gather(pairs, offsets + (j * n + i - before) * lanes);
  }

  [[gnu::always_inline]] void add(int i, int j, Vector value) const {
    const int before = run_nodes_before(i, j);
    if (is_in(run, i, j, n)) {
      double* to = outflow + run_start + before * widest;
      store(to, load(to) + value);
    } else {
      scatter_add(outflow, offsets + (j * n + i - before) * lanes, value);
    }
  }

  const double* pairs;
  double* outflow;
  std::size_t run_start;
  const std::uint32_t* offsets;
};

/// Goes through the batches of cells with n nodes a side.
template <int n>
class CellLoop {
 public:
  CellLoop(const CellBatches& cells, const double* pairs, double* outflow)
      : cells_(cells),
        pairs_(pairs),
        outflow_(outflow),
        slope_(cells.derivative, n, 1),
        transposed_slope_(cells.derivative, 1, n),
        stiffness_(cells.stiffness, n, 1) {}

  void over_lines() {
    for (std::size_t batch = 0; batch < cells_.count; ++batch) {
      const auto nodes = next_nodes<Run::none>(0, n);
      const double* metric = next_metric(n);
      Vector line[n];
      Vector flux[n];
      for (int i = 0; i < n; ++i) line[i] = nodes.read(i, 0);
      slope_.apply(line, 1, flux);
      for (int i = 0; i < n; ++i) flux[i] *= load_doubled(metric + i * lanes);
      transposed_slope_.apply(flux, 1, line);
      for (int i = 0; i < n; ++i) nodes.add(i, 0, line[i]);
    }
  }

  void over_quadrilaterals() {
    for (const Batch* batch = cells_.batches; batch != cells_.batches + cells_.count; ++batch) {
      if (batch->run == Run::upper_right)
        add_batch<Run::upper_right>(*batch);
      else if (batch->run == Run::inner)
        add_batch<Run::inner>(*batch);
      else
        add_batch<Run::none>(*batch);
    }
  }

 private:
  template <Run run>
  Nodes<n, run> next_nodes(std::size_t run_start, int gathered) {
    cells_.offsets += gathered * lanes;
    return {pairs_, outflow_, run_start, cells_.offsets - gathered * lanes};
  }

  const double* next_metric(int entries) {
    cells_.metric += entries * lanes;
    return cells_.metric - entries * lanes;
  }

  template <Run run>
  void add_batch(const Batch& batch) {
    const auto nodes = next_nodes<run>(batch.run_start, Nodes<n, run>::outside_run);
    if (batch.is_plain)
      add_plain(nodes, next_metric(2));
    else
      add_general(nodes, next_metric(3 * n * n));
  }

  template <Run run>
  void add_plain(const Nodes<n, run> nodes, const double* metric) const {
    Vector u[n * n];
    Vector along[n][n];
#pragma GCC unroll 5
    for (int j = 0; j < n; ++j) {
#pragma GCC unroll 5
      for (int i = 0; i < n; ++i) u[j * n + i] = nodes.read(i, j);
      stiffness_.apply(u + j * n, 1, along[j]);
    }
    Vector along_weights[n];
    for (int j = 0; j < n; ++j) along_weights[j] = cells_.weights[j] * load_doubled(metric);
#pragma GCC unroll 5
    for (int i = 0; i < n; ++i) {
      const Vector across_weight = cells_.weights[i] * load_doubled(metric + lanes);
      Vector across[n];
      stiffness_.apply(u + i, n, across);
#pragma GCC unroll 5
      for (int j = 0; j < n; ++j) nodes.add(i, j, along_weights[j] * along[j][i] + across_weight * across[j]);
    }
  }

  template <Run run>
  void add_general(const Nodes<n, run> nodes, const double* metric) const {
    Vector u[n * n];
    Vector flux_x[n][n];
    Vector sums[n][n];
#pragma GCC unroll 5
    for (int j = 0; j < n; ++j) {
#pragma GCC unroll 5
      for (int i = 0; i < n; ++i) u[j * n + i] = nodes.read(i, j);
      slope_.apply(u + j * n, 1, flux_x[j]);
    }
#pragma GCC unroll 5
    for (int i = 0; i < n; ++i) {
      Vector flux_y[n];
      slope_.apply(u + i, n, flux_y);
#pragma GCC unroll 5
      for (int j = 0; j < n; ++j) {
        const double* g = metric + (j * n + i) * 3 * lanes;
        const Vector along = flux_x[j][i];
        const Vector mixed = load_doubled(g + lanes);
        flux_x[j][i] = load_doubled(g) * along + mixed * flux_y[j];
        flux_y[j] = mixed * along + load_doubled(g + 2 * lanes) * flux_y[j];
      }
      transposed_slope_.apply(flux_y, 1, sums[i]);
    }
#pragma GCC unroll 5
    for (int j = 0; j < n; ++j) {
      Vector row[n];
      transposed_slope_.apply(flux_x[j], 1, row);
#pragma GCC unroll 5
      for (int i = 0; i < n; ++i) nodes.add(i, j, row[i] + sums[i][j]);
    }
  }

  /// Its offsets and metric are those of the next batch.
  CellBatches cells_;
  const double* pairs_;
  double* outflow_;
  Folded<n, -1> slope_;
  Folded<n, -1> transposed_slope_;
  Folded<n, 1> stiffness_;
};

template <int n>
void add_outflow(const CellBatches& cells, const double* pairs, double* outflow) {
  CellLoop<n> loop(cells, pairs, outflow);
  if (cells.dimension == 1)
    loop.over_lines();
  else
    loop.over_quadrilaterals();
}

inline void add_outflow_of_any_cell(const CellBatches& cells, const double* pairs, double* outflow) {
  using Loop = void (*)(const CellBatches&, const double*, double*);
  constexpr Loop loops[4] = {add_outflow<2>, add_outflow<3>, add_outflow<4>, add_outflow<5>};
  loops[cells.degree - 1](cells, pairs, outflow);
}

}  // namespace
}  // namespace plasmofront::kernels
