// What changes the solution in no time: the start, introductions, hatching and extinction.
#pragma once

#include "scenario/scenario.h"
#include "solver/node_parameters.h"
#include "solver/solution.h"

namespace plasmofront {

/// Each node at its own sensitive equilibrium or, below a step, at the resistant one. A start in a season
/// that is too dry for malaria takes the year's mean coefficients instead, with a note. All ranks call this
/// together.
Solution start_solution(const Grid& grid, const NodeParameters& parameters, const Scenario& scenario,
                        Messages& messages);

/// Puts the nodes where `chosen` is positive, and resistance has never been, at their sensitive equilibrium.
void reset_untouched(const std::vector<double>& chosen, const NodeParameters& parameters, Solution& solution);

void introduce(const Introduction& introduction, const Grid& grid, Solution& solution);

/// Where the mosquito density jumps up at `year`, the newly hatched dilute the infected share.
void hatch(double year, const NodeParameters& parameters, Solution& solution);

void extinguish(double threshold, Solution& solution);

/// For each node. Whether a strain persists is judged over the year up to `year`.
std::vector<Habitat> habitats(const Grid& grid, const NodeParameters& parameters, const Scenario& scenario,
                              double year);

}  // namespace plasmofront
