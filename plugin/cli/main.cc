#include <csignal>
#include <iostream>

#include "cli/commands.h"
#include "cli/library.h"
#include "plasmofront/version.h"

namespace plasmofront::cli {
namespace {

void add_new_command(CLI::App& app) {
  const auto words = std::make_shared<std::pair<std::string, std::string>>();
  auto* command = app.add_subcommand("new", "Copy a shipped scenario as a starting point, or list them");
  command->add_option("SCENARIO", words->first, "For instance senegal");
  command->add_option("DIR", words->second, "Where to put it; by default a folder of its name");
  command->callback([words] { library().copy_scenario(words->first, words->second); });
}

void add_study_command(CLI::App& app) {
  auto* command = app.add_subcommand("study", "Run a study or the benchmark by its name, or list them");
  // Everything after the command belongs to the study, --help too.
  command->prefix_command();
  command->set_help_flag();
  command->callback([command] {
    const auto words = command->remaining();
    if (words.empty() || words[0].rfind('-', 0) == 0) return library().start_study("", {});
    library().start_study(words[0], {words.begin() + 1, words.end()});
  });
}

std::string version_text() {
  return std::string("plasmofront " PLASMOFRONT_VERSION " (" PLASMOFRONT_BUILD_TYPE ")\nCatalyst: ") +
         (library().catalyst_is_available() ? "yes" : "no");
}

}  // namespace
}  // namespace plasmofront::cli

int main(int argc, char** argv) {
  using namespace plasmofront::cli;
  // A file size limit then gives a write error with a message.
  std::signal(SIGXFSZ, SIG_IGN);
  int status = 0;
  CLI::App app("Predicts where and when resistance to an antimalarial drug spreads.", "plasmofront");
  app.footer("Exit status: 0 done, 2 bad input, 1 the run failed.");
  app.set_version_flag("--version", version_text);
  app.require_subcommand(0, 1);
  add_run_command(app, status);
  add_check_command(app);
  add_speed_command(app);
  add_new_command(app);
  add_view_command(app);
  add_movie_command(app);
  add_mesh_command(app);
  add_study_command(app);
  add_parameters_command(app);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  } catch (const std::exception& error) {
    return library().report_failure(error);
  }
  if (!app.get_subcommands().empty()) return status;
  std::cerr << app.help();
  return 2;
}
