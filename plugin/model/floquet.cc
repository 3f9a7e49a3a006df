// Invasion under coefficients that repeat. A rare strain that falls off like exp(-lambda x) obeys
//
//   d/dt (I, i) = [[-b, a S], [a' s, d lambda^2 - b' - g]] (I, i),
//
// and sigma(lambda) is the logarithm of the spectral radius of the cycle's propagator, per day.
#include <algorithm>
#include <cmath>

#include "model/find_root.h"
#include "model/periodic_state.h"
#include "model/rates.h"

namespace plasmofront {
namespace {

/// Reproduction numbers are sought from exp(-this) to exp(this).
constexpr double widest_logarithm = 250;

struct Matrix {
  double a, b, c, d;
};

/// `transmission` multiplies the rate a.
double floquet_exponent(const std::vector<Stage>& stages, Strain strain, double lambda,
                        double transmission = 1) {
  // The propagator is exp(log_scale) times `product`.
  Matrix product{1, 0, 0, 1};
  double log_scale = 0;
  double days = 0;
  for (const Stage& stage : stages) {
    const StrainRates& own = rates_of(stage.rates, strain);
    const double humans = -own.removal;
    const double mosquitoes = stage.rates.diffusion * lambda * lambda - own.mosquito_death;
    const double to_humans = transmission * own.infection * stage.susceptible_humans;
    const double to_mosquitoes = own.mosquito_infection * stage.susceptible_mosquitoes;
    // With eigenvalues m + r and m - r, exp(A t) = exp((m + r) t) (1 + w (A - m - r)), w = (1 - exp(-2 r t))
    // / 2r.
    const double half_gap = (humans - mosquitoes) / 2;
    const double r = std::sqrt(half_gap * half_gap + to_humans * to_mosquitoes);
    const double w = r > 0 ? -std::expm1(-2 * r * stage.days) / (2 * r) : stage.days;
    const Matrix step{std::max(1 + w * (half_gap - r), 0.0), w * to_humans * stage.dilution,
                      w * to_mosquitoes, std::max(1 - w * (half_gap + r), 0.0) * stage.dilution};
    product = {step.a * product.a + step.b * product.c, step.a * product.b + step.b * product.d,
               step.c * product.a + step.d * product.c, step.c * product.b + step.d * product.d};
    log_scale += ((humans + mosquitoes) / 2 + r) * stage.days;
    days += stage.days;
    const double size = product.a + product.b + product.c + product.d;
    if (size > 0 && (size > 1e30 || size < 1e-30)) {
      product = {product.a / size, product.b / size, product.c / size, product.d / size};
      log_scale += std::log(size);
    }
  }
  const double half_gap = (product.a - product.d) / 2;
  const double radius = (product.a + product.d) / 2 + std::sqrt(half_gap * half_gap + product.b * product.c);
  return (log_scale + std::log(std::max(radius, 1e-300))) / days;
}

/// The factor by which transmission must be divided for the strain neither to grow nor to decline.
double critical_divisor(const std::vector<Stage>& stages, Strain strain) {
  const auto decline = [&](double logarithm) {
    return -floquet_exponent(stages, strain, 0, std::exp(-logarithm));
  };
  const std::optional<double> logarithm = find_root_near(decline, 0, widest_logarithm, 1e-9);
  if (logarithm) return std::exp(*logarithm);
  return decline(0) > 0 ? 0 : std::exp(widest_logarithm);
}

/// Gives the stages the sensitive strain's S and s. Returns whether they repeat.
bool add_resident(std::vector<Stage>& stages) {
  return floquet_exponent(stages, Strain::sensitive, 0) <= 0 || settle_sensitive_strain(stages);
}

}  // namespace

SeasonalInvasion seasonal_invasion(const std::vector<Season>& cycle) {
  std::vector<Stage> stages = disease_free_stages(cycle);
  SeasonalInvasion result;
  result.settled = add_resident(stages);
  Invasion& front = result.front;
  front.advantage = critical_divisor(stages, Strain::resistant) - 1;
  const auto sigma = [&](double lambda) { return floquet_exponent(stages, Strain::resistant, lambda); };
  if (!(front.advantage > 0 && sigma(0) > 0)) return result;

  // sigma is convex, so lambda sigma' - sigma rises through zero once: where sigma / lambda is least.
  const auto slope = [&](double log_lambda) {
    const double above = sigma(std::exp(log_lambda) * (1 + 1e-4));
    const double below = sigma(std::exp(log_lambda) * (1 - 1e-4));
    return (above - below) / 2e-4 - (above + below) / 2;
  };
  const Rates& first = stages.front().rates;
  const double guess = std::log(first.resistant.mosquito_death / first.diffusion) / 2 - 0.5;
  const std::optional<double> log_lambda = find_root_near(slope, guess, 60, 1e-7);
  if (!log_lambda) return result;
  const double lambda = std::exp(*log_lambda);
  const double growth = sigma(lambda);
  const double step = 1e-3 * lambda;
  front.spreads = true;
  front.decay_rate = lambda;
  front.speed = growth / lambda;
  front.edge_diffusion = (sigma(lambda + step) - 2 * growth + sigma(lambda - step)) / (2 * step * step);
  return result;
}

double seasonal_reproduction_number(const std::vector<Season>& cycle, Strain strain) {
  return critical_divisor(disease_free_stages(cycle), strain);
}

std::optional<double> seasonal_threshold_treated_fraction(const std::vector<Season>& cycle) {
  std::vector<Season> trial = cycle;
  const auto growth = [&](double treated_fraction) {
    for (Season& season : trial) season.parameters.treated_fraction = treated_fraction;
    std::vector<Stage> stages = disease_free_stages(trial);
    add_resident(stages);
    return floquet_exponent(stages, Strain::resistant, 0);
  };
  return find_root(growth, 0, 1, 1e-7);
}

}  // namespace plasmofront
