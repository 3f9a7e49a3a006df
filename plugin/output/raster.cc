#include "output/raster.h"

#include <algorithm>
#include <cmath>

namespace plasmofront {
namespace {

/// In pixels. A centre on the edge between two cells must not be lost to round-off by both.
constexpr double slack = 1e-6;

/// The whole numbers in [low, high] that are below `count`.
PixelRun numbers_within(double low, double high, std::size_t count) {
  const auto limit = static_cast<double>(count);
  return {static_cast<std::size_t>(std::clamp(std::ceil(low - slack), 0.0, limit)),
          static_cast<std::size_t>(std::clamp(std::floor(high + slack) + 1, 0.0, limit))};
}

void add_quadrilateral(const PixelGrid& grid, const std::array<Point, 4>& ring, std::vector<PixelRun>& runs) {
  const auto [top, bottom] = std::minmax({ring[0].y, ring[1].y, ring[2].y, ring[3].y});
  const PixelRun rows = numbers_within(top, bottom, grid.rows);
  for (std::size_t row = rows.first; row < rows.end; ++row) {
    const double y = std::clamp(static_cast<double>(row), top, bottom);
    double left = HUGE_VAL;
    double right = -HUGE_VAL;
    for (std::size_t edge = 0; edge < 4; ++edge) {
      const Point from = ring[edge];
      const Point to = ring[(edge + 1) % 4];
      if (y < std::min(from.y, to.y) - slack || y > std::max(from.y, to.y) + slack) continue;
      const double along = from.y == to.y ? 0 : std::clamp((y - from.y) / (to.y - from.y), 0.0, 1.0);
      left = std::min(left, from.x + along * (to.x - from.x));
      right = std::max(right, from.x + along * (to.x - from.x));
    }
    const PixelRun columns = numbers_within(left, right, grid.columns);
    if (columns.first < columns.end)
      runs.push_back({row * grid.columns + columns.first, row * grid.columns + columns.end});
  }
}

void add_line(const PixelGrid& grid, Point from, Point to, std::vector<PixelRun>& runs) {
  const auto nearest = [](double position, std::size_t count) {
    return static_cast<std::size_t>(std::clamp(std::round(position), 0.0, static_cast<double>(count - 1)));
  };
  const bool wide = std::abs(to.x - from.x) >= std::abs(to.y - from.y);
  if (!wide) {
    std::swap(from.x, from.y);
    std::swap(to.x, to.y);
  }
  const PixelRun steps =
      numbers_within(std::min(from.x, to.x), std::max(from.x, to.x), wide ? grid.columns : grid.rows);
  for (std::size_t step = steps.first; step < steps.end; ++step) {
    const double across = from.y + (static_cast<double>(step) - from.x) * (to.y - from.y) / (to.x - from.x);
    const std::size_t index = wide ? nearest(across, grid.rows) * grid.columns + step
                                   : step * grid.columns + nearest(across, grid.columns);
    runs.push_back({index, index + 1});
  }
}

}  // namespace

double longer_side(const Box& box) { return std::max(box.upper.x - box.lower.x, box.upper.y - box.lower.y); }

PixelGrid PixelGrid::covering(const Box& box, std::size_t count, std::size_t margin) {
  PixelGrid grid;
  grid.pixel = longer_side(box) / static_cast<double>(count);
  const auto pixels_along = [&](double side) {
    return static_cast<std::size_t>(std::max(1.0, std::ceil(side / grid.pixel - slack))) + 2 * margin;
  };
  grid.columns = pixels_along(box.upper.x - box.lower.x);
  grid.rows = pixels_along(box.upper.y - box.lower.y);
  grid.top_left = {(box.lower.x + box.upper.x - grid.pixel * static_cast<double>(grid.columns)) / 2,
                   (box.lower.y + box.upper.y + grid.pixel * static_cast<double>(grid.rows)) / 2};
  return grid;
}

void pixels_of(const PixelGrid& grid, const Cell& cell, int dimension, std::vector<PixelRun>& runs) {
  // In these coordinates the pixels' centres are the whole numbers.
  const double per_km = 1 / grid.pixel;
  const auto corner = [&](std::size_t index) {
    return Point{(cell.corners[index].x - grid.top_left.x) * per_km - 0.5,
                 (grid.top_left.y - cell.corners[index].y) * per_km - 0.5};
  };
  runs.clear();
  if (dimension == 1)
    add_line(grid, corner(0), corner(1), runs);
  else
    add_quadrilateral(grid, {corner(0), corner(1), corner(3), corner(2)}, runs);
}

Point unit_point_of(const Cell& cell, int dimension, Point point) {
  const auto from_first = [&](Point to) { return Point{to.x - cell.corners[0].x, to.y - cell.corners[0].y}; };
  const auto cross = [](Point a, Point b) { return a.x * b.y - a.y * b.x; };
  const auto fraction_along = [](Point line, Point to) {
    return std::clamp((to.x * line.x + to.y * line.y) / (line.x * line.x + line.y * line.y), 0.0, 1.0);
  };
  const Point p = from_first(point);
  const Point e = from_first(cell.corners[1]);
  if (dimension == 1) return {fraction_along(e, p), 0};

  // p = u e + v f + u v g. Eliminating u leaves a v² + b v + c = 0, whose wanted root has a positive
  // Jacobian.
  const Point f = from_first(cell.corners[2]);
  const Point diagonal = from_first(cell.corners[3]);
  const Point g{diagonal.x - e.x - f.x, diagonal.y - e.y - f.y};
  const double a = cross(g, f);
  const double b = cross(e, f) + cross(p, g);
  const double c = cross(p, e);
  const double root = std::sqrt(std::max(b * b - 4 * a * c, 0.0));
  const double v = std::fmin(std::fmax(b > 0 ? -2 * c / (b + root) : (root - b) / (2 * a), 0.0), 1.0);
  return {fraction_along({e.x + v * g.x, e.y + v * g.y}, {p.x - v * f.x, p.y - v * f.y}), v};
}

}  // namespace plasmofront
