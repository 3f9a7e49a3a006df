// Reading the ranges of parameters that `speed` is given. Bad text is an InputError.
#pragma once

#include <string>
#include <vector>

#include "speed/variations.h"

namespace plasmofront {

/// Each is NAME=LOW:HIGH[:COUNT][:log].
std::vector<Span> read_sweep_axes(const std::vector<std::string>& texts, std::size_t most_points);

/// Each is NAME=LOW:HIGH[:log]. `spread`, unless empty, is a share such as 25%: the paper's other estimates
/// then range that far on each side of their values in the cycle, if they are constant.
std::vector<Span> read_uncertain_spans(const std::vector<std::string>& texts, const std::string& spread,
                                       const Cycle& cycle);

/// A number as people write it. `origin` starts the message if it is none.
double read_number(const std::string& text, const std::string& origin);

/// Whether the parameter changes through the cycle.
bool has_seasons(const Cycle& cycle, std::size_t parameter);

}  // namespace plasmofront
