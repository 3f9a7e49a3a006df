#include "output/closing_lines.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "output/files.h"
#include "output/speed_summary.h"

namespace plasmofront {
namespace {

constexpr std::size_t most_listed_sites = 40;

/// Without the control characters by which a name could give orders to the terminal.
std::string printable(const std::string& name) {
  std::string text;
  for (const char letter : valid_utf8(name)) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte >= 0x80 && byte < 0xA0 && text.back() == '\xC2')
      text.back() = ' ';
    else
      text += byte < 0x20 || byte == 0x7F ? ' ' : letter;
  }
  return text;
}

void add_site_table(const Scenario& scenario, const Results& results, std::vector<std::string>& lines) {
  std::vector<std::size_t> order(results.sites.size());
  std::iota(order.begin(), order.end(), 0);
  const auto rank_of = [&](std::size_t site) {
    return std::pair(std::fmin(results.sites[site].arrival_year, HUGE_VAL),
                     std::fmin(results.sites[site].predicted_arrival_year, HUGE_VAL));
  };
  std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return rank_of(a) < rank_of(b); });
  order.resize(std::min(order.size(), most_listed_sites));

  std::size_t width = 4;
  // fmt pads by the columns that a text takes up, which is fewer than its bytes if it has accents.
  for (const std::size_t site : order) {
    const std::string name = printable(scenario.sites[site].name);
    while (fmt::formatted_size("{:<{}}", name, width + 1) == name.size()) ++width;
  }
  const auto add = [&](const std::string& name, const std::string& reached, const std::string& predicted) {
    lines.push_back(fmt::format("  {:<{}}  {:>11}  {:>15}", name, width, reached, predicted));
  };
  const auto year_or = [](double year, const char* otherwise) {
    return std::isfinite(year) ? fmt::format("{:.1f}", year) : otherwise;
  };
  add("Site", "Reached", "Predicted by v*");
  for (const std::size_t site : order)
    add(printable(scenario.sites[site].name), year_or(results.sites[site].arrival_year, "not reached"),
        year_or(results.sites[site].predicted_arrival_year, "-"));
  if (order.size() < results.sites.size())
    lines.push_back(fmt::format("  sites.csv has {} more.", results.sites.size() - order.size()));
  lines.emplace_back();
}

std::string speed_line(const SpeedSummary& speed) {
  std::string line = fmt::format("Measured speed, years {:g} to {:g}: {:.2f} km/year", speed.from_year,
                                 speed.to_year, speed.measured);
  if (std::isfinite(speed.asymptotic)) line += fmt::format("; v* = {:.2f}", speed.asymptotic);
  if (std::isfinite(speed.finite_time))
    line += fmt::format(", or {:.2f} for a front of this age", speed.finite_time);
  return line + ".";
}

}  // namespace

std::vector<std::string> closing_lines_for(const Scenario& scenario, const Results& results) {
  std::vector<std::string> lines;
  if (!results.sites.empty()) add_site_table(scenario, results, lines);
  if (const auto speed = summarise_speed(results.front, scenario.geometry->is_interval()))
    lines.push_back(speed_line(*speed));
  else if (results.front.size() > 1)
    lines.emplace_back(results.front.back().invaded > 0
                           ? "No front was seen to move, so no speed was measured."
                           : "No front formed: the resistant strain took over nowhere.");
  if (results.misfit.count > 0)
    lines.push_back(fmt::format(
        "Misfit to {} observed share{}: {:.1f} percentage points (root mean square), {:+.1f} on average.",
        results.misfit.count, results.misfit.count == 1 ? "" : "s", 100 * results.misfit.root_mean_square,
        100 * results.misfit.mean));
  return lines;
}

}  // namespace plasmofront
