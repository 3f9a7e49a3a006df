// The two ways in which plasmofront fails.
#pragma once

#include <stdexcept>

namespace plasmofront {

/// The input is wrong. The message names the file, the place and the cure. The program exits with status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The input was accepted but the run could not go on. The program exits with status 1.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace plasmofront
