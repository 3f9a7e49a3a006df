// The answer of `plasmofront speed` as text for a terminal.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace plasmofront {

/// `answer` is what `speed --json` prints.
std::string answer_text(const nlohmann::ordered_json& answer);

}  // namespace plasmofront
