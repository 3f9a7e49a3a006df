// A coefficient that is a formula in the place and the year.
#include <algorithm>
#include <cmath>

#include "coefficients/formula_timing.h"
#include "coefficients/probes.h"
#include "coefficients/value_form.h"
#include "input/registry.h"

namespace plasmofront {
namespace {

class FormulaSource final : public CoefficientSource {
 public:
  explicit FormulaSource(const Settings& settings)
      : FormulaSource(settings.surroundings(),
                      settings.surroundings().parameters->origin(settings.surroundings().parameter_path)) {}

  void evaluate(const std::vector<Place>& places, double year, std::vector<double>& values) const override {
    formula_.evaluate(places, on_right_side(year), values);
  }

  Variation variation() const override { return variation_; }

  std::vector<double> jump_years(double from, double to) const override {
    std::vector<double> years;
    for (const Switch& jump : switches_)
      if (jump.changes_value && jump.year > from && jump.year < to) years.push_back(jump.year);
    return years;
  }

 private:
  FormulaSource(const Surroundings& around, const std::string& origin)
      : formula_(parse_formula(around.argument, origin)) {
    const Geometry& geometry = *around.geometry;
    if ((formula_.uses(Variable::lon) || formula_.uses(Variable::lat)) && geometry.projection() == nullptr)
      throw InputError(origin + ": 'lon' and 'lat' exist only on a map. Use 'x' and 'y', in km.");
    if (formula_.uses(Variable::y) && geometry.is_interval())
      throw InputError(origin + ": an interval has no 'y'. The position is 'x', and the time is 'year'.");
    if ((formula_.uses(Variable::x) || formula_.uses(Variable::y)) && geometry.projection() != nullptr)
      around.messages->note(origin +
                            ": on a map, 'x' and 'y' are km from its centre. 'lon' and 'lat' are degrees.");
    if (has_moving_step(formula_))
      around.messages->warn(origin +
                            ": the formula jumps in a different year at each place, so time steps cannot "
                            "end on its jumps. Each takes effect within a time step of its year.");
    variation_ = {formula_.result().on_space.at_all, false, true};
    if (!formula_.result().on_time.at_all) return;
    try {
      study_time(variation_.in_space ? probe_places(geometry, 2000) : std::vector<Place>(1),
                 around.start_year, around.end_year);
    } catch (const InputError& error) {
      throw InputError(origin + ": " + error.what());
    }
    if (!variation_.in_time) around.messages->note(unchanged_in_run(around));
  }

  void study_time(const std::vector<Place>& probes, double start, double end) {
    // A season is recognised as one even in a run of no length.
    const double horizon = std::max(end, start + 2);
    switches_ = find_switches(formula_, probes, start, horizon);
    variation_.yearly = repeats(formula_, probes, switches_, 1, start, horizon);
    // Only a constant has two periods whose ratio is irrational.
    variation_.in_time = !variation_.yearly || !jump_years(start, horizon + same_instant).empty() ||
                         !repeats(formula_, probes, switches_, M_SQRT1_2, start, horizon);
  }

  /// Round-off, or `<=` for `<`, can put a switch a few doubles from its year. This hides that.
  double on_right_side(double year) const {
    const auto next = std::upper_bound(switches_.begin(), switches_.end(), year,
                                       [](double value, const Switch& jump) { return value < jump.year; });
    if (next != switches_.begin()) year = std::max(year, (next - 1)->after);
    return next == switches_.end() ? year : std::min(year, next->before);
  }

  Expression formula_;
  Variation variation_;
  std::vector<Switch> switches_;
};

const Register<CoefficientSource, FormulaSource> registration(
    "formula", "A formula in `x`, `y`, `lon`, `lat` and `year`, such as `year < 2003 ? 0.5 : 0`.");

}  // namespace
}  // namespace plasmofront
