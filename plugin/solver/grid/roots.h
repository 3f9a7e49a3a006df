// The shapes and sizes of the cells that halving a coarse mesh gives, and the search for a point among them.
#pragma once

#include <optional>
#include <vector>

#include "mesh/geometry.h"
#include "plasmofront/state.h"
#include "solver/grid/cell_key.h"

namespace plasmofront {

/// The derivatives of Cell::at() with respect to the two unit coordinates.
std::array<Point, 2> tangents(const Cell& cell, Point unit);
Box box_around(const Cell& cell);
double distance(const Box& box, Point point);

class Roots {
 public:
  /// `order[r]` is the cell of `mesh` that is root r. `projection` may be null.
  Roots(const CoarseMesh& mesh, const std::vector<std::uint32_t>& order, const Projection* projection,
        double finest_size);
  /// With the cells in the mesh's own order.
  Roots(const CoarseMesh& mesh, const Projection* projection, double finest_size);

  int dimension() const { return dimension_; }
  const std::vector<Cell>& all() const { return roots_; }
  Cell cell(const CellKey& key) const;
  /// The km in the plane for each km on the ground.
  double scale(Point point) const { return projection_ != nullptr ? projection_->scale(point) : 1; }
  /// The number of cells if all were of the finest size.
  double finest_cell_count() const;

  std::optional<Anchor> anchor(Point point, double reach) const;

 private:
  void sort_into_buckets();
  /// The first and last column, then the first and last row, of the buckets that a box meets.
  std::array<std::size_t, 4> buckets_meeting(const Box& box) const;

  int dimension_;
  const Projection* projection_;
  std::vector<Cell> roots_;
  std::vector<Box> boxes_;
  Box bounds_;
  double bucket_width_ = 0;
  std::size_t columns_ = 0;
  std::size_t rows_ = 0;
  std::vector<std::vector<std::uint32_t>> buckets_;
};

}  // namespace plasmofront
