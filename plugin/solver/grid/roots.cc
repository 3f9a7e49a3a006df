#include "solver/grid/roots.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "mesh/cell_sizes.h"

namespace plasmofront {
namespace {

double length(Point a) { return std::sqrt(a.x * a.x + a.y * a.y); }
Point minus(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }

double plane_size(const Cell& cell) {
  const auto [along, across] = tangents(cell, {0.5, 0.5});
  return std::max(length(along), length(across));
}

double longest_edge(const Cell& cell) {
  const auto [bottom, left] = tangents(cell, {0, 0});
  const auto [top, right] = tangents(cell, {1, 1});
  return std::max({length(bottom), length(left), length(top), length(right)});
}

/// How far along the segment from a to b its nearest point to p lies.
double nearest_fraction(Point a, Point b, Point p) {
  const Point edge = minus(b, a);
  const Point offset = minus(p, a);
  return std::clamp((edge.x * offset.x + edge.y * offset.y) / (edge.x * edge.x + edge.y * edge.y), 0., 1.);
}

bool holds(const Cell& cell, Point p) {
  constexpr std::array<int, 5> around{0, 1, 3, 2, 0};
  for (std::size_t edge = 0; edge < 4; ++edge) {
    const Point from = cell.corners[around[edge]];
    if (cross(minus(cell.corners[around[edge + 1]], from), minus(p, from)) < 0) return false;
  }
  return true;
}

Point unit_point_inside(const Cell& cell, Point p) {
  Point unit{0.5, 0.5};
  for (int iteration = 0; iteration < 30; ++iteration) {
    const auto [along, across] = tangents(cell, unit);
    const Point miss = minus(p, cell.at(unit));
    const Point change{cross(miss, across) / cross(along, across), cross(along, miss) / cross(along, across)};
    unit = {std::clamp(unit.x + change.x, 0., 1.), std::clamp(unit.y + change.y, 0., 1.)};
    if (length(change) < 1e-11) break;
  }
  return unit;
}

Point nearest_unit_point(const Cell& cell, int dimension, Point p) {
  const auto& c = cell.corners;
  if (dimension == 1) return {nearest_fraction(c[0], c[1], p), 0};
  if (holds(cell, p)) return unit_point_inside(cell, p);
  const std::array<Point, 4> on_edges{Point{nearest_fraction(c[0], c[1], p), 0},
                                      {nearest_fraction(c[2], c[3], p), 1},
                                      {0, nearest_fraction(c[0], c[2], p)},
                                      {1, nearest_fraction(c[1], c[3], p)}};
  return *std::min_element(on_edges.begin(), on_edges.end(), [&](Point a, Point b) {
    return length(minus(cell.at(a), p)) < length(minus(cell.at(b), p));
  });
}

std::vector<std::uint32_t> counting(std::size_t count) {
  std::vector<std::uint32_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

void enclose(Box& box, Point point) {
  box.lower = {std::min(box.lower.x, point.x), std::min(box.lower.y, point.y)};
  box.upper = {std::max(box.upper.x, point.x), std::max(box.upper.y, point.y)};
}

}  // namespace

std::array<Point, 2> tangents(const Cell& cell, Point unit) {
  const auto& c = cell.corners;
  const auto mix = [](Point a, Point b, double t) {
    return Point{a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
  };
  return {mix(minus(c[1], c[0]), minus(c[3], c[2]), unit.y),
          mix(minus(c[2], c[0]), minus(c[3], c[1]), unit.x)};
}

Box box_around(const Cell& cell) {
  Box box{cell.corners[0], cell.corners[0]};
  for (const Point corner : cell.corners) enclose(box, corner);
  return box;
}

double distance(const Box& box, Point point) {
  return length({std::max({box.lower.x - point.x, point.x - box.upper.x, 0.}),
                 std::max({box.lower.y - point.y, point.y - box.upper.y, 0.})});
}

Roots::Roots(const CoarseMesh& mesh, const Projection* projection, double finest_size)
    : Roots(mesh, counting(mesh.cells.size()), projection, finest_size) {}

Roots::Roots(const CoarseMesh& mesh, const std::vector<std::uint32_t>& order, const Projection* projection,
             double finest_size)
    : dimension_(mesh.dimension), projection_(projection) {
  for (const auto index : order) {
    Cell root;
    for (std::size_t corner = 0; corner < 4; ++corner)
      root.corners[corner] = mesh.vertices[mesh.cells[index][corner % (1U << dimension_)]];
    root.size = plane_size(root) / scale(root.at({0.5, 0.5}));
    const double measure = mesh::halving_size(root.size, root.size * longest_edge(root) / plane_size(root));
    root.finest_level = static_cast<int>(std::max(0., std::ceil(std::log2(measure / finest_size))));
    roots_.push_back(root);
    boxes_.push_back(box_around(root));
  }
  sort_into_buckets();
}

void Roots::sort_into_buckets() {
  bounds_ = boxes_.front();
  for (const auto& box : boxes_) {
    enclose(bounds_, box.lower);
    enclose(bounds_, box.upper);
  }
  const Point extent = minus(bounds_.upper, bounds_.lower);
  const auto count = static_cast<double>(roots_.size());
  bucket_width_ = std::max(std::sqrt(extent.x * extent.y / count), length(extent) / count);
  columns_ = static_cast<std::size_t>(extent.x / bucket_width_) + 1;
  rows_ = static_cast<std::size_t>(extent.y / bucket_width_) + 1;
  buckets_.resize(columns_ * rows_);
  for (std::uint32_t root = 0; root < roots_.size(); ++root) {
    const auto [left, right, bottom, top] = buckets_meeting(boxes_[root]);
    for (auto row = bottom; row <= top; ++row)
      for (auto column = left; column <= right; ++column) buckets_[row * columns_ + column].push_back(root);
  }
}

std::array<std::size_t, 4> Roots::buckets_meeting(const Box& box) const {
  const auto index = [&](double offset, std::size_t count) {
    return static_cast<std::size_t>(std::clamp(offset / bucket_width_, 0., static_cast<double>(count - 1)));
  };
  return {index(box.lower.x - bounds_.lower.x, columns_), index(box.upper.x - bounds_.lower.x, columns_),
          index(box.lower.y - bounds_.lower.y, rows_), index(box.upper.y - bounds_.lower.y, rows_)};
}

Cell Roots::cell(const CellKey& key) const {
  const Cell& root = roots_[key.root];
  const Point lower = key.corner();
  const double width = key.width();
  const double height = dimension_ == 1 ? 0 : width;
  Cell result{{root.at(lower), root.at({lower.x + width, lower.y}), root.at({lower.x, lower.y + height}),
               root.at({lower.x + width, lower.y + height})},
              static_cast<int>(key.level),
              root.finest_level};
  result.size = plane_size(result) * root.size / plane_size(root);
  return result;
}

double Roots::finest_cell_count() const {
  double count = 0;
  for (const auto& root : roots_) count += std::exp2(dimension_ * root.finest_level);
  return count;
}

std::optional<Anchor> Roots::anchor(Point point, double reach) const {
  if (!std::isfinite(point.x + point.y)) return std::nullopt;
  // Most points are inside a cell, so their own bucket is searched first.
  for (const double radius : {1e-9 * bucket_width_, reach}) {
    std::optional<Anchor> best;
    double nearest = radius;
    const auto [left, right, bottom, top] =
        buckets_meeting({{point.x - radius, point.y - radius}, {point.x + radius, point.y + radius}});
    for (auto row = bottom; row <= top; ++row)
      for (auto column = left; column <= right; ++column)
        for (const auto root : buckets_[row * columns_ + column]) {
          if (distance(boxes_[root], point) > nearest) continue;
          if (dimension_ == 2 && holds(roots_[root], point))
            return Anchor{root, unit_point_inside(roots_[root], point)};
          const Point unit = nearest_unit_point(roots_[root], dimension_, point);
          const double gap = length(minus(roots_[root].at(unit), point));
          if (gap > nearest) continue;
          nearest = gap;
          best = Anchor{root, unit};
        }
    if (best) return best;
  }
  return std::nullopt;
}

}  // namespace plasmofront
