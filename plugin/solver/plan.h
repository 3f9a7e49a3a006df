// The coarse mesh and the resolution for a scenario: all that is decided before the first step.
#pragma once

#include <mpi.h>

#include "solver/snapshot.h"

namespace plasmofront {

struct Plan {
  Survey fronts;
  CoarseMesh mesh;
  Resolution resolution;
};

/// Only rank 0 of `communicator` makes the mesh, and only it gets the mesher's notes.
Plan make_plan(const Scenario& scenario, const SolverSettings& settings, MPI_Comm communicator,
               Messages& messages);

/// The same without MPI.
Plan make_plan(const Scenario& scenario, const SolverSettings& settings, Messages& messages);

/// For a run that goes on with the snapshot's coarse mesh and degree. `has_branched` says that its earlier
/// years had other coefficients.
Plan continue_plan(const Scenario& scenario, const SolverSettings& settings, const Snapshot& snapshot,
                   bool has_branched, Messages& messages);

/// What a run will roughly take on one core.
struct Estimate {
  double nodes = 0;
  double steps = 0;
  double megabytes = 0;
  double seconds = 0;
};

Estimate estimate(const Plan& plan, const Scenario& scenario, const SolverSettings& settings);
/// Throws an InputError if the run is beyond the limits.
void refuse_if_too_costly(const Plan& plan, const Scenario& scenario, const SolverSettings& settings);

}  // namespace plasmofront
