#include "coefficients/pixel_grid.h"

#include <algorithm>
#include <cmath>

#include "mesh/plane.h"

namespace plasmofront {
namespace {

int clamped(double position, int count) { return static_cast<int>(std::clamp(position, 0.0, count - 1.0)); }

bool is_between_pixels(Point position) {
  return std::min(std::abs(std::remainder(position.x, 1)), std::abs(std::remainder(position.y, 1))) < 1e-6;
}

}  // namespace

std::size_t GridShape::index(Point position) const {
  return index(clamped(position.x, width), clamped(position.y, height));
}

std::vector<Ground> draw_domain(GridShape shape, const std::vector<Polyline>& outline, int dimension) {
  std::vector<Ground> ground(shape.size(), Ground::sea);
  std::vector<std::vector<double>> crossings(shape.height);
  for (const Polyline& line : outline)
    for (std::size_t n = 1; n < line.size(); ++n) {
      const mesh::Segment edge{line[n - 1], line[n]};
      const int steps = 1 + static_cast<int>(2 * edge.length());
      for (int step = 0; step < steps; ++step) {
        const Point point = edge.at((step + 0.5) / steps);
        if (dimension == 1 || !is_between_pixels(point))
          ground[shape.index(point)] = dimension == 1 ? Ground::land : Ground::shore;
      }
      const auto [top, bottom] = std::minmax(edge.start.y, edge.end.y);
      for (int row = clamped(top, shape.height); dimension == 2 && row <= clamped(bottom, shape.height);
           ++row)
        if (edge.spans_height(row + 0.5)) crossings[row].push_back(edge.x_at_height(row + 0.5));
    }
  for (int row = 0; row < shape.height; ++row) {
    auto& xs = crossings[row];
    std::sort(xs.begin(), xs.end());
    for (std::size_t n = 1; n < xs.size(); n += 2)
      for (int column = clamped(xs[n - 1] + 0.5, shape.width); column < clamped(xs[n] + 0.5, shape.width + 1);
           ++column)
        ground[shape.index(column, row)] = Ground::land;
  }
  return ground;
}

NearestPixels::NearestPixels(GridShape shape, Point pixel_size, const std::vector<bool>& marked)
    : shape_(shape), pixel_size_(pixel_size), nearest_(shape.size()) {
  for (int row = 0; row < shape.height; ++row)
    for (int column = 0; column < shape.width; ++column)
      if (marked[shape.index(column, row)])
        nearest_[shape.index(column, row)] = {static_cast<std::int16_t>(column),
                                              static_cast<std::int16_t>(row)};
  sweep(1);
  sweep(-1);
}

double NearestPixels::squared_distance(Position from, int column, int row) const {
  const Point gap{(from.column - column) * pixel_size_.x, (from.row - row) * pixel_size_.y};
  return from.column < 0 ? HUGE_VAL : mesh::dot(gap, gap);
}

double NearestPixels::distance(std::size_t pixel) const {
  return std::sqrt(squared_distance(nearest_[pixel], static_cast<int>(pixel % shape_.width),
                                    static_cast<int>(pixel / shape_.width)));
}

// A vector distance transform: each pixel adopts a neighbour's nearest pixel if that is nearer than its own.
void NearestPixels::sweep(int direction) {
  const auto adopt = [&](int column, int row, int other_column, int other_row) {
    Position& own = nearest_[shape_.index(column, row)];
    const Position other = nearest_[shape_.index(other_column, other_row)];
    if (squared_distance(other, column, row) < squared_distance(own, column, row)) own = other;
  };
  for (int n = 0; n < shape_.height; ++n) {
    const int row = direction > 0 ? n : shape_.height - 1 - n;
    for (int column = 0; column < shape_.width; ++column) {
      if (n > 0) adopt(column, row, column, row - direction);
      if (column > 0) adopt(column, row, column - 1, row);
    }
    for (int column = shape_.width - 2; column >= 0; --column) adopt(column, row, column + 1, row);
  }
}

Pyramid::Pyramid(GridShape shape, std::vector<Block> pixels) {
  levels_.push_back({shape, std::move(pixels)});
  while (levels_.back().shape.size() > 1) {
    const Level& fine = levels_.back();
    Level coarse{{(fine.shape.width + 1) / 2, (fine.shape.height + 1) / 2}, {}};
    coarse.blocks.resize(coarse.shape.size());
    for (int row = 0; row < fine.shape.height; ++row)
      for (int column = 0; column < fine.shape.width; ++column) {
        const Block part = fine.blocks[fine.shape.index(column, row)];
        Block& sum = coarse.blocks[coarse.shape.index(column / 2, row / 2)];
        if (part.weight == 0) continue;
        sum.weight += part.weight;
        sum.mean += (static_cast<double>(part.mean) - sum.mean) * part.weight / sum.weight;
      }
    levels_.push_back(std::move(coarse));
  }
}

double Pyramid::mean(Point centre, Point size) const {
  const double at_centre = levels_.front().blocks[levels_.front().shape.index(centre)].mean;
  // On the level where the box spans three to six blocks, those that its edges cut blur it little.
  std::size_t depth = 0;
  for (; std::max(size.x, size.y) > 6 && depth + 1 < levels_.size(); ++depth) {
    centre = 0.5 * centre;
    size = 0.5 * size;
  }
  const Level& level = levels_[depth];
  const Point lower = centre - 0.5 * size;
  const Point upper = centre + 0.5 * size;
  const auto overlap = [](double from, double to, int block) {
    return std::max(0.0, std::min(to, block + 1.0) - std::max<double>(from, block));
  };
  double sum = 0;
  double total = 0;
  for (int row = clamped(lower.y, level.shape.height); row <= clamped(upper.y, level.shape.height); ++row)
    for (int column = clamped(lower.x, level.shape.width); column <= clamped(upper.x, level.shape.width);
         ++column) {
      const Block block = level.blocks[level.shape.index(column, row)];
      const double weight = block.weight * overlap(lower.x, upper.x, column) * overlap(lower.y, upper.y, row);
      sum += weight * block.mean;
      total += weight;
    }
  return total > 0 ? sum / total : at_centre;
}

}  // namespace plasmofront
