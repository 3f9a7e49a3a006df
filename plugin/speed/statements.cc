#include "speed/statements.h"

#include <fmt/core.h>

namespace plasmofront {
namespace {

std::string regime_statement(const Figures& figures) {
  const double speed = figures.invasion.front.speed * days_per_year;
  switch (figures.regime) {
    case Regime::no_malaria:
      return "No malaria: neither strain can persist.";
    case Regime::resistance_cannot_spread:
      return "Resistance cannot spread: the sensitive strain persists and keeps the resistant one out.";
    case Regime::resistance_spreads:
      return fmt::format("Resistance spreads at {:.4g} km/year and replaces the sensitive strain.", speed);
    case Regime::only_resistant_persists:
      break;
  }
  return fmt::format(
      "Only the resistant strain persists. It spreads into land without malaria at {:.4g} km/year.", speed);
}

std::string threshold_statement(const Figures& figures) {
  const bool can_persist = figures.resistant_reproduction > 1;
  if (!figures.threshold) {
    const std::string none = "There is no threshold f* between 0 and 1: ";
    if (!can_persist) return none + "the resistant strain cannot persist, however many are treated.";
    return none + (figures.invasion.front.spreads
                       ? "resistance spreads however few or many are treated."
                       : "resistance does not spread however few or many are treated.");
  }
  const double percent = 100 * *figures.threshold;
  if (!can_persist) {
    return fmt::format(
        "The strains are equally fit at f* = {:.3g}% treated, but the resistant strain cannot persist, "
        "however many are treated.",
        percent);
  }
  return fmt::format("Resistance spreads only if {} than f* = {:.3g}% are treated.",
                     figures.treatment_selects ? "more" : "fewer", percent);
}

}  // namespace

Figures::Figures(const Cycle& cycle)
    : sensitive_reproduction(reproduction_number_of(cycle, Strain::sensitive)),
      resistant_reproduction(reproduction_number_of(cycle, Strain::resistant)),
      invasion(cycle.size() > 1 ? seasonal_invasion(cycle) : SeasonalInvasion{invasion_of(cycle), true}),
      threshold(threshold_of(cycle)),
      regime(plasmofront::regime(sensitive_reproduction, resistant_reproduction, invasion.front.advantage)) {
  const ModelParameters mean = mean_parameters(cycle);
  treatment_selects = mean.recovery_rate_with_drug >= mean.recovery_rate;
}

std::vector<std::string> regime_statements(const Figures& figures) {
  std::vector<std::string> statements{regime_statement(figures), threshold_statement(figures)};
  if (!figures.invasion.settled) {
    statements.emplace_back(
        "The sensitive strain does not settle to a state that repeats each year, so this v* is only a "
        "guide.");
  }
  return statements;
}

std::vector<std::string> scope_statements(const Scenario& scenario, double year) {
  std::vector<std::string> statements;
  if (has_seasons(scenario)) {
    statements.emplace_back(
        "The coefficients have seasons, so v*, f* and the reproduction numbers are Floquet values for the "
        "whole year. The rates and equilibria are those of the yearly mean coefficients.");
  }
  if (drifts(scenario)) {
    statements.push_back(
        fmt::format("The coefficients change without repeating yearly, so v* is only that of {} {:g}.",
                    has_seasons(scenario) ? "the year from" : "the moment, here the year", year));
  }
  if (scenario.coefficients->variation().in_space) {
    statements.emplace_back(
        "The coefficients vary in space. The main figures are for the place where resistance starts, and "
        "each "
        "region's are for its mean coefficients.");
  }
  if (scenario.extinction_threshold > 0) {
    statements.emplace_back("v* ignores the extinction threshold, which slows the front.");
  }
  return statements;
}

}  // namespace plasmofront
