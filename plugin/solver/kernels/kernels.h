// The loops that take the time, compiled once for each instruction set and chosen when the program runs.
//
// Everything is stored in pairs: (I1, I2), (R, J) and (i1, i2) lie side by side for each node, and so do the
// two strains' rates. A solution is three such blocks, one after the other.
#pragma once

#include <cstddef>
#include <cstdint>

namespace plasmofront::kernels {

/// The widest vector, in doubles. A block's length is a multiple of it.
constexpr std::size_t widest = 8;

/// A pair for each node or, with mask 0, `widest` doubles that hold for all nodes.
struct Pairs {
  const double* values;
  std::size_t mask;
};

struct RatePairs {
  Pairs infection;           ///< a1, a2
  Pairs immune_infection;    ///< abar1, abar2
  Pairs mosquito_infection;  ///< a1', a2'
  Pairs removal;             ///< b1, b2
  Pairs mosquito_loss;       ///< b1' + g, b2' + g
  Pairs immunity_gain;       ///< c, 0
  Pairs immune_recovery;     ///< bbar, 0
  Pairs immune_loss;         ///< e + mu, bbar + mu
};

/// Cells in groups of Kernels::cells_per_batch, the cell's place in its group running fastest.
struct CellBatches {
  int dimension;
  int degree;
  std::size_t count;
  const double* derivative;
  /// [batch][node][cell]: where the node's pair starts.
  const std::uint32_t* offsets;
  /// From metric_starts[batch] on, as [node][xx, or xx xy yy][cell]: the conductance in unit coordinates,
  /// times the quadrature weight. Batches of like cells share one.
  const double* metric;
  const std::size_t* metric_starts;
};

/// result = the weighted sum of three solutions and of the time derivative at `current`.
struct Stage {
  std::size_t block;
  const double* current;
  /// May be `result`.
  const double* older;
  /// May be null.
  const double* start;
  double* result;
  double current_weight;
  double older_weight;
  double start_weight;
  double slope_weight;
  /// The stiffness matrix times (i1, i2). It is zero afterwards.
  double* outflow;
  /// One for each node.
  const double* inverse_mass;
  /// Added to the time derivative, if not null.
  const double* source;
  /// Receives the time derivative of (i1, i2), if not null, for each `widest` doubles whose flag is set.
  double* mosquito_slope;
  const std::uint8_t* slope_flags;
};

/// older = the weighted sum of current, older and (slope - inverse_mass outflow), all of them pairs.
struct SubStep {
  std::size_t block;
  const double* current;
  double* older;
  const double* slope;
  /// It is zero afterwards.
  double* outflow;
  const double* inverse_mass;
  double current_weight;
  double older_weight;
  double slope_weight;
};

struct Kernels {
  const char* name;
  int cells_per_batch;
  /// outflow += stiffness matrix times `pairs`
  void (*add_outflow)(const CellBatches& cells, const double* pairs, double* outflow);
  void (*stage)(const RatePairs& rates, const Stage& stage);
  void (*sub_step)(const SubStep& step);
  /// Clips a solution to [0, 1], and drops a strain where it is below its cut in humans and mosquitoes.
  /// Returns false if a value was far outside [0, 1] or not a number.
  bool (*bound)(double* solution, std::size_t block, double sensitive_cut, double resistant_cut);
};

const Kernels& baseline();
const Kernels& avx2();
const Kernels& avx512();

/// The widest that this processor runs, or the one that the environment variable PLASMOFRONT_KERNELS names.
const Kernels& best();

}  // namespace plasmofront::kernels
