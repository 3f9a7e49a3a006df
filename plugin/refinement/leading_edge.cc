// The front is pulled: its speed is set far ahead of anything visible, where the invader is rare. So the cells
// are finest wherever a strain that can invade is present but has not won, and for some way beyond.
#include <algorithm>
#include <cmath>

#include "plasmofront/plugin.h"
#include "refinement/smoothness.h"

namespace plasmofront {
namespace {

class LeadingEdge : public Criterion {
 public:
  explicit LeadingEdge(const Settings& settings) : look_ahead_(settings.number("Look ahead")) {
    if (look_ahead_ < 1 || look_ahead_ > 1000) throw InputError("Refinement/leading edge/Look ahead must be between 1 and 1000.");
  }

  bool is_absolute() const override { return true; }
  bool follows_tail() const override { return true; }

  std::vector<double> indicators(const State& state) override {
    Smoothness smoothness(state);
    std::vector<double> result(state.cells().size());
    for (std::size_t cell = 0; cell < result.size(); ++cell)
      result[cell] = classify(state, cell) == Kind::settled ? smoothness.indicator(cell) : 1;
    return result;
  }

  std::vector<Disc> finest_zones(const State& state) override {
    const FrontScales& scales = state.front_scales();
    const double ahead = scales.decay_rate_per_km > 0 ? std::max(look_ahead_ / scales.decay_rate_per_km, scales.cell_size) : 0;
    std::vector<Disc> discs;
    for (std::size_t index = 0; index < state.cells().size(); ++index) {
      const Cell& cell = state.cells()[index];
      if (classify(state, index) != Kind::tail_end) continue;
      discs.push_back({cell.at({0.5, 0.5}), ahead + cell.size / 2});
    }
    return discs;
  }

 private:
  enum class Kind { settled, contested, tail_end };

  struct Extremes {
    double least;
    double most;
  };

  Extremes extremes(const State& state, std::size_t cell, Field field) {
    state.node_values(cell, field, values_);
    const auto [least, most] = std::minmax_element(values_.begin(), values_.end());
    return {*least, *most};
  }

  Kind classify(const State& state, std::size_t cell) {
    const FrontScales& scales = state.front_scales();
    const auto resistant = extremes(state, cell, Field::mosquitoes_resistant);
    const auto sensitive = extremes(state, cell, Field::mosquitoes_sensitive);
    if (resistant.least == 0 && resistant.most > 0) return Kind::tail_end;
    if (scales.sensitive_tail_matters && sensitive.most > 0) {
      if (sensitive.least == 0) return Kind::tail_end;
      if (resistant.most > 0 || sensitive.least < sensitive.most / 100) return Kind::contested;
    }
    // An introduction starts in humans alone.
    const auto humans = extremes(state, cell, Field::humans_resistant);
    if (humans.most == 0 && resistant.most == 0) return Kind::settled;
    const bool has_won = extremes(state, cell, Field::front_level).least > 0 &&
                         extremes(state, cell, Field::humans_sensitive).most < scales.tolerance * humans.least;
    return has_won ? Kind::settled : Kind::contested;
  }

  double look_ahead_;
  std::vector<double> values_;
};

const Register<Criterion, LeadingEdge> registration(
    "leading edge", "Finest cells from the front to the end of its tail; elsewhere as coarse as the solution allows.",
    {{"Look ahead", "15", "1 / lambda*",
      "How far beyond the tail the cells are made fine. More means more nodes, and fewer adaptations."}});

}  // namespace
}  // namespace plasmofront
