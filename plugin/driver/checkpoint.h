// Writing, finding and reading checkpoints. All ranks call those with a communicator together.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "driver/past.h"
#include "solver/snapshot.h"

namespace plasmofront {

/// A stretch of a run under one parameter file. Each branch adds one.
struct Leg {
  std::string parameters;
  double until_year = 0;
  /// What those parameters said up to then. Only rank 0 sets it for writing.
  Past past;
};

struct Checkpoint {
  Snapshot snapshot;
  std::vector<Leg> legs;
  double last_output_year = 0;
  /// What each output saved, by its name.
  std::map<std::string, std::string> outputs;
  std::vector<std::string> warnings;
  /// Where it was read from.
  std::filesystem::path folder;
};

/// Adds it to the results in `directory`, and removes all but the newest `keep`.
void write_checkpoint(const Checkpoint& checkpoint, const std::filesystem::path& directory, int keep,
                      MPI_Comm communicator);

/// Renames the checkpoints after this one, which were found damaged, so that they do not count as kept.
void set_aside_after(const std::filesystem::path& folder);

/// `place` is a checkpoint, or a folder of results whose newest sound checkpoint is wanted. Returns nothing
/// if there is none at all. If all are damaged, that is an InputError.
std::optional<Checkpoint> read_checkpoint(const std::filesystem::path& place, MPI_Comm communicator,
                                          Messages& messages);

}  // namespace plasmofront
