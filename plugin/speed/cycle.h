// The coefficients at one place, through a year if they repeat yearly, and the results that follow from them.
#pragma once

#include <optional>
#include <vector>

#include "scenario/scenario.h"

namespace plasmofront {

/// One season stands for constant coefficients, or for those of a moment.
using Cycle = std::vector<Season>;

bool repeats_yearly(const Scenario& scenario);
/// Whether the coefficients change in time without repeating yearly.
bool drifts(const Scenario& scenario);
bool has_seasons(const Scenario& scenario);
/// The year in which the seasons that stand for `year` start.
double cycle_start(const Scenario& scenario, double year);

/// A cycle for each place, with about `seasons` seasons if there are any. Coefficients that have none keep
/// their values of `year`.
std::vector<Cycle> cycles_at(const Scenario& scenario, const std::vector<Place>& places, double year,
                             int seasons);

ModelParameters mean_parameters(const Cycle& cycle);
bool are_equal(const ModelParameters& left, const ModelParameters& right);
/// Gives the parameter with this index in model_parameter_table() one value through the cycle.
void set_parameter(Cycle& cycle, std::size_t index, double value);

/// The closed forms for one season, and Floquet's results for several.
Invasion invasion_of(const Cycle& cycle);
double reproduction_number_of(const Cycle& cycle, Strain strain);
std::optional<double> threshold_of(const Cycle& cycle);

}  // namespace plasmofront
