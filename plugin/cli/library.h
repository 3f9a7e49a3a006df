// Loading the library and those that it stands on takes most of a small run, so the program does it itself.
#pragma once

#include "driver/entry_points.h"

namespace plasmofront::cli {

/// Loads it at the first call. If it cannot, the program ends with a message.
const EntryPoints& library();

}  // namespace plasmofront::cli
