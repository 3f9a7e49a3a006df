#include "mesh/cell_sizes.h"

#include <fmt/core.h>

#include "mesh/limits.h"
#include "plasmofront/errors.h"

namespace plasmofront::mesh {

void check_cell_count(double cells, const MeshRequest& request) {
  if (cells <= most_coarse_cells) return;
  throw InputError(fmt::format(
      "Cells of {:.3g} km need a coarse mesh of about {:.3g} cells, and the limit is {}. Raise "
      "Discretization/Cell size or Tolerance, allow more levels of refinement, or choose a smaller domain.",
      request.cell_size, cells, most_coarse_cells));
}

}  // namespace plasmofront::mesh
