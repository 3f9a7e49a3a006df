#include "speed/spans.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "input/names.h"
#include "input/text.h"
#include "model/parameter_table.h"

namespace plasmofront {
namespace {

std::size_t parameter_named(const std::string& text, const std::string& origin) {
  std::vector<std::string> parts = split(text, '/');
  if (parts.size() > 1 && fold_name(parts.front()) == "model") parts.erase(parts.begin());
  std::string name;
  for (const std::string& part : parts) name += (name.empty() ? "" : "/") + part;
  const std::string folded = fold_name(name);

  std::vector<std::string> names;
  std::vector<std::string> of_strains;
  for (const ModelParameter& entry : model_parameter_table()) {
    if (fold_name(entry.name) == folded) return names.size();
    if (fold_name(entry.name.substr(entry.name.find('/') + 1)) == folded) of_strains.push_back(entry.name);
    names.push_back(entry.name);
  }
  std::string hint =
      of_strains.empty() ? suggestion(name, names) : " Name the strain: " + listing(of_strains) + ".";
  if (hint.empty()) hint = " Choose from " + listing(names, names.size()) + ".";
  throw InputError(fmt::format("{}: v* has no parameter {}.{}", origin, in_quotes(name), hint));
}

/// `default_count` is zero where no count may be given.
Span read_span(const std::string& option, const std::string& text, std::size_t default_count) {
  const std::string origin = option + " " + in_quotes(text);
  const std::size_t equals = text.find('=');
  std::vector<std::string> fields = split(equals == std::string::npos ? "" : text.substr(equals + 1), ':');
  Span span;
  span.is_logarithmic = !fields.empty() && fold_name(fields.back()) == "log";
  if (span.is_logarithmic) fields.pop_back();
  if (fields.size() < 2 || fields.size() > (default_count > 0 ? 3 : 2)) {
    throw InputError(fmt::format("{}: write NAME=LOW:HIGH{}[:log], as in \"Treated fraction=0.2:0.6\".",
                                 origin, default_count > 0 ? "[:COUNT]" : ""));
  }
  span.parameter = parameter_named(text.substr(0, equals), origin);
  span.low = read_number(fields[0], origin);
  span.high = read_number(fields[1], origin);

  const ModelParameter& entry = model_parameter_table()[span.parameter];
  if (!(span.low < span.high)) throw InputError(origin + ": the first value must be less than the second.");
  if (span.low < entry.lowest || (entry.excludes_lowest && span.low == entry.lowest) ||
      span.high > entry.highest) {
    throw InputError(fmt::format("{}: {} must be {}.", origin, entry.name,
                                 Range{entry.lowest, entry.highest, entry.excludes_lowest}.text()));
  }
  if (span.is_logarithmic && !std::isfinite(span.high / span.low))
    throw InputError(origin + ": a logarithmic range must start above 0.");
  span.count = default_count;
  if (fields.size() == 3) {
    const double count = read_number(fields[2], origin);
    if (count < 2 || count > 1e6 || count != std::floor(count)) {
      throw InputError(origin +
                       ": the third number counts the values, and must be a whole number from 2 to 1000000.");
    }
    span.count = static_cast<std::size_t>(count);
  }
  return span;
}

bool covers(const std::vector<Span>& spans, std::size_t parameter) {
  return std::any_of(spans.begin(), spans.end(),
                     [&](const Span& span) { return span.parameter == parameter; });
}

std::vector<Span> read_spans(const std::string& option, const std::vector<std::string>& texts,
                             std::size_t default_count) {
  std::vector<Span> spans;
  for (const std::string& text : texts) {
    const Span span = read_span(option, text, default_count);
    if (covers(spans, span.parameter)) {
      throw InputError(fmt::format("{}: {} is given twice. Keep one.", option,
                                   model_parameter_table()[span.parameter].name));
    }
    spans.push_back(span);
  }
  return spans;
}

}  // namespace

double read_number(const std::string& text, const std::string& origin) {
  if (const std::optional<double> number = parse_number(text)) return *number;
  throw InputError(origin + ": " + why_not_a_number(text));
}

bool has_seasons(const Cycle& cycle, std::size_t parameter) {
  const auto value = [&](Season season) { return model_parameter_table()[parameter].in(season.parameters); };
  return std::any_of(cycle.begin(), cycle.end(),
                     [&](const Season& season) { return value(season) != value(cycle.front()); });
}

std::vector<Span> read_sweep_axes(const std::vector<std::string>& texts, std::size_t most_points) {
  if (texts.size() > 2) throw InputError("--sweep: at most two parameters can be swept at once.");
  std::vector<Span> axes = read_spans("--sweep", texts, texts.size() == 1 ? 101 : 51);
  std::size_t points = 1;
  for (const Span& axis : axes) points *= axis.count;
  if (points > most_points) {
    throw InputError(fmt::format("--sweep: {} points are more than the limit of {}. Ask for fewer values.",
                                 points, most_points));
  }
  return axes;
}

std::vector<Span> read_uncertain_spans(const std::vector<std::string>& texts, const std::string& spread,
                                       const Cycle& cycle) {
  std::vector<Span> spans = read_spans("--range", texts, 0);
  if (!spread.empty()) {
    const double share = read_number(spread, "--spread");
    if (!(share > 0 && share < 1))
      throw InputError("--spread " + in_quotes(spread) + ": give a share above 0 and below 100%, as in 25%.");
    ModelParameters values = cycle.front().parameters;
    const auto& table = model_parameter_table();
    for (std::size_t index = 0; index < table.size(); ++index) {
      const double value = table[index].in(values);
      // The treated fraction is a choice of policy, and not one of the estimates in the paper's table.
      const bool is_estimate =
          table[index].default_from_paper && &table[index].in(values) != &values.treated_fraction;
      if (!is_estimate || value == 0 || covers(spans, index) || has_seasons(cycle, index)) continue;
      spans.push_back({index, value * (1 - share), std::min(value * (1 + share), table[index].highest)});
    }
  }
  // The order of the arguments must not change the draws.
  std::sort(spans.begin(), spans.end(),
            [](const Span& left, const Span& right) { return left.parameter < right.parameter; });
  return spans;
}

}  // namespace plasmofront
