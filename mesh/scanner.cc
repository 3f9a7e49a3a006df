#include "mesh/scanner.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "input/text.h"
#include "mesh/gis_file.h"
#include "mesh/tally.h"
#include "plasmofront/errors.h"

namespace plasmofront::mesh {
namespace {

bool is_space(char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }

std::string shown(std::string_view word) {
  return word.empty() ? "the end of the file" : in_quotes(clean_name(std::string(word.substr(0, 40))));
}

}  // namespace

void Scanner::set_binary(bool big_endian) {
  binary_ = true;
  big_endian_ = big_endian;
}

std::string_view Scanner::word() {
  while (position_ < bytes_.size() && is_space(bytes_[position_])) ++position_;
  const std::size_t start = position_;
  while (position_ < bytes_.size() && !is_space(bytes_[position_])) ++position_;
  return bytes_.substr(start, position_ - start);
}

std::string_view Scanner::line() {
  std::string_view text = take(std::min(bytes_.find('\n', position_), bytes_.size()) - position_);
  if (remaining() > 0) ++position_;
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

void Scanner::expect(std::string_view wanted) {
  const std::string_view found = word();
  if (found != wanted) fail(fmt::format("expected {} but found {}", wanted, shown(found)));
}

void Scanner::skip_past(std::string_view text) {
  const std::size_t found = bytes_.find(text, position_);
  if (found == std::string_view::npos) fail(shown(text) + " is missing");
  position_ = found + text.size();
}

std::string_view Scanner::take(std::size_t count) {
  if (count > remaining()) fail("the data end too soon");
  position_ += count;
  return bytes_.substr(position_ - count, count);
}

double Scanner::text_number() {
  const std::string_view text = word();
  const char* end = text.data() + text.size();
  double value = 0;
  const auto result = std::from_chars(text.data() + (text.substr(0, 1) == "+" ? 1 : 0), end, value);
  if (result.ec != std::errc() || result.ptr != end) fail("expected a number but found " + shown(text));
  return value;
}

double Scanner::number(NumberType type) {
  if (!binary_) return text_number();
  const std::string_view bytes = take(type.bytes);
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < type.bytes; ++i) {
    bits = bits << 8U | static_cast<unsigned char>(bytes[big_endian_ ? i : type.bytes - 1 - i]);
  }
  if (type.kind == NumberType::real && type.bytes == sizeof(float)) {
    const auto narrow = static_cast<std::uint32_t>(bits);
    float value = 0;
    std::memcpy(&value, &narrow, sizeof value);
    return value;
  }
  if (type.kind == NumberType::real) {
    double value = 0;
    std::memcpy(&value, &bits, sizeof value);
    return value;
  }
  if (type.kind == NumberType::unsigned_integer || type.bytes == 0) return static_cast<double>(bits);
  const std::uint64_t sign = std::uint64_t{1} << (8 * type.bytes - 1);
  return static_cast<double>(static_cast<std::int64_t>((bits ^ sign) - sign));
}

std::size_t Scanner::count(double value, std::size_t limit, const char* things) const {
  if (!(value >= 0) || value != std::floor(value))
    fail(fmt::format("{} is not a number of {}", value, things));
  if (value > static_cast<double>(limit)) {
    throw InputError(fmt::format("{} declares {} {}, and the limit is {}. Use a coarser mesh.", file_,
                                 amount(value), things, amount(limit)));
  }
  if (value > static_cast<double>(remaining()))
    fail(fmt::format("too little is left for {} {}", value, things));
  return static_cast<std::size_t>(value);
}

void Scanner::fail(const std::string& problem) const {
  const auto line = 1 + std::count(bytes_.begin(), bytes_.begin() + position_, '\n');
  throw InputError(fmt::format("{}{}: {}. The file is damaged or incomplete; export the mesh again.", file_,
                               binary_ ? "" : fmt::format(":{}", line), problem));
}

}  // namespace plasmofront::mesh
