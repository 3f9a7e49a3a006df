// The content of summary.json, which the report holds too.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "input/messages.h"
#include "output/run_context.h"
#include "scenario/scenario.h"

namespace plasmofront {

/// All but `analytic`.
nlohmann::ordered_json summary_json(const Scenario& scenario, const RunContext& run,
                                    const Messages& messages);

}  // namespace plasmofront
