// The scenarios and studies that come with the program.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace plasmofront {

/// Copies a scenario and every file that it names. Without a name, lists the scenarios.
void copy_scenario(const std::string& name, std::filesystem::path folder);

/// Replaces this process with the study. Without a name, lists the studies.
void start_study(const std::string& name, const std::vector<std::string>& arguments);

}  // namespace plasmofront
