// The parameters of every stage and plugin together.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "input/parameters.h"

namespace plasmofront {

/// Loads the plugin libraries that the assignments name, declares every parameter, and assigns them.
Parameters all_parameters(const std::vector<Assignment>& assignments, Problems& problems);

}  // namespace plasmofront
