#include "input/files.h"

#include <fmt/core.h>
#include <unicode/unistr.h>
#include <unicode/utf8.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include "input/names.h"
#include "input/text.h"
#include "plasmofront/errors.h"

namespace plasmofront {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

std::string similar_file(const fs::path& missing) {
  constexpr std::size_t most_compared = 5000;
  std::vector<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(missing.parent_path(), error), end;
       !error && entry != end && names.size() < most_compared; entry.increment(error))
    names.push_back(entry->path().filename());
  std::sort(names.begin(), names.end());
  return suggestion(missing.filename(), names);
}

struct Utf8Survey {
  std::size_t valid_sequences = 0;
  std::size_t faults = 0;
  std::size_t first_fault = 0;
};

/// Counts what is not ASCII.
Utf8Survey survey_utf8(const std::string& text) {
  Utf8Survey survey;
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.data());
  for (std::size_t n = 0; n < text.size();) {
    UChar32 letter = 0;
    U8_NEXT(bytes, n, text.size(), letter);
    if (letter >= 0x80) ++survey.valid_sequences;
    if (letter < 0 && survey.faults++ == 0) survey.first_fault = n - 1;
  }
  return survey;
}

/// From the byte-order mark or, without one, from where the zero bytes of ASCII letters lie. Null if neither.
const char* wide_encoding(std::string_view bytes) {
  if (starts_with(bytes, "\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (starts_with(bytes, "\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (starts_with(bytes, "\xFF\xFE")) return "UTF-16LE";
  if (starts_with(bytes, "\xFE\xFF")) return "UTF-16BE";
  const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 500);
  std::size_t little = 0;
  std::size_t big = 0;
  for (std::size_t n = 0; n < pairs; ++n) {
    little += bytes[2 * n] != 0 && bytes[2 * n + 1] == 0;
    big += bytes[2 * n] == 0 && bytes[2 * n + 1] != 0;
  }
  if (2 * little > pairs) return "UTF-16LE";
  return 2 * big > pairs ? "UTF-16BE" : nullptr;
}

std::string decode(const std::string& bytes, const char* encoding) {
  std::string text;
  return icu::UnicodeString(bytes.data(), static_cast<int32_t>(bytes.size()), encoding).toUTF8String(text);
}

std::string with_plain_line_ends(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t n = 0; n < text.size(); ++n)
    if (text[n] != '\r')
      plain += text[n];
    else if (text.substr(n + 1, 1) != "\n")
      plain += '\n';
  return plain;
}

}  // namespace

fs::path local_path(const std::string& name, const fs::path& base, const std::string& origin) {
  std::string text = unquote(name);
  const char* home = std::getenv("HOME");
  if (starts_with(text, "~/") && home != nullptr) text.replace(0, 1, home);
  std::error_code error;
  if (!fs::exists(base / text, error)) std::replace(text.begin(), text.end(), '\\', '/');

  fs::path path = fs::absolute(base / text, error);
  // The last part stays as written: if it is a link, its own extension and neighbours are the ones meant.
  const fs::path folder = fs::weakly_canonical(path.parent_path(), error);
  if (!error) path = folder / path.filename();
  if (text.find("://") != std::string::npos || starts_with(text, "/vsi") ||
      starts_with(path.native(), "/vsi"))
    throw InputError(fmt::format("{}: {} is not a local path. Download the file and name your copy.", origin,
                                 in_quotes(name)));
  return path;
}

fs::path local_file(const std::string& name, const fs::path& base, const std::string& origin) {
  fs::path path = local_path(name, base, origin);
  std::error_code error;
  const auto status = fs::status(path, error);
  const std::string start = origin + ": " + in_quotes(unquote(name));
  if (status.type() == fs::file_type::not_found)
    throw InputError(fmt::format("{} does not exist (looked in {}).{}", start, path.parent_path().string(),
                                 similar_file(path)));
  if (error) throw InputError(start + " cannot be read: " + error.message() + ".");
  if (fs::is_directory(status)) throw InputError(start + " is a folder. Name a file.");
  if (!fs::is_regular_file(status)) throw InputError(start + " is a pipe or a device. Name a regular file.");
  if (access(path.c_str(), R_OK) != 0) throw InputError(start + " cannot be read: permission denied.");
  return path;
}

std::string read_bytes(const fs::path& file, std::uintmax_t most_megabytes) {
  std::error_code error;
  const auto size = fs::file_size(file, error);
  if (error) throw InputError(file.string() + " cannot be read: " + error.message() + ".");
  if (size > most_megabytes * 1000000)
    throw InputError(fmt::format("{} has {:.1f} MB. The limit for a file of this kind is {} MB.",
                                 file.string(), size / 1e6, most_megabytes));
  std::string bytes(size, '\0');
  if (!std::ifstream(file, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size)))
    throw InputError(file.string() + " cannot be read.");
  return bytes;
}

std::string read_text(const fs::path& file, std::uintmax_t most_megabytes, Messages& messages) {
  std::string text = read_bytes(file, most_megabytes);
  const std::string name = file.filename();
  if (starts_with(text, "PK\x03\x04") || starts_with(text, "\xD0\xCF\x11\xE0") ||
      starts_with(text, "\x1F\x8B"))
    throw InputError(name + " is a workbook or an archive, not text. Unpack it, or save it as CSV.");
  if (const char* encoding = wide_encoding(text)) text = decode(text, encoding);
  while (!text.empty() && (text.back() == '\0' || text.back() == '\x1A')) text.pop_back();
  if (text.find('\0') != std::string::npos)
    throw InputError(name + " is not a text file. Save it as UTF-8 text.");

  constexpr auto byte_order_mark = "\xEF\xBB\xBF"sv;
  std::size_t start = 0;
  while (starts_with(std::string_view(text).substr(start), byte_order_mark)) start += byte_order_mark.size();
  text.erase(0, start);
  const Utf8Survey survey = survey_utf8(text);
  if (survey.faults > 0 && survey.valid_sequences >= survey.faults)
    throw InputError(
        fmt::format("{}:{}: this line is not UTF-8, but other parts of the file are. Retype its accented "
                    "letters, and save the file as UTF-8.",
                    name, 1 + std::count(text.begin(), text.begin() + survey.first_fault, '\n')));
  if (survey.faults > 0) {
    text = decode(text, "windows-1252");
    messages.note(name +
                  " is not UTF-8, and is read as Windows-1252. If names look wrong, save it as UTF-8.");
  }
  return with_plain_line_ends(text);
}

}  // namespace plasmofront
