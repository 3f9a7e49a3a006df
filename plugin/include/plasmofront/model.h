// The model of Bacaër and Sokhna (2005) without space: rates, equilibria and the speed of a front.
// Units are km and days. This header and its library need no deal.II.
#pragma once

#include <array>
#include <optional>
#include <vector>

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

// Analysis of constant coefficients

enum class Regime { no_malaria, resistance_cannot_spread, resistance_spreads, only_resistant_persists };

Regime regime(double sensitive_reproduction_number, double resistant_reproduction_number, double advantage);

/// The derivatives of reaction(). Rows and columns are in the order of Proportions.
std::array<std::array<double, 6>, 6> jacobian(const Rates& rates, const Proportions& state);

struct Eigenvalue {
  double real = 0;
  double imaginary = 0;
};

/// `neutral` means that the largest real part is zero to within rounding.
enum class Stability { stable, neutral, unstable };

struct Spectrum {
  /// Per day, by falling real part.
  std::array<Eigenvalue, 6> eigenvalues;
  Stability stability = Stability::neutral;
};

/// The Jacobian's eigenvalues at a steady state.
Spectrum spectrum(const Rates& rates, const Proportions& steady_state);

/// The resistant strain's v* in km/day from the cubic of the paper's Proposition 1. It equals
/// invasion().speed.
double paper_cubic_speed(const Rates& rates);

/// The paper's approximation of v* for small y = b2 / b2', in km/day. It is too high.
double small_y_speed(const Rates& rates);

/// f*, the treated fraction at which alpha1 = alpha2, if there is one from 0 to 1.
std::optional<double> threshold_treated_fraction(const ModelParameters& parameters);

/// Each member of the result is d ln v* / d ln (that parameter). Empty if resistance does not spread.
std::optional<ModelParameters> speed_elasticities(const ModelParameters& parameters);

/// Likewise for f*. Empty unless there is an f* above zero.
std::optional<ModelParameters> threshold_elasticities(const ModelParameters& parameters);

// Coefficients that repeat

/// A short stretch of a cycle, with the parameters at its middle. A change of the mosquito density from one
/// season to the next counts as gradual; put a very short season on each side of a true jump.
struct Season {
  double days = 0;
  ModelParameters parameters;
};

struct SeasonalInvasion {
  /// From the Floquet exponent sigma(lambda). 1 + advantage is the factor by which the resistant strain's
  /// transmission would have to fall for it not to spread.
  Invasion front;
  /// False if the sensitive strain did not settle to a state that repeats with the cycle.
  bool settled = true;
};

/// How resistance invades the periodic sensitive state. The error is of second order in the seasons' lengths.
SeasonalInvasion seasonal_invasion(const std::vector<Season>& cycle);

/// The factor by which the strain's transmission would have to fall for it not to persist alone.
double seasonal_reproduction_number(const std::vector<Season>& cycle, Strain strain);

/// The constant treated fraction at which resistance starts to spread, if there is one from 0 to 1.
std::optional<double> seasonal_threshold_treated_fraction(const std::vector<Season>& cycle);

}  // namespace plasmofront
