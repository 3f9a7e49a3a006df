// The coefficients of the six equations, their right-hand sides and their steady states.
#include "model/rates.h"

#include <algorithm>
#include <cmath>

namespace plasmofront {
namespace {

/// Keeps the reproduction numbers finite. No infection or mosquito lasts 1e30 days.
constexpr double smallest_rate = 1e-30;

StrainRates strain_rates(const ModelParameters& parameters, const StrainParameters& strain, double recovery) {
  StrainRates rates{};
  rates.removal = std::max(recovery + parameters.immunity_acquisition_rate + parameters.human_death_rate +
                               parameters.malaria_death_rate,
                           smallest_rate);
  rates.mosquito_death = std::max(strain.mosquito_death_rate, smallest_rate);
  const double biting = parameters.human_density > 0 ? parameters.biting_rate : 0;
  const double infectious_bites = biting * parameters.mosquitoes_per_human *
                                  std::exp(-rates.mosquito_death * strain.mosquito_latent_period);
  rates.infection = infectious_bites * parameters.infection_probability;
  rates.immune_infection = infectious_bites * parameters.immune_infection_probability;
  rates.mosquito_infection = biting * parameters.mosquito_infection_probability *
                             std::exp(-rates.removal * strain.human_latent_period);
  return rates;
}

}  // namespace

Rates derive_rates(const ModelParameters& parameters) {
  const double treated = parameters.treated_fraction;
  const double sensitive_recovery =
      (1 - treated) * parameters.recovery_rate + treated * parameters.recovery_rate_with_drug;
  return {strain_rates(parameters, parameters.sensitive, sensitive_recovery),
          strain_rates(parameters, parameters.resistant, parameters.recovery_rate),
          parameters.immunity_acquisition_rate,
          parameters.immunity_loss_rate,
          parameters.immune_recovery_rate,
          parameters.human_death_rate,
          parameters.mosquito_diffusion};
}

double reproduction_number(const Rates& rates, Strain strain) {
  const StrainRates& own = rates_of(rates, strain);
  return own.infection * own.mosquito_infection / (own.removal * own.mosquito_death);
}

// The mosquito and I equations give I = beta i / (1 - i) with beta = b'/a', and S = 1 / (alpha (1 - i)). The
// R and J equations give J / R = abar i / (bbar + mu) and (R + J) / I = c (bbar + mu + abar i) / (E + M i),
// with E = (e + mu) (bbar + mu) and M = abar mu. Then S + I + R + J = 1 is a quadratic in i with one positive
// root.
Proportions equilibrium(const Rates& rates, Strain strain) {
  const double alpha = reproduction_number(rates, strain);
  if (!(alpha > 1)) return {};
  const StrainRates& own = rates_of(rates, strain);
  const double excess = 1 - 1 / alpha;
  const double beta = own.mosquito_death / own.mosquito_infection;
  const double c = rates.immunity_acquisition;
  const double abar = own.immune_infection;
  // If the immune are never infected, the rate at which they would recover does not matter.
  const double immune_removal = abar > 0 ? rates.immune_recovery + rates.human_death : 1;
  const double e_term = (rates.immunity_loss + rates.human_death) * immune_removal;
  const double m_term = abar * rates.human_death;

  double mosquitoes = 0;
  if (c == 0) {
    mosquitoes = excess / (1 + beta);
  } else if (e_term > 0) {
    const double square = (1 + beta) * m_term + c * beta * abar;
    const double linear = (1 + beta) * e_term + c * beta * immune_removal - excess * m_term;
    mosquitoes = std::min(positive_root(square, linear, excess * e_term), excess);
  }
  // Otherwise nobody leaves the immune classes, which fill up until transmission dies out.

  // With no one infected S = 1 / alpha, the limit of slow loss of immunity.
  double humans = beta * mosquitoes / (1 - mosquitoes);
  if (!(humans <= excess)) humans = excess;  // only if 1 - i is lost to rounding
  double immune = 0;
  if (c > 0) {
    const double outflow = e_term + m_term * mosquitoes;
    immune = mosquitoes > 0 ? c * humans * (immune_removal + abar * mosquitoes) / outflow : excess;
    immune = std::min(immune, 1 - humans);
  }
  const double infected_share =
      immune_removal > 0 ? abar * mosquitoes / (immune_removal + abar * mosquitoes) : 1;

  Proportions state;
  state.immune_infected = immune * infected_share;
  state.immune_uninfected = immune * (1 - infected_share);
  (strain == Strain::sensitive ? state.humans_sensitive : state.humans_resistant) = humans;
  (strain == Strain::sensitive ? state.mosquitoes_sensitive : state.mosquitoes_resistant) = mosquitoes;
  return state;
}

Proportions reaction(const Rates& rates, const Proportions& state) {
  const StrainRates& one = rates.sensitive;
  const StrainRates& two = rates.resistant;
  const auto& [I1, I2, R, J, i1, i2] = state;
  const double S = 1 - I1 - I2 - R - J;
  const double s = 1 - i1 - i2;
  const double immune_infections = (one.immune_infection * i1 + two.immune_infection * i2) * R;
  return {one.infection * S * i1 - one.removal * I1,
          two.infection * S * i2 - two.removal * I2,
          rates.immunity_acquisition * (I1 + I2) - (rates.immunity_loss + rates.human_death) * R -
              immune_infections + rates.immune_recovery * J,
          immune_infections - (rates.immune_recovery + rates.human_death) * J,
          one.mosquito_infection * s * I1 - one.mosquito_death * i1,
          two.mosquito_infection * s * I2 - two.mosquito_death * i2};
}

}  // namespace plasmofront
