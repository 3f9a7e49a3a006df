// The sizes of the cells that Gmsh makes, and the lattice of squares that fills the interior.
#pragma once

#include "mesh/shape.h"

namespace plasmofront::mesh {

/// Squares of exactly cell_size * 2^n need half the nodes of irregular cells, which must be halved until the
/// longer side fits. So Gmsh is given the corners of such squares, and is left only the strip along the
/// coast.
class Interior {
 public:
  Interior(const std::vector<Polygon>& land, const Ground& ground, const MeshRequest& request);

  /// In the plane. It grows from the short edges of the coast up to the side of the squares.
  double size(Point point) const;
  /// The corners of the squares in one polygon.
  std::vector<Point> lattice(const Polygon& polygon) const;

 private:
  struct Seed {
    Point point;
    double size;
  };

  /// Of the squares.
  double side_ = 0;
  std::vector<Seed> seeds_;
  BoxTree tree_;
};

}  // namespace plasmofront::mesh
