// The subcommands. Each adds its arguments to the parser, and a callback that calls the library.
#pragma once

#include <CLI/CLI.hpp>
#include <string>
#include <vector>

namespace plasmofront::cli {

/// The parameter file and the `--set` arguments of a command.
struct ParameterArguments {
  std::string file;
  std::vector<std::string> overrides;

  void add_to(CLI::App& command, bool file_is_required) {
    command.add_option("FILE.prm", file, "The parameter file")->required(file_is_required);
    command.add_option("--set", overrides, "Change a parameter, as in --set \"Model/Treated fraction=0.5\"")
        ->allow_extra_args(false);
  }
};

}  // namespace plasmofront::cli
