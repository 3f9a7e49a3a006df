#include <memory>

#include "cli/commands.h"
#include "cli/library.h"
#include "speed/speed_question.h"

namespace plasmofront::cli {
namespace {

struct SpeedArguments {
  ParameterArguments parameters;
  SpeedQuestion question;
};

}  // namespace

void add_speed_command(CLI::App& app) {
  const auto arguments = std::make_shared<SpeedArguments>();
  SpeedQuestion& question = arguments->question;
  CLI::App& command =
      *app.add_subcommand("speed", "Give the speed v*, the threshold f* and the equilibria, without a mesh");
  arguments->parameters.add_to(command, false);
  command.add_flag("--json", question.as_json, "Print JSON");
  command.add_flag("--elasticities", question.elasticities, "Show how v* and f* respond to each parameter");
  command
      .add_option("--max-speed", question.speed_limit,
                  "Find the largest treated fraction that keeps v* this low")
      ->type_name("KM_PER_YEAR");

  CLI::Option* sweep =
      command
          .add_option(
              "--sweep", question.sweeps,
              "Tabulate and plot v*, as in --sweep \"Treated fraction=0:1\"; twice for two parameters")
          ->type_name("NAME=LOW:HIGH[:COUNT][:log]")
          ->allow_extra_args(false);
  command
      .add_option_function<std::string>(
          "--output", [&question](const std::string& file) { question.sweep_table = file; },
          "The sweep's table (sweep.csv); the plot goes beside it")
      ->type_name("FILE.csv")
      ->needs(sweep);
  command.add_flag("--overwrite", question.overwrite, "Replace an earlier sweep's files")->needs(sweep);

  command
      .add_option("--range", question.ranges,
                  "Treat a parameter as uncertain, as in --range \"Mosquito diffusion=0.1:2\"")
      ->type_name("NAME=LOW:HIGH[:log]")
      ->allow_extra_args(false);
  command
      .add_option("--spread", question.spread,
                  "Treat all of the paper's estimates as uncertain by this much, as in 25%")
      ->type_name("SHARE");
  command
      .add_option("--samples", question.samples, "How many parameter sets to draw (20000; 1000 with seasons)")
      ->type_name("N");
  command.add_option("--seed", question.seed, "The seed of the draws (1)")->type_name("N");
  command.callback([arguments] {
    library().print_speed(arguments->parameters.file, arguments->parameters.overrides, arguments->question);
  });
}

}  // namespace plasmofront::cli
