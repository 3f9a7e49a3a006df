#include "mesh/tally.h"

#include <fmt/core.h>

#include <algorithm>

namespace plasmofront::mesh {

std::string amount(double value) {
  if (value < 100) return fmt::format("{:.3g}", value);
  std::string digits = fmt::format("{:.0f}", value);
  for (int i = static_cast<int>(digits.size()) - 3; i > 0; i -= 3) digits.insert(i, ",");
  return digits;
}

std::string counted(std::size_t count, const std::string& noun) {
  return fmt::format("{} {}{}", amount(count), noun, count == 1 ? "" : "s");
}

double Tally::total() const {
  double sum = 0;
  for (const auto& item : items_) sum += item.first;
  return sum;
}

std::string Tally::details() const {
  auto items = items_;
  std::sort(items.rbegin(), items.rend());
  const std::size_t shown = items.size() <= 12 ? items.size() : 6;
  std::string text = items.size() > 1 ? fmt::format("{} {} in all: ", amount(total()), unit_) : "";
  for (std::size_t i = 0; i < shown; ++i) {
    text += fmt::format("{}{} {} {}", i > 0 ? "; " : "", amount(items[i].first), unit_, items[i].second);
  }
  if (shown < items.size()) {
    text +=
        fmt::format("; {} more of at most {} {}", items.size() - shown, amount(items[shown].first), unit_);
  }
  return text;
}

}  // namespace plasmofront::mesh
