// The parameters of a run: declared by topic, read from a .prm file and the command line, and kept in
// deal.II's ParameterHandler. A path is "Subsection/Name".
#pragma once

#include <cmath>
#include <filesystem>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "input/messages.h"
#include "plasmofront/plugin.h"

namespace plasmofront {

/// One `set` line or `--set` argument, not yet compared with the declarations.
struct Assignment {
  std::string path;
  std::string value;
  /// "senegal.prm:12" or "--set"
  std::string origin;
  /// The folder that relative file names in the value start from.
  std::filesystem::path base;
  /// Parameters::to_prm() marked the line as a default, which the user had not set.
  bool marked_as_default = false;
};

/// The file's assignments, if one is given, followed by `overrides`, each "Subsection/Name=value".
std::vector<Assignment> read_assignments(const std::filesystem::path& file,
                                         const std::vector<std::string>& overrides, Problems& problems,
                                         Messages& messages);

/// The assignments of a .prm text in memory. `name` stands for it in messages.
std::vector<Assignment> parse_assignments(const std::string& text, const std::string& name,
                                          const std::filesystem::path& base, Problems& problems,
                                          Messages& messages);

/// The newest version of the .prm format. A file that states none has version 1.
constexpr int prm_format_version = 1;
/// The comment after a value that Parameters::to_prm() writes although the user did not set it.
constexpr const char* default_mark = "# (default, not set)";

struct Range {
  double lowest = -std::numeric_limits<double>::infinity();
  double highest = std::numeric_limits<double>::infinity();
  bool excludes_lowest = false;

  static Range positive() { return {0, std::numeric_limits<double>::infinity(), true}; }
  static Range non_negative() { return {0, std::numeric_limits<double>::infinity(), false}; }

  /// False for infinities and NaN.
  bool holds(double value) const {
    return std::isfinite(value) && value <= highest && (excludes_lowest ? value > lowest : value >= lowest);
  }
  /// "between 0 and 1", "above 0", ...
  std::string text() const;
};

/// Every getter throws an InputError that names the value's origin if it is not what was asked for.
class Parameters {
 public:
  Parameters();
  Parameters(Parameters&&) noexcept;
  Parameters& operator=(Parameters&&) noexcept;
  ~Parameters();

  void declare(const std::string& subsection, const std::vector<Declaration>& declarations);
  /// An unknown path is a problem, with the nearest name suggested.
  void assign(const std::vector<Assignment>& assignments, Problems& problems);

  std::string text(const std::string& path) const;
  double number(const std::string& path, Range range = {}) const;
  int integer(const std::string& path, Range range = {}) const;
  bool flag(const std::string& path) const;
  /// Whether the value is the word `automatic`.
  bool is_automatic(const std::string& path) const;
  /// The option that the value spells, in any letter case.
  std::string choice(const std::string& path, const std::vector<std::string>& options) const;
  /// The comma-separated items, trimmed.
  std::vector<std::string> list(const std::string& path) const;
  std::vector<double> numbers(const std::string& path) const;
  /// The value as an existing local file; empty if the value is empty.
  std::filesystem::path file(const std::string& path) const;
  /// `name`, a part of the value, as an existing local file. to_prm() then writes it so that it is found.
  std::filesystem::path file(const std::string& path, const std::string& name) const;
  /// The value as a local folder, which need not exist.
  std::filesystem::path folder(const std::string& path) const;

  /// Makes to_prm() write `value`, which was inferred for a parameter that the user did not set.
  void record_inferred(const std::string& path, const std::string& value) const;

  bool is_declared(const std::string& path) const;
  /// Also false for a default that to_prm() wrote, so that a saved file is read as the original was.
  bool was_set(const std::string& path) const;
  /// "senegal.prm:12: Model/Treated fraction", to start a message with.
  std::string origin(const std::string& path) const;

  /// All paths, in the order of their declaration.
  std::vector<std::string> paths() const;
  /// A .prm file with every value, which gives the same run wherever it is saved. Call it after the files
  /// have been asked for.
  std::string to_prm() const;
  /// Every parameter with its default, unit and meaning, as Markdown.
  std::string reference() const;

 private:
  struct Store;
  std::unique_ptr<Store> store_;
};

}  // namespace plasmofront
