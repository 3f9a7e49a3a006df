#include "output/front_measure.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>
#include <unordered_map>

#include "output/cell_basis.h"

namespace plasmofront {
namespace {

Point between(Point from, Point to, double fraction) {
  return {from.x + fraction * (to.x - from.x), from.y + fraction * (to.y - from.y)};
}

double distance(Point from, Point to) {
  return std::sqrt((to.x - from.x) * (to.x - from.x) + (to.y - from.y) * (to.y - from.y));
}

double signed_area(Point a, Point b, Point c) {
  return ((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)) / 2;
}

double ground_size(const State& state, std::size_t cell, std::vector<double>& weights) {
  state.node_weights(cell, weights);
  return std::accumulate(weights.begin(), weights.end(), 0.0);
}

/// Finds the front in a quadrilateral. The nodes divide it into triangles. In each, the front is the parabola
/// through three roots of the polynomial, which makes area and length accurate to fourth order.
class CellContour {
 public:
  CellContour(const Cell& cell, const CellBasis& basis, const std::vector<double>& levels,
              const std::vector<double>& nodes, FrontDetail detail)
      : cell_(cell), basis_(basis), levels_(levels), full_(detail == FrontDetail::full) {
    const auto node = [&](std::size_t column, std::size_t row) {
      return Vertex{{nodes[column], nodes[row]}, levels[row * nodes.size() + column]};
    };
    for (std::size_t row = 0; row + 1 < nodes.size(); ++row)
      for (std::size_t column = 0; column + 1 < nodes.size(); ++column) {
        add_triangle({node(column, row), node(column + 1, row), node(column + 1, row + 1)});
        add_triangle({node(column, row), node(column + 1, row + 1), node(column, row + 1)});
      }
  }

  /// In the plane.
  double area() const { return area_; }
  double length() const { return length_; }
  Point centre() const { return {moment_.x / length_, moment_.y / length_}; }

 private:
  struct Vertex {
    Point unit;
    double level;
  };

  Vertex vertex_at(Point unit) const { return {unit, basis_.value(levels_, unit)}; }

  /// Regula falsi with the Anderson-Björck weight.
  Point root(Vertex kept, Vertex latest) const {
    const auto secant = [&] {
      return between(kept.unit, latest.unit, kept.level / (kept.level - latest.level));
    };
    const double small = 1e-5 * std::abs(kept.level - latest.level);
    for (int step = 0; step < (full_ ? 12 : 1) && kept.level != 0 && std::abs(latest.level) > small; ++step) {
      const Vertex next = vertex_at(secant());
      if ((next.level > 0) == (latest.level > 0)) {
        const double weight = 1 - next.level / latest.level;
        kept.level *= weight > 0 ? weight : 0.5;
      } else {
        kept = latest;
      }
      latest = next;
    }
    return latest.level == 0 ? latest.unit : secant();
  }

  void add_triangle(const std::array<Vertex, 3>& corners) {
    const int behind = (corners[0].level > 0) + (corners[1].level > 0) + (corners[2].level > 0);
    if (behind == 0 || (behind == 3 && !full_)) return;
    std::array<Point, 4> polygon;
    std::size_t count = 0;
    Point leaves;
    Point enters;
    for (std::size_t index = 0; index < 3; ++index) {
      const Vertex& from = corners[index];
      const Vertex& to = corners[(index + 1) % 3];
      if (from.level > 0) polygon[count++] = cell_.at(from.unit);
      if ((from.level > 0) == (to.level > 0)) continue;
      Point& crossing = from.level > 0 ? leaves : enters;
      crossing = from.level > 0 ? root(from, to) : root(to, from);
      polygon[count++] = cell_.at(crossing);
    }
    for (std::size_t index = 2; index < count; ++index)
      area_ += signed_area(polygon[0], polygon[index - 1], polygon[index]);
    if (behind < 3) add_arc(leaves, enters);
  }

  /// The root on the chord's perpendicular bisector; the chord's middle if none is near.
  Point apex(Point from, Point to) const {
    const Vertex middle = vertex_at(between(from, to, 0.5));
    const double to_right = middle.level > 0 ? 0.5 : -0.5;
    const Vertex beside =
        vertex_at({middle.unit.x + to_right * (to.y - from.y), middle.unit.y - to_right * (to.x - from.x)});
    return (beside.level > 0) == (middle.level > 0) ? middle.unit : root(beside, middle);
  }

  /// The invaded side is on the left.
  void add_arc(Point from, Point to) {
    const Point start = cell_.at(from);
    const Point end = cell_.at(to);
    const Point top = full_ ? cell_.at(apex(from, to)) : between(start, end, 0.5);
    // Archimedes' area of a parabolic segment, and Huygens' length of an arc.
    area_ += 4 * signed_area(start, top, end) / 3;
    const double length = (4 * (distance(start, top) + distance(top, end)) - distance(start, end)) / 3;
    length_ += length;
    moment_.x += length * top.x;
    moment_.y += length * top.y;
  }

