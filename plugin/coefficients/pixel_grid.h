// Operations on a rectangle of pixels. Positions are in pixels, from its first corner.
#pragma once

#include <cstdint>
#include <vector>

#include "mesh/geometry.h"

namespace plasmofront {

/// Keeps a position within 16 bits.
constexpr int longest_grid_side = 16384;

struct GridShape {
  int width = 0;
  int height = 0;

  std::size_t size() const { return static_cast<std::size_t>(width) * height; }
  std::size_t index(int column, int row) const { return static_cast<std::size_t>(row) * width + column; }
  /// Of the pixel that holds the position, or of the nearest one.
  std::size_t index(Point position) const;
};

/// A shore pixel is touched by the domain, but its centre is outside.
enum class Ground : std::uint8_t { sea, shore, land };

/// The outline is rings (even-odd rule) or, in one dimension, lines, all of whose pixels count as land.
std::vector<Ground> draw_domain(GridShape shape, const std::vector<Polyline>& outline, int dimension);

/// For every pixel, the nearest of some marked ones.
class NearestPixels {
 public:
  /// `pixel_size` is a pixel's width and height in km. At least one must be marked.
  NearestPixels(GridShape shape, Point pixel_size, const std::vector<bool>& marked);

  std::size_t index(std::size_t pixel) const {
    return shape_.index(nearest_[pixel].column, nearest_[pixel].row);
  }
  double distance(std::size_t pixel) const;

 private:
  struct Position {
    std::int16_t column = -1;
    std::int16_t row = -1;
  };

  double squared_distance(Position from, int column, int row) const;
  void sweep(int direction);

  GridShape shape_;
  Point pixel_size_;
  std::vector<Position> nearest_;
};

struct Block {
  float mean = 0;
  /// How many pixels the mean stands for.
  float weight = 0;
};

/// Means over blocks of 1, 2 x 2, 4 x 4, ... pixels, so that the mean over any box takes the same short time.
class Pyramid {
 public:
  Pyramid() = default;
  Pyramid(GridShape shape, std::vector<Block> pixels);

  /// If nothing in the box has weight, the value of the pixel at its centre.
  double mean(Point centre, Point size) const;

 private:
  struct Level {
    GridShape shape;
    std::vector<Block> blocks;
  };

  std::vector<Level> levels_;
};

}  // namespace plasmofront
