// Putting report.html together from the results and the files in plugin/output/report/.
#pragma once

#include <string>
#include <vector>

#include "input/messages.h"
#include "input/parameters.h"
#include "output/raster.h"
#include "output/run_context.h"
#include "scenario/scenario.h"

namespace plasmofront {

struct MapFrames {
  PixelGrid grid;
  std::vector<double> years;
  /// As pack_pixels() gives them.
  std::vector<std::string> pictures;
};

/// Throws a RunError if the page's own files are missing.
std::string report_page(const Scenario& scenario, const Parameters& parameters, const Messages& messages,
                        RunContext& run, const MapFrames& frames);

}  // namespace plasmofront
