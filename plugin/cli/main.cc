#include <iostream>

#include "cli/commands.h"
#include "plasmofront/errors.h"

int main(int argc, char** argv) {
  CLI::App app("Predicts where and when resistance to an antimalarial drug spreads.", "plasmofront");
  app.require_subcommand(1);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  } catch (const plasmofront::InputError& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 2;
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
  }
  return 0;
}