  const Cell& cell_;
  const CellBasis& basis_;
  const std::vector<double>& levels_;
  bool full_;
  double area_ = 0;
  double length_ = 0;
  Point moment_;
};

void add_quadrilateral(const Cell& cell, const CellContour& contour, double size, FrontMeasure& front) {
  const auto& corners = cell.corners;
  const double plane_area =
      signed_area(corners[0], corners[1], corners[3]) + signed_area(corners[0], corners[3], corners[2]);
  front.invaded += size * contour.area() / plane_area;
  if (contour.length() > 0)
    front.pieces.push_back({contour.centre(), contour.length() * std::sqrt(size / std::abs(plane_area)), {}});
}

void add_line(const State& state, std::size_t index, const CellBasis& basis,
              const std::vector<double>& levels, double size, FrontMeasure& front) {
  const Cell& cell = state.cells()[index];
  const auto& nodes = state.node_positions();
  for (std::size_t node = 0; node + 1 < nodes.size(); ++node) {
    const bool starts_behind = levels[node] > 0;
    double low = nodes[node];
    double high = nodes[node + 1];
    if (starts_behind == (levels[node + 1] > 0)) {
      if (starts_behind) front.invaded += size * (high - low);
      continue;
    }
    for (int bit = 0; bit < 52; ++bit) {
      const double middle = (low + high) / 2;
      ((basis.value(levels, Point{middle, 0}) > 0) == starts_behind ? low : high) = middle;
    }
    front.invaded += size * (starts_behind ? low - nodes[node] : nodes[node + 1] - low);
    front.pieces.push_back(
        {cell.at({low, 0}), 1, {index, {low, 0}}, starts_behind == (cell.corners[1].x > cell.corners[0].x)});
  }
}

}  // namespace

FrontMeasure measure_front(const State& state, FrontDetail detail) {
  const CellBasis basis(state);
  const auto& cells = state.cells();
  FrontMeasure front;
  std::vector<double> levels;
  std::vector<double> weights;
  for (std::size_t index = 0; index < cells.size(); ++index) {
    state.node_values(index, Field::front_level, levels);
    const std::size_t behind =
        std::count_if(levels.begin(), levels.end(), [](double level) { return level > 0; });
    if (behind == 0 || (behind == levels.size() && detail == FrontDetail::length_only)) continue;
    const double size = ground_size(state, index, weights);
    if (behind == levels.size())
      front.invaded += size;
    else if (state.dimension() == 1)
      add_line(state, index, basis, levels, size, front);
    else
      add_quadrilateral(cells[index],
                        CellContour(cells[index], basis, levels, state.node_positions(), detail), size,
                        front);
  }
  if (detail == FrontDetail::length_only) front.invaded = no_value;
  for (const auto& piece : front.pieces) front.length += piece.length;
  return front;
}

double farthest_invaded(const State& state, const FrontMeasure& front, const std::vector<Location>& origins) {
  struct Line {
    std::uint64_t first;
    std::uint64_t last;
    double length;
  };
  std::vector<Line> lines;
  std::unordered_multimap<std::uint64_t, std::size_t> lines_at;
  std::vector<std::uint64_t> nodes;
  std::vector<double> values;
  for (std::size_t cell = 0; cell < state.cells().size(); ++cell) {
    state.node_indices(cell, nodes);
    lines.push_back({nodes.front(), nodes.back(), ground_size(state, cell, values)});
    lines_at.emplace(nodes.front(), cell);
    lines_at.emplace(nodes.back(), cell);
  }

  // Dijkstra's algorithm on the cells' ends.
  using Visit = std::pair<double, std::uint64_t>;
  std::priority_queue<Visit, std::vector<Visit>, std::greater<>> queue;
  for (const auto& origin : origins) {
    const Line& line = lines[origin.cell];
    queue.emplace(origin.unit.x * line.length, line.first);
    queue.emplace((1 - origin.unit.x) * line.length, line.last);
  }
  std::unordered_map<std::uint64_t, double> distances;
  while (!queue.empty()) {
    const auto [reached, node] = queue.top();
    queue.pop();
    if (!distances.emplace(node, reached).second) continue;
    for (auto [at, end] = lines_at.equal_range(node); at != end; ++at) {
      const Line& line = lines[at->second];
      queue.emplace(reached + line.length, line.first == node ? line.last : line.first);
    }
  }

  double farthest = no_value;
  const auto consider = [&](std::size_t cell, double unit) {
    const Line& line = lines[cell];
    if (distances.count(line.first) == 0) return;
    double nearest =
        std::min(distances[line.first] + unit * line.length, distances[line.last] + (1 - unit) * line.length);
    for (const auto& origin : origins)
      if (origin.cell == cell) nearest = std::min(nearest, std::abs(unit - origin.unit.x) * line.length);
    farthest = std::fmax(farthest, nearest);
  };
  for (const auto& piece : front.pieces) consider(piece.location.cell, piece.location.unit.x);
  for (std::size_t cell = 0; cell < lines.size(); ++cell) {
    state.node_values(cell, Field::front_level, values);
    for (std::size_t node = 0; node < values.size(); ++node)
      if (values[node] > 0) consider(cell, state.node_positions()[node]);
  }
  return farthest;
}

}  // namespace plasmofront
