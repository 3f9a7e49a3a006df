#include "model/periodic_state.h"

#include <algorithm>
#include <cmath>

namespace plasmofront {
namespace {

struct Shares {
  double S, I, R, J, s, i;
};

/// A backward Euler step, which keeps every share in [0, 1] however fast the rates are. The human equations
/// are linear once i is known, and the mosquitoes' once I is, so the two are solved in turn.
Shares implicit_step(const Rates& rates, const Shares& from, double days) {
  const StrainRates& own = rates.sensitive;
  const double keep_infected = 1 / (1 + days * own.removal);
  const double keep_immune = 1 / (1 + days * (rates.immune_recovery + rates.human_death));
  const double acquisition = days * rates.immunity_acquisition;
  const double recovery = days * rates.immune_recovery;
  const double loss = days * (rates.immunity_loss + rates.human_death);
  // I = I0 + I_per_S S,  J = J0 + J_per_R R,  R = R0 + R_per_S S
  const double I0 = from.I * keep_infected;
  const double J0 = from.J * keep_immune;
  Shares to = from;
  for (int turn = 0; turn < 2; ++turn) {
    const double I_per_S = days * own.infection * to.i * keep_infected;
    const double J_per_R = days * own.immune_infection * to.i * keep_immune;
    const double keep_uninfected = 1 / (1 + loss + J_per_R * (1 + days * rates.human_death));
    const double R0 = (from.R + acquisition * I0 + recovery * J0) * keep_uninfected;
    const double R_per_S = acquisition * I_per_S * keep_uninfected;
    to.S = std::max(1 - I0 - J0 - (1 + J_per_R) * R0, 0.0) / (1 + I_per_S + (1 + J_per_R) * R_per_S);
    to.I = I0 + I_per_S * to.S;
    to.R = R0 + R_per_S * to.S;
    to.J = J0 + J_per_R * to.R;
    const double infection = days * own.mosquito_infection * to.I;
    to.i = (from.i + infection) / (1 + infection + days * own.mosquito_death);
    to.s = 1 - to.i;
  }
  return to;
}

/// The implicit midpoint rule: a backward Euler step to the middle, continued in a straight line. Where that
/// would overshoot zero, a second backward Euler step takes its place.
Shares end_of_step(const Rates& rates, const Shares& start, const Shares& middle, double days) {
  const Shares end{2 * middle.S - start.S, 2 * middle.I - start.I, 2 * middle.R - start.R,
                   2 * middle.J - start.J, 2 * middle.s - start.s, 2 * middle.i - start.i};
  return std::min({end.S, end.I, end.R, end.J, end.s, end.i}) >= 0 ? end
                                                                   : implicit_step(rates, middle, days / 2);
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
      const Shares middle = implicit_step(stage.rates, now, stage.days / 2);
      stage.susceptible_humans = middle.S;
      stage.susceptible_mosquitoes = middle.s;
      now = end_of_step(stage.rates, now, middle, stage.days);
    }
    // The cycle may begin in a season when hardly anyone is infected.
    change = std::abs(now.I - start.I) / (now.I + start.I + 1e-280) + std::abs(now.R - start.R) +
             std::abs(now.J - start.J);
  }
  // A strain that barely persists drifts for centuries, but too slowly to matter.
  return change < 1e-3;
}

}  // namespace plasmofront
