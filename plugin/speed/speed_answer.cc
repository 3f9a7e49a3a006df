#include "speed/speed_answer.h"

#include <fmt/core.h>

#include <cerrno>
#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>

#include "input/names.h"
#include "input/text.h"
#include "model/parameter_table.h"
#include "speed/analytic_summary.h"
#include "speed/answer_text.h"
#include "speed/spans.h"
#include "speed/sweep_files.h"

namespace plasmofront {
namespace {

using Json = nlohmann::ordered_json;

/// Floquet solutions cost a thousand times more than the closed forms.
std::size_t most_evaluations(const Cycle& cycle) { return cycle.size() > 1 ? 20000 : 1000000; }

std::uint64_t read_whole(const std::string& text, const std::string& option, std::uint64_t otherwise,
                         std::uint64_t least, std::uint64_t most) {
  if (text.empty()) return otherwise;
  const double number = read_number(text, option);
  if (number != std::floor(number) || number < static_cast<double>(least) ||
      number > static_cast<double>(most)) {
    throw InputError(
        fmt::format("{} {}: give a whole number from {} to {}.", option, in_quotes(text), least, most));
  }
  return static_cast<std::uint64_t>(number);
}

Json elasticity_answer(const Cycle& cycle) {
  const auto by_name = [](const std::optional<std::vector<double>>& values) {
    Json named;
    if (!values) return named;
    for (std::size_t index = 0; index < values->size(); ++index)
      named[model_parameter_table()[index].name] = (*values)[index];
    return named;
  };
  const Elasticities found = elasticities(cycle);
  return {{"speed", by_name(found.speed)}, {"threshold_treated_fraction", by_name(found.threshold)}};
}

Json limit_answer(const Cycle& cycle, const std::string& text) {
  const double limit = read_number(text, "--max-speed");
  if (limit < 0) throw InputError("--max-speed " + in_quotes(text) + ": give a speed of at least 0 km/year.");
  const std::optional<double> largest = largest_treated_fraction(cycle, limit / days_per_year);
  return {{"speed_km_per_year", limit}, {"largest_treated_fraction", largest ? Json(*largest) : Json()}};
}

Json uncertainty_answer(const Cycle& cycle, const std::vector<Span>& spans, const SpeedQuestion& question) {
  const std::uint64_t samples =
      read_whole(question.samples, "--samples", cycle.size() > 1 ? 1000 : 20000, 1, most_evaluations(cycle));
  const std::uint64_t seed = read_whole(question.seed, "--seed", 1, 0, 1000000000000000);
  const Uncertainty found = uncertainty(cycle, spans, samples, seed);
  const auto interval = [](const std::optional<Interval>& values, double unit) {
    if (!values) return Json();
    return Json{
        {"lower", values->lower * unit}, {"median", values->median * unit}, {"upper", values->upper * unit}};
  };
  Json ranges = Json::object();
  for (const Span& span : spans) {
    ranges[model_parameter_table()[span.parameter].name] = {
        {"low", span.low}, {"high", span.high}, {"logarithmic", span.is_logarithmic}};
  }
  return {{"samples", samples},
          {"seed", seed},
          {"ranges", ranges},
          {"chance_of_spread", found.chance_of_spread},
          {"speed_km_per_year", interval(found.speed, days_per_year)},
          {"speed_if_spreading_km_per_year", interval(found.speed_if_spreading, days_per_year)},
          {"chance_of_threshold", found.chance_of_threshold},
          {"threshold_treated_fraction", interval(found.threshold, 1)}};
}

std::filesystem::path plot_file(std::filesystem::path table) { return table.replace_extension(".svg"); }

void check_sweep_files(const SpeedQuestion& question) {
  const std::filesystem::path& table = question.sweep_table;
  if (fold_name(table.extension().string()) != ".csv") {
    throw InputError("--output " + in_quotes(table.string()) +
                     ": name a file that ends in .csv. The plot goes beside it.");
  }
  for (const std::filesystem::path& file : {table, plot_file(table)}) {
    std::error_code error;
    if (!std::filesystem::exists(file, error)) continue;
    if (!std::filesystem::is_regular_file(file, error))
      throw InputError(file.string() + " is not a plain file. Choose another name with --output.");
    if (!question.overwrite)
      throw InputError(file.string() + " exists. Choose another name with --output, or add --overwrite.");
  }
}

/// An earlier file stays if the new one cannot be written whole.
void replace_file(const std::filesystem::path& file, const std::string& content) {
  std::error_code error;
  if (file.has_parent_path()) std::filesystem::create_directories(file.parent_path(), error);
  const std::filesystem::path draft = file.string() + ".part";
  if (!error) {
    std::ofstream stream(draft, std::ios::binary);
    stream << content;
    stream.close();
    if (stream.fail()) error.assign(errno != 0 ? errno : EIO, std::generic_category());
  }
  if (!error) std::filesystem::rename(draft, file, error);
  if (!error) return;
  const std::string cause = error.message();
  std::filesystem::remove(draft, error);
  throw RunError(fmt::format("cannot write {}: {}.", file.string(), cause));
}

Json sweep_answer(const Cycle& cycle, const std::vector<Span>& axes, const std::filesystem::path& table) {
  const std::vector<SweepRow> rows = sweep(cycle, axes);
  replace_file(table, sweep_csv(axes, rows));
  replace_file(plot_file(table), sweep_svg(axes, rows));
  return {{"points", rows.size()}, {"table", table.string()}, {"plot", plot_file(table).string()}};
}

}  // namespace

std::string speed_answer(const Scenario& scenario, const SpeedQuestion& question) {
  const ResistanceOrigin origin = resistance_origin(scenario);
  const Cycle cycle = cycles_at(scenario, {origin.place}, origin.year, 365).front();
  std::vector<Span> varied = read_sweep_axes(question.sweeps, most_evaluations(cycle));
  const std::vector<Span> uncertain = read_uncertain_spans(question.ranges, question.spread, cycle);
  if (!varied.empty()) check_sweep_files(question);
  if (uncertain.empty() && !(question.samples.empty() && question.seed.empty())) {
    throw InputError("--samples and --seed need something to draw. Add --range or --spread.");
  }

  Json answer = analytic_summary(scenario);
  if (question.elasticities) answer["elasticities"] = elasticity_answer(cycle);
  if (!question.speed_limit.empty()) answer["speed_limit"] = limit_answer(cycle, question.speed_limit);
  if (!uncertain.empty()) answer["uncertainty"] = uncertainty_answer(cycle, uncertain, question);
  if (!varied.empty()) answer["sweep"] = sweep_answer(cycle, varied, question.sweep_table);

  varied.insert(varied.end(), uncertain.begin(), uncertain.end());
  for (const Span& span : varied) {
    if (!has_seasons(cycle, span.parameter)) continue;
    answer["statements"].push_back(
        fmt::format("Where {} is varied, each value holds all year in place of its seasons.",
                    model_parameter_table()[span.parameter].name));
  }
  return question.as_json ? answer.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"
                          : answer_text(answer);
}

}  // namespace plasmofront
