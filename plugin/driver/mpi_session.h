// Starts and ends MPI around a command, and turns a failure on any ranks into one message.
#pragma once

#include <exception>
#include <functional>

namespace plasmofront {

/// Prints the error, and returns the program's exit status for it.
int report_failure(const std::exception& error);

/// Returns the exit status, the same on all ranks. If only some ranks fail, it ends them all and never
/// returns.
int run_with_mpi(const std::function<void()>& command);

/// Rank 0 runs `action`, while the others wait without using a core. If it throws, all ranks do.
void run_on_first_rank_alone(const std::function<void()>& action);

}  // namespace plasmofront
