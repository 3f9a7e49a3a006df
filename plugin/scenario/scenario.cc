#include "scenario/scenario.h"

#include <fmt/core.h>

#include "scenario/readers.h"

namespace plasmofront {
namespace {

constexpr Range year_range{-100'000, 100'000, false};
constexpr double longest_run = 10'000;

Years read_years(const Parameters& parameters) {
  Years years;
  Problems problems;
  problems.attempt([&] { years.start = parameters.number("Time/Start year", year_range); });
  problems.attempt([&] { years.end = parameters.number("Time/End year", year_range); });
  problems.throw_if_any();
  if (years.end < years.start)
    throw InputError(
        fmt::format("{}: {}{} is before the Start year, {}. It is the year in which the run ends, not "
                    "its length.",
                    parameters.origin("Time/End year"), years.end,
                    parameters.was_set("Time/End year") ? "" : ", the default,", years.start));
  if (years.end - years.start > longest_run)
    throw InputError(fmt::format("{}: the run would last {} years. The limit is {}.",
                                 parameters.origin("Time/End year"), years.end - years.start, longest_run));
  return years;
}

void warn_of_idle_introductions(const Scenario& scenario, Messages& messages) {
  for (const Introduction& introduction : scenario.initial_state.introductions) {
    if (introduction.year > scenario.end_year) continue;
    auto places = places_at(*scenario.geometry, {introduction.point});
    places.front().footprint = introduction.radius;
    const ModelParameters local = scenario.coefficients->at(places, introduction.year).front();
    if (local.human_density == 0)
      return messages.warn(
          fmt::format("the Human density is zero at the introduction of year {}, so resistance may "
                      "not spread from there.",
                      introduction.year));
  }
}

}  // namespace

void declare_scenario_parameters(Parameters& parameters) {
  declare_geometry_parameters(parameters);
  Coefficients::declare(parameters);
  declare_initial_state(parameters);
  parameters.declare("Time",
                     {{"Start year", "0", "year", "The year in which the run starts. A year has 365 days."},
                      {"End year", "50", "year",
                       "The year at whose beginning the run ends. If it equals the Start year, the start "
                       "state is written."}});
  parameters.declare("Output",
                     {{"Sites", "", "",
                       "A CSV file of places to report on: `name, lon, lat` on a map, `name, x` on an "
                       "interval, `name, x, y` elsewhere."},
                      {"Observations", "", "",
                       "A CSV file of measured resistant shares to compare the run with: `site, year, "
                       "share`. The sites are those of Sites."}});
}

Scenario load_scenario(const Parameters& parameters, Problems& problems, Messages& messages,
                       std::unique_ptr<Geometry> geometry) {
  Scenario scenario;
  scenario.geometry = std::move(geometry);
  if (!scenario.geometry) problems.attempt([&] { scenario.geometry = load_geometry(parameters, messages); });

  // If the years are wrong, no other year is out of them.
  Years years{year_range.lowest, year_range.highest};
  const bool has_years = problems.attempt([&] { years = read_years(parameters); });
  scenario.start_year = years.start;
  scenario.end_year = years.end;

  if (scenario.geometry && has_years)
    problems.attempt([&] {
      scenario.coefficients =
          std::make_unique<Coefficients>(parameters, *scenario.geometry, years.start, years.end, messages);
    });
  else
    Coefficients::check_alone(parameters, problems);
  problems.attempt([&] {
    scenario.extinction_threshold = parameters.number("Model/Extinction threshold", {0, 1});
  });

  scenario.initial_state = read_initial_state(parameters, scenario.geometry.get(), years, problems, messages);
  if (scenario.coefficients) problems.attempt([&] { warn_of_idle_introductions(scenario, messages); });

  SiteList list;
  if (problems.attempt([&] { list = read_sites(parameters, Positions(scenario.geometry.get()), messages); }))
    problems.attempt([&] { scenario.observations = read_observations(parameters, list, years, messages); });
  else
    problems.attempt([&] { parameters.file("Output/Observations"); });
  scenario.sites = std::move(list.sites);
  return scenario;
}

}  // namespace plasmofront
