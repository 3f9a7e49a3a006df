#include "speed/answer_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "model/parameter_table.h"

namespace plasmofront {
namespace {

using Json = nlohmann::ordered_json;

std::string number(const Json& value, int digits = 6) {
  return value.is_null() ? "none" : fmt::format("{:.{}g}", value.get<double>(), digits);
}

std::string percent(const Json& share) { return fmt::format("{:.1f}%", 100 * share.get<double>()); }

/// Nothing if there is no value.
std::string figure(const std::string& name, const Json& value, const char* unit = "") {
  return value.is_null() ? "" : fmt::format("  {:<48}{}{}\n", name, number(value), unit);
}

std::string main_figures(const Json& answer) {
  std::string text = "\n";
  if (answer.contains("regions"))
    text += fmt::format("Where resistance starts, in {}\n", answer.at("region").get<std::string>());
  text += figure("Treated fraction f", answer.at("treated_fraction")) +
          figure("Threshold f*", answer.at("threshold_treated_fraction")) +
          figure("Reproduction number alpha1, sensitive", answer.at("alpha_1")) +
          figure("Reproduction number alpha2, resistant", answer.at("alpha_2")) +
          figure("Advantage of resistance z", answer.at("advantage")) +
          figure("Speed v*", answer.at("speed_km_per_year"), " km/year");
  if (!answer.at("spreads").get<bool>()) return text;
  return text + figure("  from the paper's cubic", answer.at("cubic_speed_km_per_year"), " km/year") +
         figure(fmt::format("  from its rough formula for small y = {}", number(answer.at("y"), 3)),
                answer.at("small_y_speed_km_per_year"), " km/year") +
         figure(fmt::format("Speed reached after {} years", number(answer.at("finite_time_years"))),
                answer.at("finite_time_speed_km_per_year"), " km/year") +
         figure("Decay rate of the leading edge lambda*", answer.at("decay_rate_per_km"), " /km") +
         figure("Diffusion of the leading edge D", answer.at("edge_diffusion_km2_per_year"), " km²/year");
}

std::string rates(const Json& per_day) {
  std::string text = fmt::format("\n{:<38}{:>13}{:>13}\n", "Rates per day", "sensitive", "resistant");
  for (const auto& [key, name] : {std::pair{"infection", "Infection of the non-immune a"},
                                  {"immune_infection", "Infection of the immune abar"},
                                  {"mosquito_infection", "Infection of mosquitoes a'"},
                                  {"removal", "End of an infection b"},
                                  {"mosquito_death", "Death of mosquitoes b'"}}) {
    text += fmt::format("  {:<36}{:>13}{:>13}\n", name, number(per_day.at("sensitive").at(key)),
                        number(per_day.at("resistant").at(key)));
  }
  return text;
}

std::string equilibria(const Json& states) {
  constexpr std::array<const char*, 7> shares{"S", "I1", "I2", "R", "J", "i1", "i2"};
  std::string table = fmt::format("\n{:<16}", "Equilibria");
  for (const char* share : shares) table += fmt::format("{:>10}", share);
  table += "\n";
  std::string spectra = "\nEigenvalues of the Jacobian, per day\n";
  for (const auto& [key, name] :
       {std::pair{"disease_free", "disease-free"}, {"sensitive", "sensitive"}, {"resistant", "resistant"}}) {
    const Json& state = states.at(key);
    table += fmt::format("  {:<14}", name);
    if (state.is_null()) {
      table += "none: this strain cannot persist\n";
      continue;
    }
    for (const char* share : shares) table += fmt::format("{:>10}", number(state.at(share), 4));
    table += "  " + state.at("stability").get<std::string>() + "\n";
    spectra += fmt::format("  {:<12}", name);
    for (const Json& value : state.at("eigenvalues_per_day")) {
      const double imaginary = value.at("imaginary");
      if (imaginary >= 0) spectra += "  " + number(value.at("real"), 4);
      if (imaginary > 0) spectra += fmt::format("±{:.4g}i", imaginary);
    }
    spectra += "\n";
  }
  return table + spectra;
}

std::string regions(const Json& list) {
  std::size_t width = 6;
  for (const Json& region : list)
    width = std::clamp<std::size_t>(region.at("name").get<std::string>().size(), width, 40);
  std::string text = fmt::format("\n{:<{}}{:>10}{:>10}{:>10}{:>10}{:>12}\n", "Regions", width + 2, "f", "f*",
                                 "alpha1", "alpha2", "v* km/year");
  for (const Json& region : list) {
    text += fmt::format("  {:<{}}", region.at("name").get<std::string>(), width);
    for (const char* key : {"treated_fraction", "threshold_treated_fraction", "alpha_1", "alpha_2"})
      text += fmt::format("{:>10}", number(region.at(key), 4));
    text += fmt::format("{:>12}", number(region.at("speed_km_per_year"), 4));
    const std::string lowest = number(region.at("lowest_speed_km_per_year"), 3);
    const std::string highest = number(region.at("highest_speed_km_per_year"), 3);
    text += lowest == highest ? "\n" : fmt::format("  from {} to {}\n", lowest, highest);
  }
  return text;
}

std::string elasticities(const Json& answer) {
  const auto value = [&](const char* result, const std::string& name) {
    return answer.at(result).is_null()
               ? 0
               : std::round(1000 * answer.at(result).at(name).get<double>()) / 1000 + 0.0;
  };
  std::vector<std::string> names;
  for (const ModelParameter& entry : model_parameter_table()) names.push_back(entry.name);
  const char* leading = answer.at("speed").is_null() ? "threshold_treated_fraction" : "speed";
  std::stable_sort(names.begin(), names.end(), [&](const std::string& left, const std::string& right) {
    return std::abs(value(leading, left)) > std::abs(value(leading, right));
  });
  std::string text =
      fmt::format("\n{:<46}{:>10}{:>10}\n", "Elasticities: % change for a rise of 1% in", "v*", "f*");
  for (const std::string& name : names) {
    text += fmt::format("  {:<44}", name);
    for (const char* result : {"speed", "threshold_treated_fraction"}) {
      text += answer.at(result).is_null() ? fmt::format("{:>10}", "none")
                                          : fmt::format("{:>10.3f}", value(result, name));
    }
    text += "\n";
  }
  return text;
}

std::string speed_limit(const Json& answer) {
  const std::string limit = number(answer.at("speed_km_per_year"));
  const Json& largest = answer.at("largest_treated_fraction");
  if (largest.is_null())
    return fmt::format("\nNo treated fraction keeps v* at or below {} km/year.\n", limit);
  if (largest.get<double>() == 1)
    return fmt::format("\nv* is at or below {} km/year even if everyone is treated.\n", limit);
  return fmt::format("\nThe largest treated fraction that keeps v* at or below {} km/year is {}.\n", limit,
                     number(largest));
}

std::string uncertainty(const Json& answer) {
  std::string text =
      fmt::format("\nUncertainty, from {} draws with seed {}\n", answer.at("samples").get<std::uint64_t>(),
                  answer.at("seed").get<std::uint64_t>());
  for (const auto& range : answer.at("ranges").items()) {
    text += fmt::format("  {:<44}{} to {}{}\n", range.key(), number(range.value().at("low")),
                        number(range.value().at("high")),
                        range.value().at("logarithmic").get<bool>() ? ", logarithmic" : "");
  }
  text += fmt::format(
      "\n  Resistance spreads in {} of them, and {} have an f* between 0 and 1.\n  "
      "{:<34}{:>10}{:>10}{:>10}\n",
      percent(answer.at("chance_of_spread")), percent(answer.at("chance_of_threshold")), "", "2.5%", "median",
      "97.5%");
  for (const auto& [key, name] : {std::pair{"speed_km_per_year", "v* km/year"},
                                  {"speed_if_spreading_km_per_year", "v* km/year, where it spreads"},
                                  {"threshold_treated_fraction", "f*, where there is one"}}) {
    const Json& interval = answer.at(key);
    if (interval.is_null()) continue;
    text += fmt::format("  {:<34}{:>10}{:>10}{:>10}\n", name, number(interval.at("lower"), 3),
                        number(interval.at("median"), 3), number(interval.at("upper"), 3));
  }
  return text;
}

}  // namespace

std::string answer_text(const Json& answer) {
  std::string text;
  for (const Json& statement : answer.at("statements")) text += statement.get<std::string>() + "\n";
  text += main_figures(answer);

  std::string asked;
  if (answer.contains("elasticities")) asked += elasticities(answer.at("elasticities"));
  if (answer.contains("speed_limit")) asked += speed_limit(answer.at("speed_limit"));
  if (answer.contains("uncertainty")) asked += uncertainty(answer.at("uncertainty"));
  if (answer.contains("sweep")) {
    const Json& sweep = answer.at("sweep");
    asked +=
        fmt::format("\nWrote {} points to {}, and their plot to {}.\n", sweep.at("points").get<std::size_t>(),
                    sweep.at("table").get<std::string>(), sweep.at("plot").get<std::string>());
  }
  // The details would only bury the answer to a question.
  if (!asked.empty()) return text + asked;
  text += rates(answer.at("rates_per_day")) + equilibria(answer.at("equilibria"));
  return answer.contains("regions") ? text + regions(answer.at("regions")) : text;
}

}  // namespace plasmofront
