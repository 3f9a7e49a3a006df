// What the program calls in the library, which it loads only when a command needs it.
#pragma once

#include "driver/inspect.h"
#include "driver/mpi_session.h"
#include "driver/run.h"
#include "driver/shipped.h"
#include "output/fields/viewing.h"

namespace plasmofront {

struct EntryPoints {
  decltype(&plasmofront::run) run;
  decltype(&plasmofront::check_input) check_input;
  decltype(&plasmofront::save_mesh) save_mesh;
  decltype(&plasmofront::print_parameter_reference) print_parameter_reference;
  decltype(&plasmofront::print_speed) print_speed;
  decltype(&plasmofront::copy_scenario) copy_scenario;
  decltype(&plasmofront::start_study) start_study;
  decltype(&plasmofront::open_in_paraview) open_in_paraview;
  decltype(&plasmofront::make_movie) make_movie;
  bool (*catalyst_is_available)();
  decltype(&plasmofront::report_failure) report_failure;
};

extern "C" const EntryPoints plasmofront_entry_points;

}  // namespace plasmofront
