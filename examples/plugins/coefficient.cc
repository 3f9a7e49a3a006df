// A coefficient source: a treatment campaign that starts in some year. Use it as `@campaign 0.8`.
#include <plasmofront/plugin.h>

#include <sstream>

namespace {

class Campaign : public plasmofront::CoefficientSource {
 public:
  explicit Campaign(const plasmofront::Settings& settings)
      : before_(settings.number("Value before")), start_(settings.number("Year")) {
    if (!(std::istringstream(settings.argument()) >> after_))
      throw plasmofront::InputError("@campaign needs the value that it reaches, as in '@campaign 0.8'.");
  }

  void evaluate(const std::vector<plasmofront::Place>& places, double year,
                std::vector<double>& values) const override {
    values.assign(places.size(), year < start_ ? before_ : after_);
  }

  plasmofront::Variation variation() const override { return {false, true, false}; }

  std::vector<double> jump_years(double from, double to) const override {
    return from < start_ && start_ < to ? std::vector{start_} : std::vector<double>{};
  }

 private:
  double before_;
  double start_;
  double after_ = 0;
};

const plasmofront::Register<plasmofront::CoefficientSource, Campaign> registration(
    "campaign", "One value until a year, and its argument from then on.",
    {{"Value before", "0.3", "", "The value until the campaign."}, {"Year", "0", "year", "When it starts."}});

}  // namespace
