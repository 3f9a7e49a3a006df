// The parameters of `subsection Discretization` and `subsection Refinement`.
#pragma once

#include <optional>
#include <string>

#include "input/parameters.h"

namespace plasmofront {

/// What is not set follows from the tolerance.
struct DiscretizationSettings {
  enum class Scheme { automatic, explicit_only, implicit_only };

  double tolerance = 0;
  std::optional<int> degree;
  std::optional<double> cell_size;
  std::optional<double> step_days;
  Scheme scheme = Scheme::automatic;
  double node_limit = 0;

  static void declare(Parameters& parameters);
  static DiscretizationSettings read(const Parameters& parameters, Problems& problems);
};

struct RefinementSettings {
  enum class Marking { automatic, absolute, fraction_of_largest, fraction_of_cells };

  std::string criterion;
  Marking marking = Marking::automatic;
  std::optional<double> refine_threshold;
  std::optional<double> coarsen_threshold;
  int levels = 0;
  std::optional<double> interval_years;

  static void declare(Parameters& parameters);
  static RefinementSettings read(const Parameters& parameters, Problems& problems);
};

struct SolverSettings {
  DiscretizationSettings discretization;
  RefinementSettings refinement;
};

}  // namespace plasmofront
