// The degree, cell size, time step and depth of tail that follow from the tolerance. See docs/method.md.
#pragma once

#include "mesh/geometry.h"
#include "plasmofront/state.h"
#include "solver/settings.h"
#include "solver/survey.h"
#include "solver/time/time_scheme.h"

namespace plasmofront {

/// How much of the two strains' tails a run carries.
struct Tails {
  /// The resistant strain is dropped where it is below exp(-depth).
  double depth = 0;
  /// Whether the mesh follows the sensitive strain's tail too.
  bool sensitive = false;

  /// A tail that is somewhat too short soon grows to its new length.
  bool include(const Tails& other) const {
    return depth >= 0.6 * other.depth && (sensitive || !other.sensitive);
  }
};

struct Resolution {
  int degree = 0;
  double cell_size = 0;
  double step_days = 0;
  Tails tails;
  TailRates tail_rates;
  FrontScales scales;
  /// How far the resistant tail reaches ahead of the front, km.
  double tail_length = 0;
  /// The relative error in the front's speed that this degree, cell size and step should give.
  double expected_error = 0;
};

/// Nearly as deep as a double goes.
constexpr double deepest_tail = 650;
/// That, or less if an extinction threshold ends the tail.
double deepest_useful_tail(const Scenario& scenario);

/// The cell size for which the coarse mesh should be made.
double wanted_cell_size(const Scenario& scenario, const Survey& fronts,
                        const DiscretizationSettings& settings);

/// `largest_cell` is the size of the coarse mesh's largest cell: a mesh that is already fine gets a lower
/// degree.
Resolution resolve(const Scenario& scenario, const Survey& fronts, const DiscretizationSettings& settings,
                   double largest_cell, Messages& messages);

}  // namespace plasmofront
