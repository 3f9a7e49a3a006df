// A grid of square pixels over the plane, and the pixels that a cell covers.
#pragma once

#include <cstddef>
#include <vector>

#include "mesh/geometry.h"
#include "plasmofront/state.h"

namespace plasmofront {

/// Pixels are numbered row by row from the top left.
struct PixelGrid {
  Point top_left;
  /// km in the plane.
  double pixel = 1;
  std::size_t columns = 0;
  std::size_t rows = 0;

  /// Centred on the box, with `count` pixels along its longer side and `margin` more all round.
  static PixelGrid covering(const Box& box, std::size_t count, std::size_t margin = 0);

  std::size_t size() const { return columns * rows; }
  Point centre(std::size_t index) const {
    const std::size_t row = index / columns;
    return {top_left.x + (static_cast<double>(index - row * columns) + 0.5) * pixel,
            top_left.y - (static_cast<double>(row) + 0.5) * pixel};
  }
};

double longer_side(const Box& box);

/// The pixels from `first` up to but not including `end`, all in one row.
struct PixelRun {
  std::size_t first;
  std::size_t end;
};

/// Sets `runs` to the pixels whose centres lie in the quadrilateral, or that a line passes through.
void pixels_of(const PixelGrid& grid, const Cell& cell, int dimension, std::vector<PixelRun>& runs);

/// The inverse of Cell::at(), within the unit cell.
Point unit_point_of(const Cell& cell, int dimension, Point point);

}  // namespace plasmofront
