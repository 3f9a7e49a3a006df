// Comparing names as people spell them.
#pragma once

#include <string>
#include <vector>

namespace plasmofront {

/// The UTF-8 name in lower case, without accents, and with its spaces trimmed and collapsed.
std::string fold_name(const std::string& name);

/// " Did you mean 'X'?" for the candidate nearest to `name`; empty if none is near.
std::string suggestion(const std::string& name, const std::vector<std::string>& candidates);

}  // namespace plasmofront
