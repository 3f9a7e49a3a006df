// Splitting text, and reading numbers as people write them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace plasmofront {

/// Without spaces at either end, no-break and zero-width ones included.
std::string trim(std::string_view text);
/// Trimmed, and without a pair of quotation marks around all of it.
std::string unquote(std::string_view text);
/// The trimmed parts between separators that are outside double quotes. Blank text has no parts.
std::vector<std::string> split(std::string_view text, char separator);
/// In single quotes, shortened and without control characters: fit for a message.
std::string in_quotes(std::string_view text);
/// "'a', 'b' and 7 more"
std::string listing(const std::vector<std::string>& names, std::size_t most = 12);

enum class DecimalMark { unknown, point, comma };

/// A finite number such as 0.3, 0,3, 30%, 3e-1 or 1 234.5. `mark` decides what 1,234 and 1.234 are. If it is
/// unknown, the first is no number and the second has a decimal point.
std::optional<double> parse_number(std::string_view text, DecimalMark mark = DecimalMark::unknown);
/// The decimal mark that the text proves, if it is a number that can be read in only one way.
DecimalMark decimal_mark_of(std::string_view text);
/// Why parse_number() gave nothing, and the cure.
std::string why_not_a_number(std::string_view text);

}  // namespace plasmofront
