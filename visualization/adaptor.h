// What the library asks of the Catalyst module. It names nothing of ParaView's.
#pragma once

#include <mpi.h>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "visualization/grid_piece.h"

namespace plasmofront {

struct AdaptorSetup {
  MPI_Comm communicator = MPI_COMM_NULL;
  /// Scripts run in this folder.
  std::string output_directory;
  /// Holds the Python package that the built-in pipelines share.
  std::string python_directory;
  /// JSON: what the built-in pipelines draw besides the grid.
  std::string scene;
};

/// What a rank's scripts and ParaView have complained of.
struct Complaints {
  std::vector<std::string> errors;
  std::vector<std::string> warnings;
};

/// All ranks call its functions together. Scripts are numbered in the order in which they were added.
class Adaptor {
 public:
  virtual ~Adaptor() = default;

  virtual void add_script(const std::string& file) = 0;
  /// Empty if the script has nothing to do at this step.
  virtual std::optional<ArrayRequest> request(std::size_t script, int step, double year) = 0;
  /// Sets the channel `grid`.
  virtual void set_grid(const GridPiece& piece) = 0;
  virtual void execute(std::size_t script, int step, double year) = 0;
  virtual void finalize(std::size_t script) = 0;

  /// Everything since the last call.
  virtual Complaints take_complaints() = 0;
};

/// The module's one entry point. ParaView can start only once in a process.
extern "C" Adaptor* plasmofront_make_adaptor(const AdaptorSetup& setup);

}  // namespace plasmofront
