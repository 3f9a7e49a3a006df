#include "driver/entry_points.h"

#include "output/fields/catalyst_settings.h"

namespace plasmofront {

const EntryPoints plasmofront_entry_points{
    run,         check_input,      save_mesh,  print_parameter_reference, print_speed,   copy_scenario,
    start_study, open_in_paraview, make_movie, catalyst_is_available,     report_failure};

}  // namespace plasmofront
