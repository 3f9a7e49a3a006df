#include "output/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstring>

#include "plasmofront/errors.h"

namespace plasmofront {
namespace {

[[noreturn]] void fail(const std::filesystem::path& file, int error) {
  const std::string cause =
      error == ENOSPC || error == EDQUOT
          ? "the disk is full. Free some space, or choose another folder with --output."
          : fmt::format("{}. Choose a folder that you can write to with --output.", std::strerror(error));
  throw RunError(fmt::format("Cannot write {}: {}", file.string(), cause));
}

/// Returns errno, or zero. A network file system may report a full disk only when the file is closed.
int write_and_close(int descriptor, std::string_view content) {
  int error = 0;
  while (!content.empty() && error == 0) {
    const ssize_t count = ::write(descriptor, content.data(), content.size());
    if (count >= 0)
      content.remove_prefix(count);
    else if (errno != EINTR)
      error = errno;
  }
  if (::close(descriptor) != 0 && error == 0) error = errno;
  return error;
}

/// The number of bytes in the UTF-8 character that starts the text; zero if there is none.
std::size_t character_length(std::string_view text) {
  const auto byte = [&](std::size_t index) { return static_cast<unsigned char>(text[index]); };
  const unsigned lead = byte(0);
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  unsigned code = lead & (0x7FU >> length);
  for (std::size_t index = 1; index < length; ++index) {
    if ((byte(index) & 0xC0U) != 0x80) return 0;
    code = code << 6U | (byte(index) & 0x3FU);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return overlong || surrogate || code > 0x10FFFF ? 0 : length;
}

}  // namespace

void write_file(const std::filesystem::path& file, std::string_view content) {
  const auto draft = file.parent_path() / ("." + file.filename().string() + ".part");
  const auto create = [&] { return ::open(draft.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666); };
  int descriptor = create();
  if (descriptor < 0 && errno == ENOENT) {
    std::error_code error;
    std::filesystem::create_directories(file.parent_path(), error);
    if (error) fail(file, error.value());
    descriptor = create();
  }
  if (descriptor < 0) fail(file, errno);
  int error = write_and_close(descriptor, content);
  if (error == 0 && ::rename(draft.c_str(), file.c_str()) != 0) error = errno;
  if (error != 0) {
    ::unlink(draft.c_str());
    fail(file, error);
  }
}

void append_to_file(const std::filesystem::path& file, std::string_view content) {
  const int descriptor = ::open(file.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  if (descriptor < 0) fail(file, errno);
  const off_t size = ::lseek(descriptor, 0, SEEK_END);
  if (const int error = write_and_close(descriptor, content)) {
    std::error_code ignored;
    if (size >= 0) std::filesystem::resize_file(file, size, ignored);
    fail(file, error);
  }
}

std::string valid_utf8(std::string_view text) {
  std::string valid;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    valid += length == 0 ? "\xEF\xBF\xBD" : text.substr(0, length);
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return valid;
}

std::string csv_text(std::string_view name) {
  const auto is_one_of = [](char letter, std::string_view set) { return set.find(letter) != set.npos; };
  std::string cell;
  // A spreadsheet that is set to another separator starts a new cell there, whatever the quotes say.
  bool starts_cell = true;
  for (const char letter : valid_utf8(name)) {
    if (starts_cell && is_one_of(letter, "=+-@")) cell += '\'';
    starts_cell = is_one_of(letter, ";\t\r\n") || (starts_cell && is_one_of(letter, " \""));
    if (letter == '"') cell += '"';
    cell += letter == '\0' ? ' ' : letter;
  }
  return cell.find_first_of(",;\"\t\r\n") == std::string::npos ? cell : '"' + cell + '"';
}

std::string csv_number(double value, int significant_digits) {
  if (!std::isfinite(value)) return {};
  return value == 0 ? "0" : fmt::format("{:.{}g}", value, significant_digits);
}

std::string csv_header(std::string_view columns, const std::vector<std::string>& names) {
  const bool ascii = std::all_of(names.begin(), names.end(), [](const std::string& name) {
    return std::all_of(name.begin(), name.end(), [](unsigned char letter) { return letter < 0x80; });
  });
  return (ascii ? "" : "\xEF\xBB\xBF") + std::string(columns) + "\n";
}

}  // namespace plasmofront
