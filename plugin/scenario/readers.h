// The parts of a scenario that load_scenario() puts together.
#pragma once

#include "scenario/positions.h"
#include "scenario/scenario.h"

namespace plasmofront {

struct Years {
  double start = 0;
  double end = 0;
};

void declare_initial_state(Parameters& parameters);
/// The geometry is null if it could not be loaded. Problems that show without it are still found.
InitialState read_initial_state(const Parameters& parameters, const Geometry* geometry, Years years,
                                Problems& problems, Messages& messages);

struct SiteList {
  std::vector<Site> sites;
  /// Those that are too far from the domain.
  std::vector<std::string> left_out;
};

SiteList read_sites(const Parameters& parameters, const Positions& positions, Messages& messages);
std::vector<Observation> read_observations(const Parameters& parameters, const SiteList& list, Years years,
                                           Messages& messages);

}  // namespace plasmofront
