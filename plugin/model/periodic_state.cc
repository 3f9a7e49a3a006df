#include "model/periodic_state.h"

#include <algorithm>
#include <cmath>

namespace plasmofront {
namespace {

struct Shares {
  double S, I, R, J, s, i;
};

/// The rates, times the step, at which each class passes into another.
struct Flows {
  double infection;             ///< S to I
  double from_infected;         ///< a weight on all that leaves I
  double immune_infection;      ///< R to J
  double immunity_loss;         ///< R to S
  double from_immune_infected;  ///< a weight on all that leaves J
  double mosquito_infection;    ///< s to i
  double mosquito_death;        ///< i to s
};

/// A backward Euler step of the linear system that these flows make. It keeps every share in [0, 1].
Shares implicit_step(const Rates& rates, const Shares& from, const Flows& flows) {
  const double keep_infected = 1 / (1 + flows.from_infected * rates.sensitive.removal);
  const double keep_immune =
      1 / (1 + flows.from_immune_infected * (rates.immune_recovery + rates.human_death));
  const double acquisition = flows.from_infected * rates.immunity_acquisition;
  const double recovery = flows.from_immune_infected * rates.immune_recovery;
  // I = I0 + I_per_S S,  J = J0 + J_per_R R,  R = R0 + R_per_S S
  const double I0 = from.I * keep_infected;
  const double I_per_S = flows.infection * keep_infected;
  const double J0 = from.J * keep_immune;
  const double J_per_R = flows.immune_infection * keep_immune;
  const double keep_uninfected = 1 / (1 + flows.immunity_loss + flows.immune_infection - recovery * J_per_R);
  const double R0 = (from.R + acquisition * I0 + recovery * J0) * keep_uninfected;
  const double R_per_S = acquisition * I_per_S * keep_uninfected;

  Shares to{};
  to.S = std::max(1 - I0 - J0 - (1 + J_per_R) * R0, 0.0) / (1 + I_per_S + (1 + J_per_R) * R_per_S);
  to.I = I0 + I_per_S * to.S;
  to.R = R0 + R_per_S * to.S;
  to.J = J0 + J_per_R * to.R;
  const double keep_mosquitoes = 1 / (1 + flows.mosquito_infection + flows.mosquito_death);
  to.i = (from.i + flows.mosquito_infection) * keep_mosquitoes;
  to.s = (from.s + flows.mosquito_death) * keep_mosquitoes;
  return to;
}

/// The modified Patankar form of Heun's method: second order, and positive however fast the rates are. Each
/// flow is the mean of its values before and after a trial step, scaled by its source's final over trial
/// size.
Shares advance(const Rates& rates, const Shares& from, double days) {
  const StrainRates& own = rates.sensitive;
  const double loss = rates.immunity_loss + rates.human_death;
  const Shares trial =
      implicit_step(rates, from,
                    {days * own.infection * from.i, days, days * own.immune_infection * from.i, days * loss,
                     days, days * own.mosquito_infection * from.I, days * own.mosquito_death});
  const auto ratio = [&](double Shares::*share) {
    return trial.*share > 1e-280 ? from.*share / trial.*share : 1;
  };
  const double half = days / 2;
  const double immune = ratio(&Shares::R);
  return implicit_step(
      rates, from,
      {half * own.infection * (ratio(&Shares::S) * from.i + trial.i), half * (ratio(&Shares::I) + 1),
       half * own.immune_infection * (immune * from.i + trial.i), half * loss * (immune + 1),
       half * (ratio(&Shares::J) + 1), half * own.mosquito_infection * (ratio(&Shares::s) * from.I + trial.I),
       half * own.mosquito_death * (ratio(&Shares::i) + 1)});
}

/// The steady state of the season that suits the strain best.
Shares first_guess(const std::vector<Stage>& stages) {
  const auto best = std::max_element(stages.begin(), stages.end(), [](const Stage& left, const Stage& right) {
    return reproduction_number(left.rates, Strain::sensitive) <
           reproduction_number(right.rates, Strain::sensitive);
  });
  const Proportions steady = equilibrium(best->rates, Strain::sensitive);
  const double I = steady.humans_sensitive > 0 ? steady.humans_sensitive : 1e-6;
  const double R = steady.immune_uninfected;
  const double J = steady.immune_infected;
  return {std::max(1 - I - R - J, 0.0), I, R, J, 1 - steady.mosquitoes_sensitive,
          steady.mosquitoes_sensitive};
}

}  // namespace

std::vector<Stage> disease_free_stages(const std::vector<Season>& cycle) {
  // The floor makes the return of mosquitoes after a season without any a dilution like another.
  const auto density = [](const Season& season) {
    return std::max(season.parameters.mosquitoes_per_human * season.parameters.human_density, 1e-100);
  };
  std::vector<Stage> stages(cycle.size());
  for (std::size_t index = 0; index < cycle.size(); ++index) {
    const Season& season = cycle[index];
    const Season& before = cycle[(index + cycle.size() - 1) % cycle.size()];
    Stage& stage = stages[index];
    stage.days = season.days;
    stage.rates = derive_rates(season.parameters);
    const double slowest_death =
        std::min(stage.rates.sensitive.mosquito_death, stage.rates.resistant.mosquito_death);
    stage.dilution = std::min(density(before) / density(season),
                              std::exp(slowest_death * (before.days + season.days) / 2));
  }
  return stages;
}

bool settle_sensitive_strain(std::vector<Stage>& stages) {
  constexpr int most_cycles = 400;
  Shares now = first_guess(stages);
  double change = 1;
  for (int cycle = 0; cycle < most_cycles && change > 1e-8; ++cycle) {
    const Shares start = now;
    for (Stage& stage : stages) {
      now.i = std::min(now.i * stage.dilution, 1.0);
      now.s = 1 - now.i;
      const Shares next = advance(stage.rates, now, stage.days);
      stage.susceptible_humans = (now.S + next.S) / 2;
      stage.susceptible_mosquitoes = (now.s + next.s) / 2;
      now = next;
    }
    // The cycle may begin in a season when hardly anyone is infected.
    change = std::abs(now.I - start.I) / (now.I + start.I + 1e-280) + std::abs(now.R - start.R) +
             std::abs(now.J - start.J);
  }
  // A strain that barely persists drifts for centuries, but too slowly to matter.
  return change < 1e-3;
}

}  // namespace plasmofront
