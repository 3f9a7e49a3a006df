#include "coefficients/coefficients.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "coefficients/expression.h"
#include "coefficients/probes.h"
#include "coefficients/value_form.h"
#include "input/names.h"
#include "input/registry.h"
#include "input/text.h"
#include "model/parameter_table.h"

namespace plasmofront {
namespace {

std::string path_of(const ModelParameter& parameter) { return "Model/" + parameter.name; }

Range range_of(const ModelParameter& parameter) {
  return {parameter.lowest, parameter.highest, parameter.excludes_lowest};
}

std::unique_ptr<CoefficientSource> make_source(const ModelParameter& parameter, Surroundings around) {
  around.parameter_path = path_of(parameter);
  around.range = range_of(parameter);
  const SourceChoice choice = choose_source(around.parameters->text(around.parameter_path));
  around.argument = choice.argument;
  return make_plugin<CoefficientSource>(choice.name, around.parameters->origin(around.parameter_path),
                                        around);
}

void warn_of_unused_sources(const Parameters& parameters, Messages& messages) {
  std::set<std::string> used;
  for (const auto& parameter : model_parameter_table())
    used.insert(fold_name(choose_source(parameters.text(path_of(parameter))).name));
  for (const auto& source : plugins<CoefficientSource>())
    for (const auto& declaration : source.parameters) {
      const std::string path = "Coefficients/" + source.name + "/" + declaration.name;
      if (used.count(fold_name(source.name)) == 0 && parameters.is_declared(path) && parameters.was_set(path))
        messages.warn(fmt::format("{} has no effect, because no model parameter is set to '@{}'.",
                                  parameters.origin(path), source.name));
    }
}

}  // namespace

void Coefficients::declare(Parameters& parameters) {
  ModelParameters defaults;
  for (const auto& parameter : model_parameter_table())
    parameters.declare(
        "Model",
        {{parameter.name, fmt::format("{}", parameter.in(defaults)), parameter.unit,
          parameter.description +
              (parameter.default_from_paper ? "" : " The default is illustrative, not the paper's.")}});
  parameters.declare("Model",
                     {{"Extinction threshold", "0", "",
                       "Where the proportion of people with the resistant strain is below this number, "
                       "that strain is removed. At 0 the equations are solved as written."}});
}

Coefficients::Coefficients(const Parameters& parameters, const Geometry& geometry, double start_year,
                           double end_year, Messages& messages)
    : on_map_(geometry.projection() != nullptr),
      start_year_(start_year),
      end_year_(end_year),
      season_probes_(probe_places(geometry, 8)) {
  Surroundings around;
  around.parameters = &parameters;
  around.messages = &messages;
  around.geometry = &geometry;
  around.start_year = start_year;
  around.end_year = end_year;
  for (const auto& region : geometry.regions()) around.region_names.push_back(region.name);

  Problems problems;
  std::vector<Place> probes;
  for (const auto& parameter : model_parameter_table()) {
    const std::size_t index = entries_.size();
    entries_.push_back({nullptr, {}, range_of(parameter), parameters.origin(path_of(parameter)), {}});
    problems.attempt([&] {
      adopt(index, make_source(parameter, around));
      if (!variation(index).in_space) return check_range(index, {Place{}});
      if (probes.empty()) probes = probe_places(geometry, 1000);
      check_range(index, probes);
    });
  }
  problems.throw_if_any();
  warn_of_unused_sources(parameters, messages);
  merge_jump_years();
}

void Coefficients::check_alone(const Parameters& parameters, Problems& problems) {
  Surroundings around;
  around.parameters = &parameters;
  for (const auto& parameter : model_parameter_table())
    problems.attempt([&] {
      const std::string path = path_of(parameter);
      const auto [name, argument] = choose_source(parameters.text(path));
      if (name == "number") make_source(parameter, around);
      if (name == "formula") parse_formula(argument, parameters.origin(path));
      if (name == "table" || name == "raster") parameters.file(path, file_named_in(argument));
    });
}

void Coefficients::adopt(std::size_t index, std::shared_ptr<const CoefficientSource> source) {
  Entry& entry = entries_[index];
  entry.variation = source->variation();
  entry.variation.yearly = entry.variation.yearly || !entry.variation.in_time;
  entry.jump_years = source->jump_years(start_year_, std::nextafter(end_year_, HUGE_VAL));
  entry.source = std::move(source);
  find_seasons(index);
}

void Coefficients::find_seasons(std::size_t index) {
  Entry& entry = entries_[index];
  entry.is_seasonal = entry.variation.in_time && entry.variation.yearly;
  const int months = static_cast<int>(12 * std::min(end_year_ - start_year_, 100.0));
  if (entry.variation.yearly || months < 24) return;
  // Seasons turn twice a year, and yearly values at most once.
  std::vector<int> turns(season_probes_.size());
  std::vector<double> last_changes(turns.size());
  std::vector<double> before;
  std::vector<double> values(turns.size());
  for (int month = 0; month < months; ++month) {
    entry.source->evaluate(season_probes_, start_year_ + (month + 0.5) / 12, values);
    values.resize(turns.size());
    for (std::size_t n = 0; n < before.size(); ++n)
      if (const double change = values[n] - before[n]; change != 0)
        turns[n] += change * std::exchange(last_changes[n], change) < 0 ? 1 : 0;
    before = values;
  }
  entry.is_seasonal = 12 * *std::max_element(turns.begin(), turns.end()) > months;
}

void Coefficients::check_range(std::size_t index, const std::vector<Place>& probes) const {
  const Entry& entry = entries_[index];
  std::vector<double> values;
  evaluate(index, probes, start_year_, values);
  if (!entry.variation.in_time) return;

  // What these times miss is still caught during the run.
  constexpr double times_a_year = 96;
  const double most_times = std::max(100.0, std::min(2e4, 2e6 / probes.size()));
  const double span = std::min(end_year_ - start_year_, entry.variation.yearly ? 1 : HUGE_VAL);
  const auto times = static_cast<int>(std::min(std::ceil(span * times_a_year), most_times));
  for (int n = 1; n <= times; ++n) evaluate(index, probes, start_year_ + span * n / times, values);
  const auto stride = static_cast<std::size_t>(1 + entry.jump_years.size() / most_times);
  for (std::size_t n = 0; n < entry.jump_years.size(); n += stride)
    evaluate(index, probes, entry.jump_years[n], values);
}

void Coefficients::merge_jump_years() {
  std::vector<double> all;
  for (const auto& entry : entries_)
    std::copy_if(entry.jump_years.begin(), entry.jump_years.end(), std::back_inserter(all),
                 [&](double year) { return year > start_year_ && year <= end_year_; });
  std::sort(all.begin(), all.end());
  // Of years that differ by round-off the last stays, since by then every source has its new value.
  jump_years_.clear();
  for (std::size_t n = 0; n < all.size(); ++n)
    if (n + 1 == all.size() || all[n + 1] - all[n] > same_instant) jump_years_.push_back(all[n]);
}

void Coefficients::replace(const std::string& name, std::shared_ptr<const CoefficientSource> source) {
  std::vector<std::string> names;
  for (const auto& parameter : model_parameter_table()) names.push_back(parameter.name);
  const auto found = NameIndex(names).find(name);
  if (found.empty())
    throw InputError("there is no model parameter " + in_quotes(name) + "." + suggestion(name, names));
  if (!source) throw InputError("the source given for " + in_quotes(name) + " is null.");
  adopt(found.front(), std::move(source));
  entries_[found.front()].origin = "Model/" + names[found.front()];
  merge_jump_years();
}

Variation Coefficients::variation() const {
  Variation all{false, false, true};
  for (const auto& entry : entries_) {
    all.in_space |= entry.variation.in_space;
    all.in_time |= entry.variation.in_time;
    all.yearly &= entry.variation.yearly;
  }
  return all;
}

Variation Coefficients::variation(std::size_t index) const { return entries_.at(index).variation; }

void Coefficients::evaluate(std::size_t index, const std::vector<Place>& places, double year,
                            std::vector<double>& values) const {
  const Entry& entry = entries_.at(index);
  values.resize(places.size());
  entry.source->evaluate(places, year, values);
  if (values.size() != places.size())
    throw InputError(fmt::format("{}: its source gave {} values for {} places.", entry.origin, values.size(),
                                 places.size()));

  const Range range = entry.range;
  for (std::size_t n = 0; n < values.size(); ++n) {
    if (range.holds(values[n])) continue;
    // A formula that touches a bound, as 0.3 - 0.1 * 3 does, may pass it by round-off.
    constexpr double round_off = 1e-12;
    const double nearest = std::clamp(values[n], range.lowest, range.highest);
    if (range.holds(nearest) && std::abs(nearest - values[n]) < round_off) {
      values[n] = nearest;
      continue;
    }
    throw InputError(
        fmt::format("{}:{}{} the value {}", entry.origin,
                    entry.variation.in_space ? " at " + describe(places[n], on_map_) + "," : "",
                    entry.variation.in_time ? fmt::format(" in year {:.7g},", year) : "",
                    std::isnan(values[n]) ? "is not a number." : out_of_range(values[n], range)));
  }
}

std::vector<ModelParameters> Coefficients::at(const std::vector<Place>& places, double year) const {
  std::vector<ModelParameters> all(places.size());
  if (places.empty()) return all;
  const auto& table = model_parameter_table();
  std::vector<double> values;
  ModelParameters uniform;
  for (std::size_t index = 0; index < table.size(); ++index) {
    if (variation(index).in_space) continue;
    evaluate(index, {places.front()}, year, values);
    table[index].in(uniform) = values.front();
  }
  all.assign(places.size(), uniform);
  for (std::size_t index = 0; index < table.size(); ++index) {
    if (!variation(index).in_space) continue;
    evaluate(index, places, year, values);
    for (std::size_t n = 0; n < places.size(); ++n) table[index].in(all[n]) = values[n];
  }
  return all;
}

}  // namespace plasmofront
