#include <iostream>
#include <memory>

#include "cli/commands.h"
#include "cli/library.h"

namespace plasmofront::cli {

void add_movie_command(CLI::App& app) {
  const auto request = std::make_shared<MovieRequest>();
  request->directory = "output";
  auto* command = app.add_subcommand("movie", "Join a run's frames into an MP4 or GIF file");
  command->add_option("DIR", request->directory, "The folder of the results (default: output)");
  command->add_option("--pipeline", request->pipeline,
                      "Whose frames: map, profile, arrival or mesh (default: the first that has any)");
  command->add_option("--output", request->file, "An .mp4 or .gif file (default: DIR/PIPELINE.mp4)");
  command->add_option("--fps", request->frames_per_second, "Frames per second")
      ->check(CLI::Range(0.1, 50.0))
      ->capture_default_str();
  command->add_option("--width", request->width, "Pixels (default: as the frames)")
      ->check(CLI::Range(16, 8000));
  command->add_flag("--overwrite", request->overwrite, "Replace the file if it exists");
  command->callback([request] {
    const auto file = library().make_movie(*request);
    std::cout << "Wrote " << file.string() << '\n';
  });
}

}  // namespace plasmofront::cli
