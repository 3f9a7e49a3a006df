// The arrival years that v* predicts, computed once for all outputs.
#pragma once

#include <vector>

#include "output/run_context.h"
#include "scenario/scenario.h"

namespace plasmofront {

/// One year for each point of the plane; NaN where the front is predicted never to come. The first call on a
/// rank fills RunContext::predicted_arrival, and later calls are cheap. It does not communicate.
std::vector<double> predicted_arrival_years(const Scenario& scenario, RunContext& run,
                                            const std::vector<Point>& points);

}  // namespace plasmofront
