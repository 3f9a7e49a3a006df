#include <fmt/core.h>

#include <cctype>

#include "model/parameter_table.h"
#include "speed/sweep_files.h"

namespace plasmofront {
namespace {

/// "resistant_strain_mosquito_death_rate"
std::string column_name(const Span& axis) {
  std::string name = model_parameter_table()[axis.parameter].name;
  for (char& letter : name)
    letter = std::isalpha(letter) != 0 ? static_cast<char>(std::tolower(letter)) : '_';
  return name;
}

}  // namespace

std::string sweep_csv(const std::vector<Span>& axes, const std::vector<SweepRow>& rows) {
  std::string text;
  for (const Span& axis : axes) text += column_name(axis) + ",";
  text += "alpha_1,alpha_2,advantage,speed_km_per_year,decay_rate_per_km,threshold_treated_fraction\n";
  for (const SweepRow& row : rows) {
    for (const double value : row.values) text += fmt::format("{:.10g},", value);
    text += fmt::format("{:.10g},{:.10g},{:.10g},{:.10g},{:.10g},{}\n", row.sensitive_reproduction,
                        row.resistant_reproduction, row.front.advantage, row.front.speed * days_per_year,
                        row.front.decay_rate, row.threshold ? fmt::format("{:.10g}", *row.threshold) : "");
  }
  return text;
}

}  // namespace plasmofront
