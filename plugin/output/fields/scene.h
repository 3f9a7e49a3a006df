// What a picture shows besides the grid.
#pragma once

#include <string>

#include "output/fields/catalyst_settings.h"
#include "scenario/scenario.h"

namespace plasmofront {

/// The coast, borders, sites and years as JSON, for visualization/plasmofront_views/scene.py.
std::string scene_json(const Scenario& scenario, const CatalystSettings* catalyst = nullptr);

}  // namespace plasmofront
