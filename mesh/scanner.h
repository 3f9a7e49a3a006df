// Reading words and numbers, as text or binary, from a file that may be damaged.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace plasmofront::mesh {

/// How a number is stored in binary.
struct NumberType {
  enum Kind { signed_integer, unsigned_integer, real } kind;
  std::size_t bytes;
};

/// Whatever is missing or malformed is an InputError that names the file and the place.
class Scanner {
 public:
  Scanner(std::string_view bytes, std::string file) : bytes_(bytes), file_(std::move(file)) {}

  /// From here on, number() reads binary.
  void set_binary(bool big_endian);
  bool is_binary() const { return binary_; }
  std::size_t remaining() const { return bytes_.size() - position_; }

  /// Empty at the end of the file.
  std::string_view word();
  std::string_view next_word() const { return Scanner(*this).word(); }
  /// The rest of the line, without its end.
  std::string_view line();
  void expect(std::string_view wanted);
  void skip_past(std::string_view text);
  std::string_view take(std::size_t count);

  double text_number();
  double number(NumberType type);
  /// The value as a number of things, which must be whole, within `limit`, and fit in the rest of the file.
  std::size_t count(double value, std::size_t limit, const char* things) const;

  [[noreturn]] void fail(const std::string& problem) const;

 private:
  std::string_view bytes_;
  std::string file_;
  std::size_t position_ = 0;
  bool binary_ = false;
  bool big_endian_ = false;
};

}  // namespace plasmofront::mesh
