// Writing result files: whole or not at all, and with names that stay text.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace plasmofront {

/// Replaces the file in one step, so that a reader or an interrupted run never sees half of it. Makes its
/// folder if needed. A full disk or an unwritable folder is a RunError, and the old file stays.
void write_file(const std::filesystem::path& file, std::string_view content);

/// Adds to the end of a file. A failure is a RunError, and leaves the file as it was.
void append_to_file(const std::filesystem::path& file, std::string_view content);

/// The text, with U+FFFD for each byte that is not part of a UTF-8 character.
std::string valid_utf8(std::string_view text);

/// A name as a CSV cell. It is quoted if it holds a separator, and an apostrophe stands before anything that
/// a spreadsheet would run as a formula. Other names are unchanged.
std::string csv_text(std::string_view name);

/// A number as a CSV cell, which is empty unless the number is finite.
std::string csv_number(double value, int significant_digits = 10);

/// The first line of a CSV file that will hold these names. If any is not ASCII, it starts with a byte order
/// mark, without which Excel does not read UTF-8.
std::string csv_header(std::string_view columns, const std::vector<std::string>& names = {});

}  // namespace plasmofront
