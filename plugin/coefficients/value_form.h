// What the text of a model parameter asks for: a number, a formula, a table, a raster or a named source.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "input/registry.h"

namespace plasmofront {

struct SourceChoice {
  std::string name;
  std::string argument;
};

SourceChoice choose_source(const std::string& value);

/// What stands in where a table or a raster has no value.
struct Fill {
  bool nearest = false;
  std::optional<double> value;

  bool is_stated() const { return nearest || value; }
  std::string text() const;
};

/// `file[:column][, option=value]...`
class FileReference {
 public:
  /// An option that is not among `known_options` is an InputError that starts with `origin`.
  FileReference(const std::string& text, const std::vector<std::string>& known_options, std::string origin);

  std::string file;
  std::string column;

  /// Empty if it is not given.
  std::string option(const std::string& name) const;
  std::optional<double> number(const std::string& name) const;
  Fill fill(const Range& range) const;

 private:
  std::string origin_;
  std::map<std::string, std::string> options_;
};

/// The file of a FileReference's text.
std::string file_named_in(const std::string& text);

/// The cure for a missing value.
constexpr const char* how_to_fill =
    "State what stands in: add ', fill=nearest' or a number, as in ', fill=0.3', to the parameter's value.";

/// The note for a value that depends on the year, but not within the run.
std::string unchanged_in_run(const Surroundings& around);

/// Ends a message about a value that is out of range, with the likely cause.
std::string out_of_range(double value, const Range& range);

}  // namespace plasmofront
