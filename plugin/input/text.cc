#include "input/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace plasmofront {
namespace {

using namespace std::string_view_literals;

constexpr std::array spaces{" "sv,      "\t"sv,     "\r"sv,     "\n"sv,     "\u00A0"sv,
                            "\u2009"sv, "\u202F"sv, "\u200B"sv, "\u3000"sv, "\uFEFF"sv};
constexpr std::array minus_signs{"-"sv, "\u2212"sv, "\u2013"sv};
constexpr std::array other_thousands_marks{"'"sv, "\u2019"sv};

template <class Marks>
bool drop_prefix(std::string_view& text, const Marks& marks) {
  for (const auto mark : marks)
    if (text.substr(0, mark.size()) == mark) {
      text.remove_prefix(mark.size());
      return true;
    }
  return false;
}

template <class Marks>
bool drop_suffix(std::string_view& text, const Marks& marks) {
  for (const auto mark : marks)
    if (text.size() >= mark.size() && text.substr(text.size() - mark.size()) == mark) {
      text.remove_suffix(mark.size());
      return true;
    }
  return false;
}

std::string_view trimmed(std::string_view text) {
  while (drop_prefix(text, spaces) || drop_suffix(text, spaces)) continue;
  return text;
}

std::string_view take_digits(std::string_view& text) {
  const auto digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

/// The number if `decimal` is its decimal mark. The other mark, or a space, may separate thousands.
std::optional<double> parse_with(std::string_view text, char decimal) {
  text = trimmed(text);
  const bool percent = drop_suffix(text, std::array{"%"sv});
  text = trimmed(text);
  std::string plain = drop_prefix(text, minus_signs) ? "-" : "";
  if (plain.empty()) drop_prefix(text, std::array{"+"sv});

  const auto leading = take_digits(text);
  plain += leading;
  const std::array thousands{decimal == '.' ? ","sv : "."sv};
  while (drop_prefix(text, thousands) || drop_prefix(text, spaces) ||
         drop_prefix(text, other_thousands_marks)) {
    const auto group = take_digits(text);
    if (group.size() != 3 || leading.empty() || leading.size() > 3 || leading[0] == '0') return {};
    plain += group;
  }
  if (!text.empty() && text[0] == decimal) {
    text.remove_prefix(1);
    plain += '.';
    plain += take_digits(text);
  }
  if (!text.empty() && text[0] != 'e' && text[0] != 'E') return {};
  // Shifting the exponent makes 57.2% the same double as 0.572.
  const bool shifted = percent && text.empty();
  plain += shifted ? "e-2"sv : text;

  double value = 0;
  const char* end = plain.data() + plain.size();
  const auto result = std::from_chars(plain.data(), end, value);
  if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value)) return {};
  return percent && !shifted ? value / 100 : value;
}

}  // namespace

std::string trim(std::string_view text) { return std::string(trimmed(text)); }

std::string unquote(std::string_view text) {
  text = trimmed(text);
  for (const auto& [open, close] : {std::pair{"\""sv, "\""sv}, {"'"sv, "'"sv}, {"\u201C"sv, "\u201D"sv}}) {
    auto inner = text;
    if (drop_prefix(inner, std::array{open}) && drop_suffix(inner, std::array{close}) &&
        inner.find(close) == std::string_view::npos)
      return trim(inner);
  }
  return std::string(text);
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  if (trimmed(text).empty()) return parts;
  bool within_quotes = false;
  std::size_t start = 0;
  for (std::size_t n = 0; n < text.size(); ++n) {
    if (text[n] == '"') within_quotes = !within_quotes;
    if (text[n] != separator || within_quotes) continue;
    parts.push_back(trim(text.substr(start, n - start)));
    start = n + 1;
  }
  parts.push_back(trim(text.substr(start)));
  return parts;
}

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 200);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;
  std::string shown(text.substr(0, length));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char letter) { return letter < ' ' || letter == 0x7F; }, ' ');
  return "'" + shown + (length < text.size() ? "...'" : "'");
}

std::string listing(const std::vector<std::string>& names, std::size_t most) {
  if (names.empty()) return "none";
  std::string text;
  for (std::size_t n = 0; n < std::min(most, names.size()); ++n)
    text += (n == 0 ? "" : ", ") + in_quotes(names[n]);
  return names.size() > most ? fmt::format("{} and {} more", text, names.size() - most) : text;
}

std::optional<double> parse_number(std::string_view text, DecimalMark mark) {
  const auto with_point = parse_with(text, '.');
  if (text.find_first_of(".,") == std::string_view::npos) return with_point;
  const auto with_comma = parse_with(text, ',');
  if (!with_point || !with_comma) return with_point ? with_point : with_comma;
  if (mark == DecimalMark::comma) return with_comma;
  if (mark == DecimalMark::point || text.find('.') != std::string_view::npos) return with_point;
  return {};
}

DecimalMark decimal_mark_of(std::string_view text) {
  if (text.find_first_of(".,") == std::string_view::npos) return DecimalMark::unknown;
  const bool point = parse_with(text, '.').has_value();
  if (point == parse_with(text, ',').has_value()) return DecimalMark::unknown;
  return point ? DecimalMark::point : DecimalMark::comma;
}

std::string why_not_a_number(std::string_view text) {
  if (trimmed(text).empty()) return "a number is missing.";
  const auto with_point = parse_with(text, '.');
  const auto with_comma = parse_with(text, ',');
  if (with_point && with_comma)
    return fmt::format(
        "{} could mean {} or {}. Write it without a thousands separator, or with more decimals.",
        in_quotes(text), *with_point, *with_comma);
  return in_quotes(text) + " is not a number. Write it like 0.3, 30% or 3e-1, without a unit.";
}

}  // namespace plasmofront
