// The threshold f*, and how it and v* respond to each parameter, in closed form.
#include <cmath>

#include "model/find_root.h"
#include "model/parameter_table.h"
#include "model/rates.h"

namespace plasmofront {
namespace {

/// ln(alpha2 / alpha1). The factors that the strains share cancel, and no exponential can underflow.
double log_ratio(const ModelParameters& parameters) {
  const Rates rates = derive_rates(parameters);
  const auto log_loss = [](const StrainParameters& strain, const StrainRates& own) {
    return own.mosquito_death * strain.mosquito_latent_period + own.removal * strain.human_latent_period +
           std::log(own.removal * own.mosquito_death);
  };
  return log_loss(parameters.sensitive, rates.sensitive) - log_loss(parameters.resistant, rates.resistant);
}

/// The first-order changes in the logarithms of b, b' and alpha.
struct Response {
  double removal;
  double mosquito_death;
  double reproduction;
};

Response response(const ModelParameters& parameters, const ModelParameters& change, Strain strain) {
  const bool is_sensitive = strain == Strain::sensitive;
  const StrainParameters& own = is_sensitive ? parameters.sensitive : parameters.resistant;
  const StrainParameters& own_change = is_sensitive ? change.sensitive : change.resistant;
  const Rates rates = derive_rates(parameters);
  const double b = rates_of(rates, strain).removal;
  const double b_prime = rates_of(rates, strain).mosquito_death;

  double db = change.recovery_rate + change.immunity_acquisition_rate + change.human_death_rate +
              change.malaria_death_rate;
  if (is_sensitive) {
    db += change.treated_fraction * (parameters.recovery_rate_with_drug - parameters.recovery_rate) +
          parameters.treated_fraction * (change.recovery_rate_with_drug - change.recovery_rate);
  }
  const double db_prime = own_change.mosquito_death_rate;
  const auto relative = [&](double ModelParameters::*member) {
    return change.*member == 0 ? 0 : change.*member / parameters.*member;
  };
  // alpha = k^2 p p' q exp(-b' T' - b T) / (b b')
  const double shared = 2 * relative(&ModelParameters::biting_rate) +
                        relative(&ModelParameters::infection_probability) +
                        relative(&ModelParameters::mosquito_infection_probability) +
                        relative(&ModelParameters::mosquitoes_per_human);
  const double loss = db * (own.human_latent_period + 1 / b) + b * own_change.human_latent_period +
                      db_prime * (own.mosquito_latent_period + 1 / b_prime) +
                      b_prime * own_change.mosquito_latent_period;
  return {db / b, db_prime / b_prime, shared - loss};
}

ModelParameters no_change() {
  ModelParameters change;
  for (const ModelParameter& entry : model_parameter_table()) entry.in(change) = 0;
  return change;
}

/// For each parameter, what `derivative` makes of a change of that parameter by its own size.
template <class Derivative>
ModelParameters for_each_parameter(ModelParameters parameters, const Derivative& derivative) {
  ModelParameters result;
  for (const ModelParameter& entry : model_parameter_table()) {
    ModelParameters change = no_change();
    entry.in(change) = entry.in(parameters);
    entry.in(result) = derivative(change) + 0.0;  // no negative zero
  }
  return result;
}

}  // namespace

std::optional<double> threshold_treated_fraction(const ModelParameters& parameters) {
  const bool drug_matters = parameters.recovery_rate_with_drug != parameters.recovery_rate;
  if (!drug_matters || reproduction_number(derive_rates(parameters), Strain::resistant) == 0)
    return std::nullopt;
  ModelParameters trial = parameters;
  const auto at = [&](double treated_fraction) {
    trial.treated_fraction = treated_fraction;
    return log_ratio(trial);
  };
  return find_root(at, 0, 1, 1e-14);
}

// v*^2 = b' d min w^2 / L, with L = w + 1 - y (1 + z) / (w + y). At the minimum a change of w has no effect,
// so only the partial derivatives of L are needed.
std::optional<ModelParameters> speed_elasticities(const ModelParameters& parameters) {
  const Rates rates = derive_rates(parameters);
  const Invasion front = invasion(rates);
  if (!front.spreads) return std::nullopt;
  const double death = rates.resistant.mosquito_death;
  const double y = rates.resistant.removal / death;
  const double w = front.speed * front.decay_rate / death;
  const double L = rates.diffusion * front.decay_rate * front.decay_rate / death;
  const double to_ratio = y * (1 + front.advantage) / (2 * L * (w + y));
  const double to_y = to_ratio * w / (w + y);
  const bool has_resident = reproduction_number(rates, Strain::sensitive) > 1;
  return for_each_parameter(parameters, [&](const ModelParameters& change) {
    const Response resistant = response(parameters, change, Strain::resistant);
    const double resident = has_resident ? response(parameters, change, Strain::sensitive).reproduction : 0;
    return (resistant.mosquito_death + change.mosquito_diffusion / rates.diffusion) / 2 +
           to_y * (resistant.removal - resistant.mosquito_death) +
           to_ratio * (resistant.reproduction - resident);
  });
}

// f* moves so as to keep ln(alpha2 / alpha1) at zero.
std::optional<ModelParameters> threshold_elasticities(const ModelParameters& parameters) {
  const std::optional<double> threshold = threshold_treated_fraction(parameters);
  if (!threshold || *threshold == 0) return std::nullopt;
  ModelParameters critical = parameters;
  critical.treated_fraction = *threshold;
  ModelParameters result = for_each_parameter(critical, [&](const ModelParameters& change) {
    return response(critical, change, Strain::sensitive).reproduction -
           response(critical, change, Strain::resistant).reproduction;
  });
  const double per_treated = -result.treated_fraction;
  for (const ModelParameter& entry : model_parameter_table())
    entry.in(result) = entry.in(result) / per_treated + 0.0;
  result.treated_fraction = 0;
  return result;
}

}  // namespace plasmofront
