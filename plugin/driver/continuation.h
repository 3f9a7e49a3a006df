// Decides how a run goes on from a checkpoint.
#pragma once

#include "driver/checkpoint.h"
#include "driver/inputs.h"
#include "solver/plan.h"
#include "solver/stopwatch.h"

namespace plasmofront {

/// Refuses what cannot go on, and makes the checkpoint ready: its last leg becomes that of `inputs`. A branch
/// may have other coefficients than the checkpoint had; they hold from its year on. All ranks call this
/// together.
Plan plan_continuation(Checkpoint& checkpoint, const Inputs& inputs, bool is_branch, MPI_Comm communicator,
                       Messages& messages, Stopwatch& stopwatch);

}  // namespace plasmofront
