#include "output/ranks.h"

#include <algorithm>
#include <cmath>

#include "output/results.h"

namespace plasmofront {
namespace {

bool is_alone(const State& state) { return state.communicator() == MPI_COMM_SELF; }

void combine(const State& state, std::vector<double>& values, MPI_Op operation) {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, operation,
                state.communicator());
}

template <class Number>
void keep_greatest(const State& state, std::vector<Number>& values, MPI_Datatype type) {
  if (is_alone(state)) return;
  const bool writer = is_writer(state);
  MPI_Reduce(writer ? MPI_IN_PLACE : values.data(), writer ? values.data() : nullptr,
             static_cast<int>(values.size()), type, MPI_MAX, 0, state.communicator());
}

}  // namespace

bool is_writer(const State& state) {
  int rank = 0;
  if (!is_alone(state)) MPI_Comm_rank(state.communicator(), &rank);
  return rank == 0;
}

void sum_over_ranks(const State& state, std::vector<double>& values) {
  if (!is_alone(state) && !values.empty()) combine(state, values, MPI_SUM);
}

void least_over_ranks(const State& state, std::vector<double>& values) {
  if (is_alone(state) || values.empty()) return;
  std::replace_if(
      values.begin(), values.end(), [](double value) { return std::isnan(value); }, HUGE_VAL);
  combine(state, values, MPI_MIN);
  std::replace(values.begin(), values.end(), HUGE_VAL, no_value);
}

void greatest_to_writer(const State& state, std::vector<std::uint8_t>& values) {
  keep_greatest(state, values, MPI_UNSIGNED_CHAR);
}

void greatest_to_writer(const State& state, std::vector<float>& values) {
  keep_greatest(state, values, MPI_FLOAT);
}

}  // namespace plasmofront
