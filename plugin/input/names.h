// Comparing names as people spell them.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace plasmofront {

/// The UTF-8 name in lower case, without accents, and with its spaces trimmed and collapsed. A hyphen or an
/// underscore between words counts as a space.
std::string fold_name(const std::string& name);

/// Null if no candidate is near.
const std::string* nearest_name(const std::string& name, const std::vector<std::string>& candidates);

/// " Did you mean 'X'?" for the candidate nearest to `name`; empty if none is near.
std::string suggestion(const std::string& name, const std::vector<std::string>& candidates);

/// Finds names by their exact spelling, or else by their folded one.
class NameIndex {
 public:
  explicit NameIndex(const std::vector<std::string>& names);
  /// The positions of the names that `name` can mean. There are several if it is ambiguous.
  std::vector<std::size_t> find(const std::string& name) const;

 private:
  std::map<std::string, std::vector<std::size_t>> exact_;
  std::map<std::string, std::vector<std::size_t>> folded_;
};

}  // namespace plasmofront
