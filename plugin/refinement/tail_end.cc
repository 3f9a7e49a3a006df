#include "refinement/tail_end.h"

#include <algorithm>

namespace plasmofront {

Extremes extremes(const State& state, std::size_t cell, Field field, std::vector<double>& values) {
  state.node_values(cell, field, values);
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  return {*least, *most};
}

std::vector<Criterion::Disc> zones_at_tail_ends(const State& state, double look_ahead) {
  const FrontScales& scales = state.front_scales();
  const double ahead =
      scales.decay_rate_per_km > 0 ? std::max(look_ahead / scales.decay_rate_per_km, scales.cell_size) : 0;
  std::vector<Criterion::Disc> discs;
  std::vector<double> values;
  for (std::size_t index = 0; index < state.cells().size(); ++index) {
    const auto ends_here = [&](Field field) {
      const auto [least, most] = extremes(state, index, field, values);
      return least == 0 && most > 0;
    };
    if (ends_here(Field::mosquitoes_resistant) ||
        (scales.sensitive_tail_matters && ends_here(Field::mosquitoes_sensitive)))
      discs.push_back({state.cells()[index].at({0.5, 0.5}), ahead + state.cells()[index].size / 2});
  }
  return discs;
}

}  // namespace plasmofront
