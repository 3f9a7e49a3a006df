#include "speed/variations.h"

#include <algorithm>
#include <cmath>
#include <random>

#include "model/parameter_table.h"

namespace plasmofront {
namespace {

std::optional<std::vector<double>> in_table_order(std::optional<ModelParameters> parameters) {
  if (!parameters) return std::nullopt;
  std::vector<double> values;
  for (const ModelParameter& entry : model_parameter_table()) values.push_back(entry.in(*parameters));
  return values;
}

/// Central differences of a result that is zero where it does not exist. Empty if it is that close to
/// vanishing.
template <class Result>
std::optional<std::vector<double>> differenced(const Cycle& cycle, const Result& result) {
  constexpr double step = 1e-3;
  std::vector<double> values;
  for (const ModelParameter& entry : model_parameter_table()) {
    const auto scaled = [&](double factor) {
      Cycle changed = cycle;
      for (Season& season : changed) entry.in(season.parameters) *= factor;
      return result(changed);
    };
    const double above = scaled(std::exp(step));
    const double below = scaled(std::exp(-step));
    if (!(above > 0 && below > 0)) return std::nullopt;
    values.push_back(std::log(above / below) / (2 * step));
  }
  return values;
}

std::optional<Interval> interval_of(std::vector<double> values) {
  if (values.empty()) return std::nullopt;
  std::sort(values.begin(), values.end());
  const auto quantile = [&](double share) {
    const double position = share * static_cast<double>(values.size() - 1);
    const auto below = static_cast<std::size_t>(position);
    const std::size_t above = std::min(below + 1, values.size() - 1);
    return values[below] + (position - std::floor(position)) * (values[above] - values[below]);
  };
  return Interval{quantile(0.025), quantile(0.5), quantile(0.975)};
}

bool is_treated_fraction(std::size_t parameter) {
  ModelParameters parameters;
  return &model_parameter_table()[parameter].in(parameters) == &parameters.treated_fraction;
}

}  // namespace

double Span::at(double fraction) const {
  if (fraction >= 1) return high;
  return is_logarithmic ? low * std::pow(high / low, fraction) : low + fraction * (high - low);
}

std::vector<SweepRow> sweep(Cycle cycle, const std::vector<Span>& axes) {
  std::size_t count = 1;
  for (const Span& axis : axes) count *= axis.count;
  std::vector<SweepRow> rows(count);
  for (std::size_t index = 0; index < count; ++index) {
    SweepRow& row = rows[index];
    // f* does not depend on f, so an earlier row may have it already.
    std::size_t same_threshold = index;
    std::size_t stride = 1;
    for (const Span& axis : axes) {
      const std::size_t position = index / stride % axis.count;
      row.values.push_back(axis.value(position));
      set_parameter(cycle, axis.parameter, row.values.back());
      if (position > 0 && is_treated_fraction(axis.parameter)) same_threshold = index - stride;
      stride *= axis.count;
    }
    row.sensitive_reproduction = reproduction_number_of(cycle, Strain::sensitive);
    row.resistant_reproduction = reproduction_number_of(cycle, Strain::resistant);
    row.front = invasion_of(cycle);
    row.threshold = same_threshold < index ? rows[same_threshold].threshold : threshold_of(cycle);
  }
  return rows;
}

Elasticities elasticities(const Cycle& cycle) {
  if (cycle.size() == 1) {
    const ModelParameters& parameters = cycle.front().parameters;
    return {in_table_order(speed_elasticities(parameters)),
            in_table_order(threshold_elasticities(parameters))};
  }
  return {differenced(cycle, [](const Cycle& changed) { return invasion_of(changed).speed; }),
          differenced(cycle, [](const Cycle& changed) { return threshold_of(changed).value_or(0); })};
}

// v* is monotone in f, but flat below f* and where the sensitive strain is gone: hence bisection.
std::optional<double> largest_treated_fraction(Cycle cycle, double speed) {
  const auto is_slow_enough = [&](double treated_fraction) {
    for (Season& season : cycle) season.parameters.treated_fraction = treated_fraction;
    return invasion_of(cycle).speed <= speed;
  };
  if (is_slow_enough(1)) return 1;
  if (!is_slow_enough(0)) return std::nullopt;
  double slow = 0;
  double fast = 1;
  while (fast - slow > 1e-12) {
    const double middle = (slow + fast) / 2;
    (is_slow_enough(middle) ? slow : fast) = middle;
  }
  return slow;
}

Uncertainty uncertainty(Cycle cycle, const std::vector<Span>& spans, std::size_t samples,
                        std::uint64_t seed) {
  // The standard fixes the engine's output, but not that of its distributions.
  std::mt19937_64 engine(seed);
  const auto uniform = [&] { return std::ldexp(static_cast<double>(engine() >> 11), -53); };
  std::vector<double> speeds;
  std::vector<double> spreading;
  std::vector<double> thresholds;
  for (std::size_t sample = 0; sample < samples; ++sample) {
    for (const Span& span : spans) set_parameter(cycle, span.parameter, span.at(uniform()));
    const Invasion front = invasion_of(cycle);
    speeds.push_back(front.speed);
    if (front.spreads) spreading.push_back(front.speed);
    if (const std::optional<double> threshold = threshold_of(cycle)) thresholds.push_back(*threshold);
  }
  const auto share = [&](const std::vector<double>& part) {
    return static_cast<double>(part.size()) / static_cast<double>(samples);
  };
  return {share(spreading), interval_of(speeds).value_or(Interval{}), interval_of(spreading),
          share(thresholds), interval_of(thresholds)};
}

}  // namespace plasmofront
