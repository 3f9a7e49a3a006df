#include "fake_state.h"

#include <cmath>

#include "output/raster.h"

namespace plasmofront::test {

FakeState::FakeState(const Box& box, int columns, int rows, int degree, double distortion)
    : dimension_(rows == 0 ? 1 : 2) {
  set_degree(degree);
  const double width = (box.upper.x - box.lower.x) / columns;
  const double height = rows == 0 ? 0 : (box.upper.y - box.lower.y) / rows;
  const auto vertex = [&](int column, int row) {
    const double shift = column > 0 && column < columns && row > 0 && row < rows ? distortion : 0;
    return Point{box.lower.x + width * (column + shift * std::sin(3 * column + 5 * row)),
                 box.lower.y + height * (row + shift * std::cos(7 * column + 2 * row))};
  };
  for (int row = 0; row < std::max(rows, 1); ++row)
    for (int column = 0; column < columns; ++column)
      cells_.push_back({{vertex(column, row), vertex(column + 1, row), vertex(column, row + 1),
                         vertex(column + 1, row + 1)}});
  scales_.cell_size = width;
}

FakeState::FakeState(const std::vector<std::array<Point, 2>>& lines, int degree) : dimension_(1) {
  set_degree(degree);
  for (const auto& [from, to] : lines) cells_.push_back({{from, to, from, to}});
}

void FakeState::set_degree(int degree) {
  const double third = std::sqrt(0.05);
  nodes_ =
      std::vector<std::vector<double>>{{0, 1}, {0, 0.5, 1}, {0, 0.5 - third, 0.5 + third, 1}}.at(degree - 1);
  weights_ = std::vector<std::vector<double>>{
      {0.5, 0.5},
      {1. / 6, 4. / 6, 1. / 6},
      {1. / 12, 5. / 12, 5. / 12,
       1. / 12}}.at(degree - 1);
}

std::vector<Point> FakeState::unit_nodes() const {
  std::vector<Point> points;
  for (const double y : dimension_ == 2 ? nodes_ : std::vector<double>{0})
    for (const double x : nodes_) points.push_back({x, y});
  return points;
}

double FakeState::share_at_depth(double depth) { return 1 / (1 + std::exp(-0.2 * depth)); }

double FakeState::exact(Point point, Field field) const {
  if (field == Field::arrival_year) return arrival && arrival(point) <= now ? arrival(point) : NAN;
  if (field == Field::front_level && level) return level(point, now);
  const double resistant = 0.2 * share_at_depth(depth(point, now));
  const double sensitive = 0.2 * share_at_depth(-depth(point, now));
  if (field == Field::humans_sensitive) return sensitive;
  if (field == Field::humans_resistant) return resistant;
  return field == Field::front_level ? (resistant - sensitive) / (resistant + sensitive) : 0.1;
}

void FakeState::node_values(std::size_t cell, Field field, std::vector<double>& values) const {
  values.clear();
  for (const Point unit : unit_nodes()) values.push_back(exact(cells_[cell].at(unit), field));
}

void FakeState::node_weights(std::size_t cell, std::vector<double>& weights) const {
  const Cell& shape = cells_[cell];
  const auto across = [&](Point from, Point to) {
    return Point{(shape.at(to).x - shape.at(from).x) / map_scale,
                 (shape.at(to).y - shape.at(from).y) / map_scale};
  };
  weights.clear();
  for (const Point unit : unit_nodes()) {
    const Point along_x = across({0, unit.y}, {1, unit.y});
    const Point along_y = across({unit.x, 0}, {unit.x, 1});
    const double jacobian = dimension_ == 1 ? std::hypot(along_x.x, along_x.y)
                                            : (along_x.x * along_y.y - along_x.y * along_y.x) *
                                                  weights_[weights.size() / nodes_.size()];
    weights.push_back(jacobian * weights_[weights.size() % nodes_.size()]);
  }
}

double FakeState::value(const Location& location, Field field) const {
  return exact(cells_[location.cell].at(location.unit), field);
}

std::optional<Anchor> FakeState::anchor(Point point, double reach) const {
  std::optional<Anchor> nearest;
  for (std::uint32_t index = 0; index < cells_.size() && reach > 1e-9; ++index) {
    const Point unit = unit_point_of(cells_[index], dimension_, point);
    const Point found = cells_[index].at(unit);
    const double distance = std::hypot(found.x - point.x, found.y - point.y);
    if (distance > reach) continue;
    reach = distance;
    nearest = Anchor{index, unit};
  }
  return nearest;
}

std::optional<Location> FakeState::locate(const Anchor& anchor) const {
  return Location{anchor.coarse_cell, anchor.unit};
}

/// A node is numbered by its position, to the metre.
void FakeState::node_indices(std::size_t cell, std::vector<std::uint64_t>& indices) const {
  indices.clear();
  for (const Point unit : unit_nodes()) {
    const Point point = cells_[cell].at(unit);
    indices.push_back(std::llround(1e3 * point.x + 1e8) * 1000000000 + std::llround(1e3 * point.y + 1e8));
  }
}

}  // namespace plasmofront::test
