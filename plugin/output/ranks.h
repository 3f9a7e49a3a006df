// Combining what the ranks of a run have measured. All ranks call these functions together.
#pragma once

#include <cstdint>
#include <vector>

#include "plasmofront/state.h"

namespace plasmofront {

/// Whether this is the rank that writes files. This function alone does not communicate.
bool is_writer(const State& state);

void sum_over_ranks(const State& state, std::vector<double>& values);

/// NaN stands for no value, and is the result only where no rank has one.
void least_over_ranks(const State& state, std::vector<double>& values);

/// Only the writer gets the result.
void greatest_to_writer(const State& state, std::vector<std::uint8_t>& values);
void greatest_to_writer(const State& state, std::vector<float>& values);

}  // namespace plasmofront
