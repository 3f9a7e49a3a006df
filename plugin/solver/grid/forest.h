// The adaptive mesh: deal.II's triangulation and DoFHandler, behind an interface without its headers.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "solver/grid/grid.h"

namespace plasmofront {

class Forest {
 public:
  enum class Wish { keep, refine, coarsen };

  /// All ranks pass the same mesh. A 1D mesh needs a communicator of one rank.
  static std::unique_ptr<Forest> make(const CoarseMesh& mesh, int degree, const Projection* projection,
                                      double finest_size, MPI_Comm communicator);
  virtual ~Forest() = default;

  /// The mesh given, with its cells turned as deal.II wants them.
  const CoarseMesh& coarse_mesh() const { return coarse_mesh_; }
  /// For each root, its cell of coarse_mesh().
  const std::vector<std::uint32_t>& root_order() const { return root_order_; }
  const Roots& roots() const { return *roots_; }
  /// This rank's cells, sorted.
  const std::vector<CellKey>& leaves() const { return leaves_; }

  virtual MPI_Comm communicator() const = 0;
  /// Takes one wish for each leaf, keeps neighbours within one level, and deals the cells out evenly again.
  /// Returns false if nothing could change on any rank.
  virtual bool adapt(const std::vector<Wish>& wishes) = 0;
  /// Numbers the degrees of freedom on the current leaves.
  virtual Grid make_grid() = 0;

  virtual const dealii::DoFHandler<1, 2>* dof_handler_1d() const { return nullptr; }
  virtual const dealii::DoFHandler<2, 2>* dof_handler_2d() const { return nullptr; }

 protected:
  /// Whether the leaves from `first` on are all children of one cell, and all wish to be coarsened.
  bool family_wants_coarsening(const std::vector<Wish>& wishes, std::size_t first) const;

  CoarseMesh coarse_mesh_;
  std::vector<std::uint32_t> root_order_;
  std::unique_ptr<Roots> roots_;
  std::vector<CellKey> leaves_;
};

}  // namespace plasmofront
