// On seeded random rates, the default tolerance holds against a run at a fiftieth of it.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "harness.h"
#include "model/parameter_table.h"

namespace plasmofront::test {
namespace {

TEST(Tolerance, HoldsOnRandomRates) {
  std::mt19937 random(2005);
  const auto uniform = [&] { return static_cast<double>(random()) / std::mt19937::max(); };
  for (int tried = 0; tried < 24;) {
    ModelParameters parameters;
    std::vector<std::string> settings;
    for (const auto& entry : model_parameter_table()) {
      double& value = entry.in(parameters);
      value = std::min(value * std::pow(2.5, 2 * uniform() - 1), entry.highest);
      settings.push_back(fmt::format("Model/{}={}", entry.name, value));
    }
    const Invasion front = invasion(derive_rates(parameters));
    if (front.advantage < 0.1) continue;
    ++tried;
    const double journey = 150 / front.decay_rate;
    const double years = journey / front.speed / days_per_year;
    for (const auto& line :
         {fmt::format("Geometry/Lower corner={}", -journey / 3),
          fmt::format("Geometry/Upper corner={}", 2 * journey), fmt::format("Time/End year={}", years),
          std::string("Initial state/Step position=0")})
      settings.push_back(line);
    const double found = Harness(settings).run_to(years).front();
    settings.emplace_back("Discretization/Tolerance=0.0001");
    const double expected = Harness(settings).run_to(years).front();
    EXPECT_NEAR(found / expected, 1, 0.005) << "set " << tried << ", z = " << front.advantage;
    EXPECT_NEAR(expected / journey, 0.95, 0.06) << "set " << tried;
  }
}

}  // namespace
}  // namespace plasmofront::test
