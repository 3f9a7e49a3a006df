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

/// `status` receives the exit status of a run.
void add_run_command(CLI::App& app, int& status);
void add_speed_command(CLI::App& app);
void add_check_command(CLI::App& app);
void add_mesh_command(CLI::App& app);
void add_parameters_command(CLI::App& app);
void add_view_command(CLI::App& app);
void add_movie_command(CLI::App& app);

}  // namespace plasmofront::cli
