// The read-only view of a simulation that refinement criteria and outputs get.
#pragma once

#include <mpi.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "plasmofront/place.h"

namespace dealii {
template <int dim, int spacedim>
class DoFHandler;
}

namespace plasmofront {

enum class Field {
  humans_sensitive,      ///< I1
  humans_resistant,      ///< I2
  immune_uninfected,     ///< R
  immune_infected,       ///< J
  mosquitoes_sensitive,  ///< i1
  mosquitoes_resistant,  ///< i2
  /// The year in which the front first passed; NaN where it has not.
  arrival_year,
  /// From -1 ahead of the front to 1 behind it: (I2 - r) / (I2 + r). The rival r is I1 or, where the
  /// sensitive strain cannot persist, half the local equilibrium of I2.
  front_level
};

/// A line or a quadrilateral. Its shape is the (bi)linear map of the unit cell onto its corners.
struct Cell {
  /// The images of (0,0), (1,0), (0,1) and (1,1). In 1D the last two repeat the first two.
  std::array<Point, 4> corners;
  /// How many times a cell of the coarse mesh was halved to make this one.
  int level = 0;
  /// The level at which this cell would have the finest size that the run asks for.
  int finest_level = 0;
  /// The greater of its two mean widths, in km on the ground.
  double size = 0;

  Point at(Point unit) const {
    const std::array<double, 4> weights{(1 - unit.x) * (1 - unit.y), unit.x * (1 - unit.y),
                                        (1 - unit.x) * unit.y, unit.x * unit.y};
    Point sum;
    for (std::size_t corner = 0; corner < 4; ++corner) {
      sum.x += weights[corner] * corners[corner].x;
      sum.y += weights[corner] * corners[corner].y;
    }
    return sum;
  }
};

/// A point of the domain, named by its cell of the coarse mesh. It stays valid when the mesh adapts.
struct Anchor {
  std::uint32_t coarse_cell = 0;
  Point unit;
};

/// A point of the current mesh. It is valid until State::mesh_revision() changes.
struct Location {
  std::size_t cell = 0;
  Point unit;
};

/// The scales of the steepest and fastest front that the run's coefficients allow.
struct FrontScales {
  double speed_km_per_year = 0;
  double decay_rate_per_km = 0;
  double edge_diffusion_km2_per_year = 0;
  /// The finest cell size, km.
  double cell_size = 0;
  /// The relative error aimed for in the distance that the front travels.
  double tolerance = 0;
  /// Whether the sensitive strain's far tail matters, because that strain can return.
  bool sensitive_tail_matters = false;
};

/// Each rank sees its own cells, and may have none. No function here communicates. A 1D mesh is not divided:
/// its communicator has one rank.
class State {
 public:
  virtual ~State() = default;

  virtual int dimension() const = 0;
  virtual int degree() const = 0;
  virtual double year() const = 0;
  virtual MPI_Comm communicator() const = 0;
  virtual const FrontScales& front_scales() const = 0;

  virtual const std::vector<Cell>& cells() const = 0;
  /// Counts the changes of the mesh.
  virtual std::uint64_t mesh_revision() const = 0;
  /// The number of nodes on all ranks together.
  virtual std::uint64_t node_count() const = 0;

  /// The degree + 1 Gauss-Lobatto points of [0, 1]. A cell's nodes are their tensor product, x fastest.
  virtual const std::vector<double>& node_positions() const = 0;
  /// Sets `values` to the field at the cell's (degree + 1)^dimension nodes.
  virtual void node_values(std::size_t cell, Field field, std::vector<double>& values) const = 0;
  /// Sets `weights` to the km or km² on the ground that each of the cell's nodes stands for.
  virtual void node_weights(std::size_t cell, std::vector<double>& weights) const = 0;
  /// The finite element function at a point. Between nodes it can undershoot zero slightly.
  virtual double value(const Location& location, Field field) const = 0;

  /// The point of the mesh that is nearest to `point`, if that is within `reach` km in the plane.
  virtual std::optional<Anchor> anchor(Point point, double reach) const = 0;
  /// Exactly one rank finds an anchor.
  virtual std::optional<Location> locate(const Anchor& anchor) const = 0;

  /// The scalar DoFHandler that all fields share; null if the mesh has the other dimension. Its locally owned
  /// cells are those of cells().
  virtual const dealii::DoFHandler<1, 2>* dof_handler_1d() const = 0;
  virtual const dealii::DoFHandler<2, 2>* dof_handler_2d() const = 0;
  /// Sets `indices` to the global degrees of freedom of the cell's nodes, in the order of node_values().
  virtual void node_indices(std::size_t cell, std::vector<std::uint64_t>& indices) const = 0;
};

}  // namespace plasmofront
