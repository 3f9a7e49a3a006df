#include "coefficients/value_form.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "input/names.h"
#include "input/text.h"

namespace plasmofront {
namespace {

constexpr auto none = std::string::npos;

bool is_letter(char letter) { return std::isalpha(static_cast<unsigned char>(letter)) != 0; }

/// The folded extension of a file name. The ".e3" of a number is none.
std::string extension_of(const std::string& name) {
  const std::string text = unquote(name);
  const auto dot = text.rfind('.');
  if (dot == none) return "";
  std::string extension = fold_name(text.substr(dot + 1));
  const bool plain = std::all_of(extension.begin(), extension.end(),
                                 [](unsigned char letter) { return std::isalnum(letter); });
  const bool exponent = extension[0] == 'e' && extension.find_first_not_of("0123456789", 1) == none;
  return plain && is_letter(extension[0]) && !exponent ? extension : "";
}

/// The positions of the separators that are outside double quotes.
std::vector<std::size_t> separators_in(const std::string& text, std::string_view separators) {
  std::vector<std::size_t> positions;
  bool within_quotes = false;
  for (std::size_t n = 0; n < text.size(); ++n) {
    if (text[n] == '"') within_quotes = !within_quotes;
    if (!within_quotes && separators.find(text[n]) != none) positions.push_back(n);
  }
  return positions;
}

/// The text before the options, then each `name=value`. Other commas are decimal or part of a name.
std::vector<std::string> split_options(const std::string& text) {
  std::vector<std::string> parts;
  std::size_t start = 0;
  for (const std::size_t comma : separators_in(text, ",;")) {
    auto end = comma + 1;
    while (end < text.size() && (is_letter(text[end]) || text[end] == ' ')) ++end;
    if (end == text.size() || text[end] != '=') continue;
    parts.push_back(trim(text.substr(start, comma - start)));
    start = comma + 1;
  }
  parts.push_back(trim(text.substr(start)));
  return parts;
}

std::pair<std::string, std::string> file_and_column(const std::string& text) {
  constexpr std::size_t longest_path = 4096;
  for (const std::size_t colon : separators_in(text.substr(0, longest_path), ":"))
    if (!extension_of(text.substr(0, colon)).empty())
      return {unquote(text.substr(0, colon)), unquote(text.substr(colon + 1))};
  return {unquote(text), ""};
}

}  // namespace

SourceChoice choose_source(const std::string& value) {
  if (value[0] == '@') {
    // A known name may have several words. The longest comes last.
    const auto& known = plugins<CoefficientSource>();
    for (auto source = known.rbegin(); source != known.rend(); ++source) {
      const std::size_t after = 1 + source->name.size();
      if (after <= value.size() && (after == value.size() || value[after] == ' ') &&
          fold_name(value.substr(1, after - 1)) == fold_name(source->name))
        return {source->name, trim(value.substr(after))};
    }
    const auto end = value.find_first_of(" \t");
    if (end == none) return {value.substr(1), ""};
    return {value.substr(1, end - 1), trim(value.substr(end + 1))};
  }
  if (value.empty() || parse_number(value, DecimalMark::point)) return {"number", value};
  const auto [file, column] = file_and_column(split_options(value).front());
  const std::string extension = extension_of(file);
  for (const char* known : {"csv", "tsv", "tab", "txt", "xls", "xlsx", "ods"})
    if (extension == known) return {"table", value};
  if (extension == "tif" || extension == "tiff" || extension == "nc") return {"raster", value};
  if (!column.empty()) return {"table", value};
  return {extension.empty() && value.find("://") == none ? "formula" : "raster", value};
}

std::string file_named_in(const std::string& text) {
  return file_and_column(split_options(text).front()).first;
}

std::string Fill::text() const { return value ? fmt::format("{}", *value) : "the nearest value"; }

FileReference::FileReference(const std::string& text, const std::vector<std::string>& known_options,
                             std::string origin)
    : origin_(std::move(origin)) {
  const auto parts = split_options(text);
  std::tie(file, column) = file_and_column(parts.front());
  if (file.empty()) throw InputError(origin_ + ": the name of a file is missing.");
  for (auto part = parts.begin() + 1; part != parts.end(); ++part) {
    const auto equals = part->find('=');
    const std::string name = fold_name(part->substr(0, equals));
    const std::string value = unquote(part->substr(equals + 1));
    if (std::find(known_options.begin(), known_options.end(), name) == known_options.end())
      throw InputError(fmt::format("{}: there is no option {}.{} The options are {}.", origin_,
                                   in_quotes(name), suggestion(name, known_options), listing(known_options)));
    if (value.empty() || !options_.emplace(name, value).second)
      throw InputError(fmt::format("{}: the option {} needs one value.", origin_, in_quotes(name)));
  }
}

std::string FileReference::option(const std::string& name) const {
  const auto found = options_.find(name);
  return found == options_.end() ? "" : found->second;
}

std::optional<double> FileReference::number(const std::string& name) const {
  const std::string text = option(name);
  const auto value = parse_number(text);
  if (!value && !text.empty())
    throw InputError(fmt::format("{}: {}: {}", origin_, name, why_not_a_number(text)));
  return value;
}

Fill FileReference::fill(const Range& range) const {
  const std::string text = option("fill");
  if (text.empty()) return {};
  if (fold_name(text) == "nearest") return {true, {}};
  const auto value = parse_number(text);
  if (!value)
    throw InputError(
        fmt::format("{}: the fill is 'nearest' or a number, but {}", origin_, why_not_a_number(text)));
  if (!range.holds(*value)) throw InputError(origin_ + ": the fill " + out_of_range(*value, range));
  return {false, value};
}

std::string unchanged_in_run(const Surroundings& around) {
  return fmt::format(
      "{} does not change between {} and {}. Its years are absolute, not counted from the start.",
      around.parameters->origin(around.parameter_path), around.start_year, around.end_year);
}

std::string out_of_range(double value, const Range& range) {
  const bool percent = range.highest == 1 && value >= 2 && value <= 100;
  return fmt::format("{:.7g} is out of range. It must be {}.{}", value, range.text(),
                     percent ? fmt::format(" For a percentage, write {:.7g}%.", value) : "");
}

}  // namespace plasmofront
