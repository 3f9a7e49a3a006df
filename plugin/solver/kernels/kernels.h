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

/// Which of a batch's nodes form a run: `widest` doubles from one to the next, with its cells' pairs side by
/// side. Those are loaded and stored as whole vectors.
enum class Run : std::uint8_t {
  none,
  /// The nodes inside the cells.
  inner,
  /// All but those on the cells' left and bottom edges.
  upper_right
};

/// Whether that holds node (i, j) of a cell with `side` nodes a side.
[[gnu::always_inline]] constexpr bool is_in(Run run, int i, int j, int side) {
  return run != Run::none && i > 0 && j > 0 && (run == Run::upper_right || (i < side - 1 && j < side - 1));
}

/// Kernels::cells_per_batch cells. In its arrays, the cell's place in the batch runs fastest.
struct Batch {
  /// Where the run's first pair starts.
  std::uint32_t run_start;
  Run run;
  /// Whether the cells are rectangles that conduct alike throughout.
  bool is_plain;
};

struct CellBatches {
  int dimension;
  int degree;
  std::size_t count;
  const Batch* batches;
  /// Of the basis on the unit interval. The matrices are by rows.
  const double* weights;
  const double* derivative;
  const double* stiffness;
  /// Batch after batch, as [node outside the run][cell]: where the node's pair starts.
  const std::uint32_t* offsets;
  /// Batch after batch, as [node][xx, or xx xy yy][cell]: the conductance in unit coordinates, times the
  /// quadrature weight. A plain batch has just [xx yy][cell], without the weight.
  const double* metric;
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
