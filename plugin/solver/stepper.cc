#include "solver/stepper.h"

#include <cmath>

#include "solver/parallel.h"

namespace plasmofront {
namespace {

/// g = d(ln m)/dt, as its mean over the step.
std::vector<double> dilution_between(double from_year, double to_year, const NodeParameters& parameters) {
  if (!parameters.density_varies_in_time()) return {};
  const double margin = std::min(same_time, (to_year - from_year) / 4);
  const double days = (to_year - from_year - 2 * margin) * days_per_year;
  // Mosquitoes that appear from none at all would give an infinite rate.
  constexpr double greatest_growth = 1e4;
  auto rates = parameters.mosquito_density(from_year + margin);
  const auto after = parameters.mosquito_density(to_year - margin);
  for (std::size_t entry = 0; entry < rates.size(); ++entry)
    rates[entry] = after[entry] == rates[entry]
                       ? 0
                       : std::log(std::min(after[entry] / rates[entry], greatest_growth)) / days;
  return rates;
}

}  // namespace

Stepper::Stepper(const Grid& grid, const Scenario& scenario, const Resolution& resolution,
                 DiscretizationSettings::Scheme scheme, double year)
    : resolution_(resolution),
      wanted_scheme_(scheme),
      varies_in_time_(scenario.coefficients->variation().in_time),
      parameters_(grid, *scenario.geometry, *scenario.coefficients, year),
      equations_(grid) {}

int Stepper::step(double from_year, double to_year, Solution& solution, Numbers& next) {
  if (!scheme_ || varies_in_time_) set_coefficients(from_year, to_year);
  if (chosen_for_revision_ != equations_.diffusion_revision()) choose_scheme();
  next.resize(solution.unknowns.size());
  return scheme_->step((to_year - from_year) * days_per_year, solution.unknowns, next);
}

void Stepper::set_coefficients(double from_year, double to_year) {
  const bool moved = parameters_.move_to((from_year + to_year) / 2);
  auto dilution = dilution_between(from_year, to_year, parameters_);
  if (!parallel::any(!scheme_ || moved || dilution != dilution_, equations_.grid().communicator())) return;
  dilution_ = std::move(dilution);
  equations_.set_coefficients(parameters_.values(), dilution_);
}

void Stepper::choose_scheme() {
  using Scheme = DiscretizationSettings::Scheme;
  chosen_for_revision_ = equations_.diffusion_revision();
  const double days = resolution_.step_days;
  const bool implicit =
      wanted_scheme_ == Scheme::automatic
          ? implicit_cost(equations_, days) < explicit_cost(equations_, resolution_.tail_rates, days)
          : wanted_scheme_ == Scheme::implicit_only;
  if (scheme_ && implicit == is_implicit_) return;
  is_implicit_ = implicit;
  scheme_ = implicit ? make_implicit_scheme(equations_)
                     : make_explicit_scheme(equations_, resolution_.tail_rates, days);
}

}  // namespace plasmofront
