#include "solver/settings.h"

#include <algorithm>
#include <vector>

#include "solver/basis.h"

namespace plasmofront {
namespace {

std::optional<double> number_unless_automatic(const Parameters& parameters, const std::string& path,
                                              Range range) {
  if (parameters.is_automatic(path)) return std::nullopt;
  return parameters.number(path, range);
}

/// `names` are in the order of the enumeration.
template <class Enumeration>
Enumeration chosen(const Parameters& parameters, const std::string& path,
                   const std::vector<std::string>& names) {
  return static_cast<Enumeration>(std::find(names.begin(), names.end(), parameters.choice(path, names)) -
                                  names.begin());
}

}  // namespace

void DiscretizationSettings::declare(Parameters& parameters) {
  parameters.declare(
      "Discretization",
      {{"Tolerance", "0.005", "",
        "The relative error aimed for in the distance that the front travels, from 1e-6 to 0.1."},
       {"Degree", "automatic", "", "The degree of the finite elements, from 1 to 4."},
       {"Cell size", "automatic", "km", "The size of the finest cells."},
       {"Time step", "automatic", "days", "The longest time step."},
       {"Time scheme", "automatic", "",
        "`explicit`, `implicit` (for meshes with tiny cells), or `automatic` for the cheaper one on each "
        "mesh."},
       {"Node limit", "5e7", "", "A run that would need more nodes than this is refused."}});
}

DiscretizationSettings DiscretizationSettings::read(const Parameters& parameters, Problems& problems) {
  DiscretizationSettings settings;
  const std::string in = "Discretization/";
  problems.attempt([&] { settings.tolerance = parameters.number(in + "Tolerance", {1e-6, 0.1}); });
  problems.attempt([&] {
    if (!parameters.is_automatic(in + "Degree"))
      settings.degree = parameters.integer(in + "Degree", {1, highest_degree});
  });
  problems.attempt([&] {
    settings.cell_size = number_unless_automatic(parameters, in + "Cell size", {1e-6, 1e5});
  });
  problems.attempt([&] {
    settings.step_days = number_unless_automatic(parameters, in + "Time step", {1e-3, 3650});
  });
  problems.attempt([&] {
    settings.scheme = chosen<Scheme>(parameters, in + "Time scheme", {"automatic", "explicit", "implicit"});
  });
  problems.attempt([&] { settings.node_limit = parameters.number(in + "Node limit", {1, 2e9}); });
  return settings;
}

void RefinementSettings::declare(Parameters& parameters) {
  parameters.declare(
      "Refinement",
      {{"Criterion", "leading edge", "",
        "`leading edge`, `goal oriented`, `kelly`, `gradient`, `uniform`, or the name of a plugin."},
       {"Marking", "automatic", "",
        "What the thresholds are: `absolute` values of the indicator, a `fraction of largest` indicator, or "
        "the "
        "`fraction of cells` with the largest and the smallest. `automatic` is the first if the criterion "
        "has a "
        "scale of its own, and otherwise the second."},
       {"Refine threshold", "automatic", "",
        "Cells above it are refined. For the three markings, `automatic` is 1, 0.01 and 0.3."},
       {"Coarsen threshold", "automatic", "",
        "Cells below it are coarsened. For the three markings, `automatic` is 0.01, 0.0001 and 0.3."},
       {"Levels", "5", "", "How many times the coarsest cells are halved to give the finest, from 0 to 16."},
       {"Interval", "automatic", "years",
        "The longest time between adaptations. `automatic` follows from the front's speed and the cell "
        "size."}});
}

RefinementSettings RefinementSettings::read(const Parameters& parameters, Problems& problems) {
  RefinementSettings settings;
  const std::string in = "Refinement/";
  settings.criterion = parameters.text(in + "Criterion");
  problems.attempt([&] {
    settings.marking = chosen<Marking>(parameters, in + "Marking",
                                       {"automatic", "absolute", "fraction of largest", "fraction of cells"});
  });
  const bool is_fraction =
      settings.marking == Marking::fraction_of_largest || settings.marking == Marking::fraction_of_cells;
  const Range range = is_fraction ? Range{0, 1} : Range::non_negative();
  problems.attempt([&] {
    settings.refine_threshold = number_unless_automatic(parameters, in + "Refine threshold", range);
  });
  problems.attempt([&] {
    settings.coarsen_threshold = number_unless_automatic(parameters, in + "Coarsen threshold", range);
  });
  problems.attempt([&] { settings.levels = parameters.integer(in + "Levels", {0, 16}); });
  problems.attempt([&] {
    settings.interval_years = number_unless_automatic(parameters, in + "Interval", Range::positive());
  });
  return settings;
}

}  // namespace plasmofront
