#include "solver/resolution.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "solver/basis.h"

namespace plasmofront {
namespace {

// The shares of the tolerance that the three errors may take.
constexpr double space_share = 0.3;
constexpr double time_share = 0.4;
constexpr double cut_share = 0.3;
/// A step of length dt changes a rate r by about this times (r dt)^2.
constexpr double time_error_constant = 0.1;
/// The schemes are fitted to the front, which errs as if its rate were this much of sigma.
constexpr double fitted_share = 0.5;

double diameter(const Geometry& geometry) {
  const Box box = geometry.bounds();
  return std::hypot(box.upper.x - box.lower.x, box.upper.y - box.lower.y);
}

double cell_size_for(int degree, const Scenario& scenario, const Survey& fronts, double tolerance) {
  // Besides the speed, the front's place between the nodes must be right: in 2D, for a journey of ten front
  // widths; in 1D, where cells are cheap, for the speed over a single year.
  const Geometry& geometry = *scenario.geometry;
  const double journey = geometry.dimension() == 2
                             ? 10
                             : std::clamp(0.2 * fronts.decay_rate * fronts.speed * days_per_year, 0.3, 10.);
  const Basis& basis = Basis::of_degree(degree);
  double steepness = 6;
  while (basis.interpolation_error(steepness) > journey * tolerance ||
         basis.speed_error(steepness) > space_share * tolerance)
    steepness *= 0.98;
  const double largest = diameter(geometry) * degree / 32;
  return fronts.decay_rate > 0 ? std::min(steepness / fronts.decay_rate, largest) : largest;
}

double step_for(const Scenario& scenario, const Survey& fronts, double tolerance) {
  const double growth_per_step = std::sqrt(time_share * tolerance / time_error_constant);
  // Introductions and policy changes set off transients that last some months, whatever the front does.
  constexpr double slowest_rate = 1. / 150;
  const double seasons = scenario.coefficients->variation().in_time ? 2 * M_PI / days_per_year : 0;
  return growth_per_step /
         std::max({fitted_share * fronts.growth_rate, fronts.rebound_rate, seasons, slowest_rate});
}

void warn_if_too_coarse(const Resolution& resolution, const DiscretizationSettings& settings,
                        const Resolution& automatic, Messages& messages) {
  if (resolution.expected_error <= settings.tolerance) return;
  std::string cure;
  if (resolution.cell_size > automatic.cell_size)
    cure =
        fmt::format("Cell size to at most {:.3g} km for degree {}", automatic.cell_size, resolution.degree);
  if (resolution.step_days > automatic.step_days)
    cure +=
        fmt::format("{}Time step to at most {:.3g} days", cure.empty() ? "" : " and ", automatic.step_days);
  messages.warn(fmt::format(
      "The values set in Discretization cannot resolve the front: expect an error of {} in the distance it "
      "travels, "
      "where the Tolerance is {:.3g}%. Set {}, or use automatic.",
      resolution.expected_error > 0.25 ? "more than 25%"
                                       : fmt::format("about {:.2g}%", 100 * resolution.expected_error),
      100 * settings.tolerance, cure));
}

}  // namespace

double wanted_cell_size(const Scenario& scenario, const Survey& fronts,
                        const DiscretizationSettings& settings) {
  return settings.cell_size.value_or(
      cell_size_for(settings.degree.value_or(highest_degree), scenario, fronts, settings.tolerance));
}

Resolution resolve(const Scenario& scenario, const Survey& fronts, const DiscretizationSettings& settings,
                   double largest_cell, Messages& messages) {
  Resolution automatic;
  automatic.degree = settings.degree.value_or(1);
  const double needed_size = std::min(largest_cell, wanted_cell_size(scenario, fronts, settings));
  while (!settings.degree && automatic.degree < highest_degree &&
         cell_size_for(automatic.degree, scenario, fronts, settings.tolerance) < needed_size)
    ++automatic.degree;
  automatic.cell_size = cell_size_for(automatic.degree, scenario, fronts, settings.tolerance);
  automatic.step_days = step_for(scenario, fronts, settings.tolerance);

  Resolution result = automatic;
  result.cell_size = settings.cell_size.value_or(automatic.cell_size);
  result.step_days = settings.step_days.value_or(automatic.step_days);
  result.tails = {scenario, fronts, cut_share * settings.tolerance};
  const double steepness = fronts.decay_rate * std::min(result.cell_size, largest_cell);
  result.tail_rates = {
      std::max(fronts.growth_rate, 1e-3),
      safe_dampings(Basis::of_degree(result.degree), scenario.geometry->dimension(),
                    std::min(1.05 * steepness, 6.5), fronts.tail_diffusion * result.step_days)};
  result.scales = {fronts.speed * days_per_year,
                   fronts.decay_rate,
                   fronts.edge_diffusion * days_per_year,
                   result.cell_size,
                   settings.tolerance,
                   fronts.sensitive_returns};
  if (fronts.speed > 0) {
    // The error changes sign on the way to cells that are far too large, so the worst up to this size counts.
    for (int part = 1; part <= 16; ++part)
      result.expected_error =
          std::max(result.expected_error, Basis::of_degree(result.degree).speed_error(steepness * part / 16));
    result.expected_error +=
        time_error_constant * std::pow(fitted_share * fronts.growth_rate * result.step_days, 2);
  }
  warn_if_too_coarse(result, settings, automatic, messages);
  if (result.tails.at(scenario.end_year).depth == deepest_tail &&
      fronts.resting_growth * (scenario.end_year - scenario.start_year) * days_per_year > deepest_tail &&
      fronts.decay_rate * diameter(*scenario.geometry) > deepest_tail &&
      scenario.coefficients->variation().in_space)
    messages.warn(
        fmt::format("On this patchy map the far tail can ignite distant places, but it is followed only for "
                    "about {:.0f} km, where "
                    "it falls below 1e-282. Set Model/Extinction threshold to end it at one infected person; "
                    "that is also faster.",
                    result.tail_length(scenario.end_year)));
  return result;
}

}  // namespace plasmofront
