#include "solver/equations.h"

#include <algorithm>
#include <cmath>

#include "solver/node_parameters.h"
#include "solver/parallel.h"

namespace plasmofront {
namespace {

/// Bounds the eigenvalues of the reactions for all proportions that the mosquitoes can reach.
double fastest_reaction(const Rates& rates, double dilution) {
  double fastest = 0;
  for (const auto& strain : {rates.sensitive, rates.resistant}) {
    const double mosquito = strain.mosquito_infection + strain.mosquito_death + std::max(dilution, 0.);
    const double most_infected =
        strain.mosquito_infection / (strain.mosquito_infection + strain.mosquito_death);
    const double human = strain.removal + strain.infection * most_infected;
    const double coupling = strain.infection * strain.mosquito_infection;
    const double immune = strain.immune_infection * most_infected + rates.immune_recovery +
                          rates.immunity_loss + rates.human_death;
    fastest = std::max({fastest, immune,
                        (mosquito + human) / 2 + std::sqrt(std::pow((mosquito - human) / 2, 2) + coupling)});
  }
  return fastest;
}

/// Pairs that are the same at all nodes are kept once, which spares the kernel from reading them.
kernels::Pairs as_pairs(Numbers& values, std::size_t entries) {
  if (!std::equal(values.begin() + 2, values.begin() + 2 * std::max<std::size_t>(entries, 1), values.begin()))
    return {values.data(), ~std::size_t{0}};
  for (std::size_t at = 2; at < kernels::widest; ++at) values[at] = values[at - 2];
  return {values.data(), 0};
}

bool nearly_equal(const std::vector<double>& a, const std::vector<double>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](double x, double y) { return std::abs(x - y) <= 1e-13 * std::abs(x); });
}

}  // namespace

Equations::Equations(const Grid& grid) : grid_(grid) {}

void Equations::set_coefficients(const std::vector<ModelParameters>& parameters,
                                 const std::vector<double>& dilution) {
  set_rates(parameters, dilution);
  set_diffusion(parameters);
}

void Equations::set_rates(const std::vector<ModelParameters>& parameters,
                          const std::vector<double>& dilution) {
  for (auto& values : rate_values_) values.resize(block_length(parameters.size()));
  double fastest = 0;
  for_each_derived(parameters, derive_rates, [&](std::size_t entry, const Rates& rates) {
    const auto& one = rates.sensitive;
    const auto& two = rates.resistant;
    // A decline faster than this kills infected and uninfected mosquitoes alike.
    const double g =
        dilution.empty() ? 0 : std::max(dilution[entry], -std::min(one.mosquito_death, two.mosquito_death));
    const std::array<std::array<double, 2>, 8> pairs{
        {{one.infection, two.infection},
         {one.immune_infection, two.immune_infection},
         {one.mosquito_infection, two.mosquito_infection},
         {one.removal, two.removal},
         {one.mosquito_death + g, two.mosquito_death + g},
         {rates.immunity_acquisition, 0},
         {rates.immune_recovery, 0},
         {rates.immunity_loss + rates.human_death, rates.immune_recovery + rates.human_death}}};
    for (std::size_t rate = 0; rate < pairs.size(); ++rate)
      std::copy_n(pairs[rate].begin(), 2, &rate_values_[rate][2 * entry]);
    fastest = std::max(fastest, fastest_reaction(rates, g));
  });
  const auto pairs = [&](std::size_t rate) { return as_pairs(rate_values_[rate], parameters.size()); };
  rates_ = {pairs(0), pairs(1), pairs(2), pairs(3), pairs(4), pairs(5), pairs(6), pairs(7)};
  reaction_rate_ = parallel::max(fastest, grid_.communicator());
}

void Equations::set_diffusion(const std::vector<ModelParameters>& parameters) {
  std::vector<double> diffusivity;
  std::vector<double> density;
  for (const auto& here : parameters) {
    diffusivity.push_back(here.mosquito_diffusion);
    density.push_back(here.mosquitoes_per_human * here.human_density);
  }
  // Only the shape of m matters, so a season that scales it everywhere alike leaves the operator as it is.
  const double greatest = parallel::max(
      density.empty() ? 0 : *std::max_element(density.begin(), density.end()), grid_.communicator());
  for (double& value : density) value = greatest > 0 ? value / greatest : 1;
  const bool changed =
      !diffusion_ || !nearly_equal(diffusivity, diffusivity_) || !nearly_equal(density, density_);
  if (!parallel::any(changed, grid_.communicator())) return;

  diffusivity_ = diffusivity;
  density_ = density;
  if (parameters.size() == 1) {
    diffusivity.assign(grid_.space.node_count(), diffusivity_[0]);
    density.assign(grid_.space.node_count(), density_[0]);
  }
  diffusion_ = std::make_unique<Diffusion>(grid_, diffusivity, density);
  ++diffusion_revision_;
}

}  // namespace plasmofront
