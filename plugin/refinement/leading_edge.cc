// The front is pulled: its speed is set far ahead of anything visible, where the invader is rare. So the
// cells are finest wherever a strain that can invade is present but has not won, and for some way beyond.

#include "plasmofront/plugin.h"
#include "refinement/smoothness.h"
#include "refinement/tail_end.h"

namespace plasmofront {
namespace {

class LeadingEdge : public Criterion {
 public:
  explicit LeadingEdge(const Settings& settings) : look_ahead_(settings.number("Look ahead")) {
    if (look_ahead_ < 1 || look_ahead_ > 1000)
      throw InputError("Refinement/leading edge/Look ahead must be between 1 and 1000.");
  }

  bool is_absolute() const override { return true; }
  bool follows_tail() const override { return true; }

  std::vector<double> indicators(const State& state) override {
    Smoothness smoothness(state);
    std::vector<double> result(state.cells().size());
    for (std::size_t cell = 0; cell < result.size(); ++cell)
      result[cell] = is_contested(state, cell) ? 1 : smoothness.indicator(cell);
    return result;
  }

  std::vector<Disc> finest_zones(const State& state) override {
    return zones_at_tail_ends(state, look_ahead_);
  }

 private:
  bool is_contested(const State& state, std::size_t cell) {
    const auto range = [&](Field field) { return extremes(state, cell, field, values_); };
    const FrontScales& scales = state.front_scales();
    const auto resistant = range(Field::mosquitoes_resistant);
    if (scales.sensitive_tail_matters) {
      const auto sensitive = range(Field::mosquitoes_sensitive);
      if (sensitive.most > 0 && (resistant.most > 0 || sensitive.least < sensitive.most / 100)) return true;
    }
    // An introduction starts in humans alone.
    const auto humans = range(Field::humans_resistant);
    if (humans.most == 0 && resistant.most == 0) return false;
    return range(Field::humans_sensitive).most >= scales.tolerance * humans.least ||
           range(Field::front_level).least <= 0;
  }

  double look_ahead_;
  std::vector<double> values_;
};

const Register<Criterion, LeadingEdge> registration(
    "leading edge",
    "Finest cells from the front to the end of its tail; elsewhere as coarse as the solution allows.",
    {{"Look ahead", "20", "1 / lambda*",
      "How far beyond the tail the cells are made fine. More means more nodes, and fewer adaptations."}});

}  // namespace
}  // namespace plasmofront
