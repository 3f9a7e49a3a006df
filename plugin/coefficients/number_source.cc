// A coefficient that is one number.
#include "coefficients/value_form.h"
#include "input/registry.h"
#include "input/text.h"

namespace plasmofront {
namespace {

class NumberSource final : public CoefficientSource {
 public:
  explicit NumberSource(const Settings& settings) {
    const Surroundings& around = settings.surroundings();
    const std::string origin = around.parameters->origin(around.parameter_path);
    const auto value = parse_number(around.argument);
    if (!value) throw InputError(origin + ": " + why_not_a_number(around.argument));
    if (!around.range.holds(*value)) throw InputError(origin + ": " + out_of_range(*value, around.range));
    value_ = *value;
  }

  void evaluate(const std::vector<Place>& places, double /*year*/,
                std::vector<double>& values) const override {
    values.assign(places.size(), value_);
  }

  Variation variation() const override { return {false, false, true}; }

 private:
  double value_ = 0;
};

const Register<CoefficientSource, NumberSource> registration("number", "One value, such as `0.3` or `30%`.");

}  // namespace
}  // namespace plasmofront
