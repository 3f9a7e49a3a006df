// From the state of the solver to the grid that solution.pvd and Catalyst hold.
#pragma once

#include "output/run_context.h"
#include "plasmofront/state.h"
#include "scenario/scenario.h"
#include "speed/local_speed.h"
#include "visualization/grid_piece.h"

namespace plasmofront {

class GridMaker {
 public:
  GridMaker(const Scenario& scenario, RunContext& run) : scenario_(scenario), run_(run), speed_(scenario) {}

  /// This rank's cells, with the arrays that docs/paraview.md lists. All ranks call it together.
  GridPiece make(const State& state, const ArrayRequest& request);

 private:
  const Scenario& scenario_;
  RunContext& run_;
  LocalSpeed speed_;
};

}  // namespace plasmofront
