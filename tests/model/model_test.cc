#include "plasmofront/model.h"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <random>
#include <set>

#include "model/parameter_table.h"

namespace plasmofront {
namespace {

constexpr std::array<double Proportions::*, 6> unknowns{
    &Proportions::humans_sensitive, &Proportions::humans_resistant,     &Proportions::immune_uninfected,
    &Proportions::immune_infected,  &Proportions::mosquitoes_sensitive, &Proportions::mosquitoes_resistant};

ModelParameters treating(double fraction) {
  ModelParameters parameters;
  parameters.treated_fraction = fraction;
  return parameters;
}

/// Each parameter within a factor of three of its default.
std::vector<ModelParameters> random_sets(int count) {
  std::mt19937 engine(2005);
  std::uniform_real_distribution<double> exponent(-1, 1);
  std::vector<ModelParameters> sets(count);
  for (ModelParameters& set : sets) {
    set.human_death_rate = set.malaria_death_rate = 1e-4;
    for (const ModelParameter& entry : model_parameter_table()) {
      entry.in(set) = std::min(entry.in(set)*std::pow(3, exponent(engine)), entry.highest);
    }
  }
  return sets;
}

/// Each parameter at its default, at an end of its range, or tiny.
std::vector<ModelParameters> extreme_sets(int count) {
  std::mt19937 engine(7);
  std::vector<ModelParameters> sets(count);
  for (ModelParameters& set : sets) {
    for (const ModelParameter& entry : model_parameter_table()) {
      const auto choice = engine() % 12;
      if (choice == 0) entry.in(set) = entry.highest;
      if (choice == 1) entry.in(set) = 1e-12;
      if (choice == 2 || choice == 3) entry.in(set) = entry.excludes_lowest ? 1e-300 : entry.lowest;
    }
  }
  return sets;
}

std::vector<Season> cycle_of(int count, const std::function<ModelParameters(double)>& at_year) {
  std::vector<Season> cycle(count);
  for (int index = 0; index < count; ++index)
    cycle[index] = {days_per_year / count, at_year((index + 0.5) / count)};
  return cycle;
}

ModelParameters mosquito_season(double year) {
  ModelParameters parameters = treating(0.5);
  parameters.mosquitoes_per_human = 10 * (1 + 0.8 * std::sin(2 * M_PI * year));
  return parameters;
}

double speed(const ModelParameters& parameters) { return invasion(derive_rates(parameters)).speed; }

TEST(Model, TableReachesEveryMemberOnce) {
  ModelParameters parameters;
  std::set<const double*> members;
  for (const ModelParameter& entry : model_parameter_table()) members.insert(&entry.in(parameters));
  EXPECT_EQ(members.size(), sizeof(ModelParameters) / sizeof(double));
  EXPECT_EQ(members.size(), model_parameter_table().size());
}

TEST(Model, GivesThePapersFigures) {
  struct Row {
    double treated, ratio, speed, decay_rate;
  };
  for (const Row& row : {Row{0.3, 1.662039, 14.256150, 0.213792}, Row{0.5, 3.056027, 32.824417, 0.263636},
                         Row{0.7, 4.960626, 53.097371, 0.295193}, Row{1, 9.119927, 86.411441, 0.339514}}) {
    const Invasion front = invasion(derive_rates(treating(row.treated)));
    EXPECT_NEAR(front.advantage + 1, row.ratio, 1e-6);
    EXPECT_NEAR(front.speed * days_per_year, row.speed, 1e-6);
    EXPECT_NEAR(front.decay_rate, row.decay_rate, 1e-6);
  }
  EXPECT_NEAR(threshold_treated_fraction({}).value_or(0), 0.175886216, 1e-9);
  EXPECT_NEAR(small_y_speed(derive_rates({})) / speed({}), 1.10, 0.005);
  EXPECT_NEAR(small_y_speed(derive_rates(treating(1))) / speed(treating(1)), 1.66, 0.005);
}

TEST(Model, FrontsNearTheirSpeedFromBelow) {
  const Invasion front = invasion(derive_rates({}));
  const double days = 47.5 * days_per_year;
  EXPECT_NEAR(finite_time_speed(front, days) * days_per_year, 14.127, 0.005);
  EXPECT_NEAR(finite_time_speed(front, days) - finite_time_speed(front, days, 2),
              0.5 / front.decay_rate / days, 1e-12);
  EXPECT_EQ(finite_time_speed(front, 0), 0);
  EXPECT_LE(finite_time_speed(front, 1), front.speed);
}

TEST(Model, CubicAgreesWithTheDispersionRelation) {
  int spreading = 0;
  for (const ModelParameters& set : random_sets(2000)) {
    const Rates rates = derive_rates(set);
    EXPECT_NEAR(paper_cubic_speed(rates), speed(set), 1e-10 * speed(set));
    for (const Strain invader : {Strain::sensitive, Strain::resistant}) {
      const Invasion front = invasion(rates, invader);
      EXPECT_EQ(front.spreads, growth_rate(rates, invader, 0) > 0);
      if (!front.spreads) continue;
      ++spreading;
      const double lambda = front.decay_rate;
      const double step = 1e-3 * lambda;
      const double growth = growth_rate(rates, invader, lambda);
      const double above = growth_rate(rates, invader, lambda + step);
      const double below = growth_rate(rates, invader, lambda - step);
      EXPECT_NEAR(growth / lambda / front.speed, 1, 1e-10);
      EXPECT_GT(above / (lambda + step), front.speed);
      EXPECT_GT(below / (lambda - step), front.speed);
      EXPECT_NEAR((above - 2 * growth + below) / (2 * step * step) / front.edge_diffusion, 1, 1e-3);
    }
  }
  EXPECT_GT(spreading, 1000);
}

TEST(Model, SpeedIgnoresImmunityAndTheIntensityOfTransmission) {
  int compared = 0;
  for (const ModelParameters& set : random_sets(500)) {
    if (reproduction_number(derive_rates(set), Strain::sensitive) <= 1 || speed(set) == 0) continue;
    ModelParameters other = set;
    for (double* value : {&other.biting_rate, &other.mosquitoes_per_human, &other.human_density,
                          &other.immunity_loss_rate, &other.immune_recovery_rate}) {
      *value *= 2.7;
    }
    other.immune_infection_probability /= 5;
    EXPECT_NEAR(speed(other) / speed(set), 1, 1e-10);
    ++compared;
  }
  EXPECT_GT(compared, 50);
}

TEST(Model, EquilibriaZeroTheReactions) {
  std::mt19937 engine(3);
  for (ModelParameters set : random_sets(4000)) {
    for (double* value : {&set.human_death_rate, &set.immunity_acquisition_rate, &set.immunity_loss_rate,
                          &set.immune_recovery_rate, &set.immune_infection_probability}) {
      if (engine() % 3 == 0) *value = 0;
    }
    const Rates rates = derive_rates(set);
    for (const Strain strain : {Strain::sensitive, Strain::resistant}) {
      const Proportions state = equilibrium(rates, strain);
      for (const auto unknown : unknowns) EXPECT_NEAR(reaction(rates, state).*unknown, 0, 1e-13);
      const double humans =
          state.humans_sensitive + state.humans_resistant + state.immune_uninfected + state.immune_infected;
      const double mosquitoes = state.mosquitoes_sensitive + state.mosquitoes_resistant;
      EXPECT_NEAR((1 - humans) * (1 - mosquitoes), 1 / std::max(reproduction_number(rates, strain), 1.0),
                  1e-12);
    }
  }
}

TEST(Model, JacobianMatchesDifferences) {
  const Proportions state{0.1, 0.2, 0.15, 0.25, 0.05, 0.3};
  for (const ModelParameters& set : random_sets(20)) {
    const Rates rates = derive_rates(set);
    const auto matrix = jacobian(rates, state);
    for (int column = 0; column < 6; ++column) {
      Proportions above = state;
      Proportions below = state;
      above.*unknowns[column] += 0.01;
      below.*unknowns[column] -= 0.01;
      for (int row = 0; row < 6; ++row) {
        const double difference =
            reaction(rates, above).*unknowns[row] - reaction(rates, below).*unknowns[row];
        EXPECT_NEAR(matrix[row][column], difference / 0.02, 1e-12);
      }
    }
  }
}

TEST(Model, TheFitterStrainIsStable) {
  for (const double treated : {0.1, 0.3}) {
    const Rates rates = derive_rates(treating(treated));
    const Strain winner = treated > 0.2 ? Strain::resistant : Strain::sensitive;
    const Strain loser = treated > 0.2 ? Strain::sensitive : Strain::resistant;
    EXPECT_EQ(spectrum(rates, {}).stability, Stability::unstable);
    EXPECT_EQ(spectrum(rates, equilibrium(rates, winner)).stability, Stability::stable);
    const Spectrum invaded = spectrum(rates, equilibrium(rates, loser));
    EXPECT_EQ(invaded.stability, Stability::unstable);
    EXPECT_NEAR(invaded.eigenvalues[0].real, growth_rate(rates, winner, 0), 1e-13);
  }
  const Rates tied = derive_rates(treating(threshold_treated_fraction({}).value_or(0)));
  EXPECT_EQ(spectrum(tied, equilibrium(tied, Strain::sensitive)).stability, Stability::neutral);
}

TEST(Model, StaysFiniteOverTheWholeRange) {
  for (const ModelParameters& set : extreme_sets(3000)) {
    const Rates rates = derive_rates(set);
    double sum =
        paper_cubic_speed(rates) + small_y_speed(rates) + threshold_treated_fraction(set).value_or(0);
    for (const Strain strain : {Strain::sensitive, Strain::resistant}) {
      const Proportions state = equilibrium(rates, strain);
      for (const auto unknown : unknowns) ASSERT_TRUE(state.*unknown >= 0 && state.*unknown <= 1);
      const Invasion front = invasion(rates, strain);
      sum += front.speed + front.decay_rate + front.edge_diffusion + finite_time_speed(front, 1000) +
             spectrum(rates, state).eigenvalues[0].real;
    }
    for (std::optional<ModelParameters> result : {speed_elasticities(set), threshold_elasticities(set)}) {
      for (const ModelParameter& entry : model_parameter_table()) sum += result ? entry.in(*result) : 0;
    }
    ASSERT_TRUE(std::isfinite(sum));
  }
}

TEST(Model, ElasticitiesMatchDifferences) {
  const auto threshold = [](const ModelParameters& set) {
    return threshold_treated_fraction(set).value_or(0);
  };
  int compared = 0;
  const auto compare = [&](const ModelParameters& set, std::optional<ModelParameters> exact,
                           const auto& function) {
    if (!exact) return;
    ++compared;
    for (const ModelParameter& entry : model_parameter_table()) {
      ModelParameters above = set;
      ModelParameters below = set;
      entry.in(above) *= std::exp(1e-6);
      entry.in(below) *= std::exp(-1e-6);
      EXPECT_NEAR(entry.in(*exact), std::log(function(above) / function(below)) / 2e-6,
                  1e-5 * (1 + std::abs(entry.in(*exact))))
          << entry.name;
    }
  };
  for (const ModelParameters& set : random_sets(300)) {
    compare(set, speed_elasticities(set), speed);
    compare(set, threshold_elasticities(set), threshold);
  }
  EXPECT_GT(compared, 200);
}

TEST(Seasons, ConstantSeasonsGiveTheClosedForms) {
  for (const ModelParameters& set : random_sets(40)) {
    const std::vector<Season> cycle(73, {5, set});
    const Rates rates = derive_rates(set);
    const Invasion exact = invasion(rates);
    const Invasion front = seasonal_invasion(cycle).front;
    EXPECT_NEAR(front.speed, exact.speed, 1e-6 * exact.speed);
    EXPECT_NEAR(front.decay_rate, exact.decay_rate, 1e-5 * exact.decay_rate);
    EXPECT_NEAR(front.edge_diffusion, exact.edge_diffusion, 1e-3 * exact.edge_diffusion);
    EXPECT_NEAR(front.advantage, exact.advantage, 1e-6 * (1 + exact.advantage));
    EXPECT_NEAR(seasonal_reproduction_number(cycle, Strain::sensitive) /
                    reproduction_number(rates, Strain::sensitive),
                1, 1e-6);
  }
  EXPECT_NEAR(seasonal_threshold_treated_fraction(std::vector<Season>(73, {5, {}})).value_or(0), 0.175886,
              1e-6);
}

TEST(Seasons, ConvergesAtLeastAtSecondOrderToTheKnownSpeed) {
  const auto at = [](int count) {
    return seasonal_invasion(cycle_of(count, mosquito_season)).front.speed * days_per_year;
  };
  const double finest = at(2920);
  EXPECT_NEAR(finest, 33.6433, 1e-4);
  for (const int count : {73, 146, 292}) {
    EXPECT_LT(std::abs(at(2 * count) - finest), std::abs(at(count) - finest) / 4);
  }
}

TEST(Seasons, ThresholdSeparatesSpreadFromDecline) {
  std::vector<Season> cycle = cycle_of(146, mosquito_season);
  const double threshold = seasonal_threshold_treated_fraction(cycle).value_or(0);
  for (const double offset : {-1e-4, 1e-4}) {
    for (Season& season : cycle) season.parameters.treated_fraction = threshold + offset;
    EXPECT_EQ(seasonal_invasion(cycle).front.spreads, offset > 0);
  }
}

TEST(Seasons, AStrainHasNoAdvantageOverItselfThroughADrySeason) {
  const auto twins = [](double year) {
    ModelParameters parameters = treating(0);
    parameters.resistant = parameters.sensitive;
    parameters.mosquitoes_per_human = std::max(40 * std::sin(2 * M_PI * year), 0.0);
    return parameters;
  };
  const SeasonalInvasion result = seasonal_invasion(cycle_of(1460, twins));
  EXPECT_TRUE(result.settled);
  EXPECT_NEAR(result.front.advantage, 0, 1e-3);
}

TEST(Seasons, StaysFiniteOverTheWholeRange) {
  const std::vector<ModelParameters> sets = extreme_sets(300);
  for (std::size_t index = 0; index < sets.size(); index += 2) {
    const std::vector<Season> cycle =
        cycle_of(24, [&](double year) { return sets[index + (year < 0.5 ? 0 : 1)]; });
    const Invasion front = seasonal_invasion(cycle).front;
    ASSERT_TRUE(std::isfinite(front.speed + front.decay_rate + front.edge_diffusion + front.advantage +
                              seasonal_reproduction_number(cycle, Strain::sensitive) +
                              seasonal_threshold_treated_fraction(cycle).value_or(0)))
        << index;
  }
}

}  // namespace
}  // namespace plasmofront
