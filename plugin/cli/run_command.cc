// `run`, and the commands that read the same input: `check`, `mesh` and `parameters`.
#include <memory>

#include "cli/commands.h"
#include "cli/library.h"

namespace plasmofront::cli {

void add_run_command(CLI::App& app, int& status) {
  struct Arguments {
    ParameterArguments parameters;
    std::string output;
    std::string branch_from;
    RunRequest request;
  };
  const auto arguments = std::make_shared<Arguments>();
  auto* command = app.add_subcommand("run", "Simulate a scenario, also under mpirun");
  arguments->parameters.add_to(*command, true);
  command->add_option("--output", arguments->output, "The folder for the results")->type_name("DIR");
  auto* resume = command->add_flag("--resume", arguments->request.resume,
                                   "Go on from the last checkpoint in that folder");
  command->add_flag("--overwrite", arguments->request.overwrite, "Replace the results in that folder")
      ->excludes(resume);
  command
      ->add_option("--branch-from", arguments->branch_from,
                   "Start from another run's results, or from one of its checkpoints")
      ->type_name("DIR");
  command->callback([arguments, &status] {
    RunRequest& request = arguments->request;
    request.file = arguments->parameters.file;
    request.overrides = arguments->parameters.overrides;
    request.branch_from = arguments->branch_from;
    if (!arguments->output.empty()) request.overrides.push_back("Output/Directory=" + arguments->output);
    status = library().run(request);
  });
}

void add_check_command(CLI::App& app) {
  const auto arguments = std::make_shared<ParameterArguments>();
  auto* command = app.add_subcommand("check", "Read every input, report all problems, and estimate the cost");
  arguments->add_to(*command, true);
  command->callback([arguments] { library().check_input(arguments->file, arguments->overrides); });
}

void add_mesh_command(CLI::App& app) {
  struct Arguments {
    ParameterArguments parameters;
    std::string output;
    bool overwrite = false;
  };
  const auto arguments = std::make_shared<Arguments>();
  auto* command = app.add_subcommand("mesh", "Write the coarse mesh as a Gmsh file");
  arguments->parameters.add_to(*command, true);
  command->add_option("--output", arguments->output, "The mesh file")->type_name("FILE.msh")->required();
  command->add_flag("--overwrite", arguments->overwrite, "Replace that file");
  command->callback([arguments] {
    library().save_mesh(arguments->parameters.file, arguments->parameters.overrides, arguments->output,
                        arguments->overwrite);
  });
}

void add_parameters_command(CLI::App& app) {
  const auto arguments = std::make_shared<ParameterArguments>();
  auto* command =
      app.add_subcommand("parameters", "List every parameter and plugin, with those that FILE.prm loads");
  arguments->add_to(*command, false);
  command->callback(
      [arguments] { library().print_parameter_reference(arguments->file, arguments->overrides); });
}

}  // namespace plasmofront::cli
