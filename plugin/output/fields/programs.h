// Other programs: ParaView, FFmpeg and Xvfb. None is started through a shell.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace plasmofront {

/// Empty if it is not on PATH.
std::filesystem::path find_program(const std::string& name);

/// The words as exec() wants them. They must outlive the result.
std::vector<char*> argument_vector(std::vector<std::string>& words);

/// Waits for the program, whose path is the first word, and returns whether it succeeded.
bool run_program(std::vector<std::string> words);

}  // namespace plasmofront
