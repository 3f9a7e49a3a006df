// The degree, cell size, time step and depth of tail that follow from the tolerance. See docs/method.md.
#pragma once

#include "mesh/geometry.h"
#include "plasmofront/state.h"
#include "solver/settings.h"
#include "solver/survey.h"
#include "solver/tails.h"
#include "solver/time/time_scheme.h"

namespace plasmofront {

struct Resolution {
  int degree = 0;
  double cell_size = 0;
  double step_days = 0;
  TailPlan tails;
  TailRates tail_rates;
  FrontScales scales;
  /// The relative error in the front's speed that this degree, cell size and step should give.
  double expected_error = 0;

  /// How far the resistant tail reaches ahead of the front, km.
  double tail_length(double year) const {
    return scales.decay_rate_per_km > 0 ? tails.at(year).depth / scales.decay_rate_per_km : 0;
  }
};

/// The cell size for which the coarse mesh should be made.
double wanted_cell_size(const Scenario& scenario, const Survey& fronts,
                        const DiscretizationSettings& settings);

/// `largest_cell` is the size of the coarse mesh's largest cell: a mesh that is already fine gets a lower
/// degree.
Resolution resolve(const Scenario& scenario, const Survey& fronts, const DiscretizationSettings& settings,
                   double largest_cell, Messages& messages);

}  // namespace plasmofront
