// The model of Bacaër and Sokhna (2005) without space: rates, equilibria and the speed of a front.
// Units are km and days. This header and its library need no deal.II.
#pragma once

namespace plasmofront {

constexpr double days_per_year = 365;

enum class Strain { sensitive, resistant };

struct StrainParameters {
  double mosquito_death_rate;
  double human_latent_period;
  double mosquito_latent_period;
};

/// What the user sets in `subsection Model`, at one place and time.
struct ModelParameters {
  double treated_fraction = 0.3;
  double recovery_rate = 0.005;
  double recovery_rate_with_drug = 0.1;
  double immunity_acquisition_rate = 0.003;
  double mosquito_diffusion = 1;
  double human_death_rate = 0;
  double malaria_death_rate = 0;
  StrainParameters sensitive{0.12, 10, 10};
  StrainParameters resistant{0.2, 8, 10};
  double biting_rate = 0.3;
  double mosquitoes_per_human = 10;
  double infection_probability = 0.5;
  double immune_infection_probability = 0.25;
  double mosquito_infection_probability = 0.5;
  double immunity_loss_rate = 0.001;
  double immune_recovery_rate = 0.01;
  double human_density = 1;
};

struct StrainRates {
  double infection;           ///< a
  double immune_infection;    ///< a-bar
  double mosquito_infection;  ///< a'
  double removal;             ///< b
  double mosquito_death;      ///< b'
};

/// The coefficients of the six equations.
struct Rates {
  StrainRates sensitive;
  StrainRates resistant;
  double immunity_acquisition;  ///< c
  double immunity_loss;         ///< e
  double immune_recovery;       ///< b-bar
  double human_death;           ///< mu
  double diffusion;             ///< d
};

/// The six unknowns.
struct Proportions {
  double humans_sensitive = 0;      ///< I1
  double humans_resistant = 0;      ///< I2
  double immune_uninfected = 0;     ///< R
  double immune_infected = 0;       ///< J
  double mosquitoes_sensitive = 0;  ///< i1
  double mosquitoes_resistant = 0;  ///< i2
};

/// How a rare strain spreads into the other strain's equilibrium, or into the disease-free state where the
/// other cannot persist. If it does not spread, speed, decay_rate and edge_diffusion are zero.
struct Invasion {
  bool spreads = false;
  double advantage = 0;       ///< z
  double speed = 0;           ///< v*, km/day
  double decay_rate = 0;      ///< lambda*, 1/km
  double edge_diffusion = 0;  ///< D, km^2/day
};

/// Where the human density is zero, nobody is bitten and the infection rates are zero.
Rates derive_rates(const ModelParameters& parameters);

/// alpha
double reproduction_number(const Rates& rates, Strain strain);

/// The steady state with this strain alone. It is the disease-free state if the strain cannot persist.
Proportions equilibrium(const Rates& rates, Strain strain);

/// The time derivatives of the unknowns without diffusion, per day.
Proportions reaction(const Rates& rates, const Proportions& state);

/// sigma(lambda): the growth per day of a small amount of the invader that falls off like exp(-lambda x).
double growth_rate(const Rates& rates, Strain invader, double decay_rate);

Invasion invasion(const Rates& rates, Strain invader = Strain::resistant);

/// The speed in km/day of a plane (dimension 1) or circular (dimension 2) front, `days` after its start.
double finite_time_speed(const Invasion& front, double days, int dimension = 1);

}  // namespace plasmofront
