// The parameters of a run: declared by topic, read from a .prm file and the command line, and kept in
// deal.II's ParameterHandler. A path is "Subsection/Name".
#pragma once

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
};

/// The file's assignments, if one is given, followed by `overrides`, each "Subsection/Name=value".
std::vector<Assignment> read_assignments(const std::filesystem::path& file,
                                         const std::vector<std::string>& overrides, Problems& problems,
                                         Messages& messages);

struct Range {
  double lowest = -std::numeric_limits<double>::infinity();
  double highest = std::numeric_limits<double>::infinity();
  bool excludes_lowest = false;

  static Range positive() { return {0, std::numeric_limits<double>::infinity(), true}; }
  static Range non_negative() { return {0, std::numeric_limits<double>::infinity(), false}; }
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

  bool was_set(const std::string& path) const;
  /// "senegal.prm:12: Model/Treated fraction", to start a message with.
  std::string origin(const std::string& path) const;

  /// All paths, in the order of their declaration.
  std::vector<std::string> paths() const;
  /// A .prm file with every value, which gives the same run wherever it is saved.
  std::string to_prm() const;
  /// Every parameter with its default, unit and meaning, as Markdown.
  std::string reference() const;

 private:
  struct Store;
  std::unique_ptr<Store> store_;
};

}  // namespace plasmofront
