#include <memory>

#include "cli/commands.h"
#include "cli/library.h"

namespace plasmofront::cli {

void add_view_command(CLI::App& app) {
  struct Arguments {
    std::string directory = "output";
    std::string pipeline = "map";
  };
  const auto arguments = std::make_shared<Arguments>();
  auto* command = app.add_subcommand("view", "Open a run's results in ParaView");
  command->add_option("DIR", arguments->directory, "The folder of the results")->capture_default_str();
  command->add_option("--pipeline", arguments->pipeline, "The view to set up")
      ->check(CLI::IsMember({"map", "mesh", "arrival"}))
      ->capture_default_str();
  command->callback([arguments] { library().open_in_paraview(arguments->directory, arguments->pipeline); });
}

}  // namespace plasmofront::cli
