// Moving vertices to lower the solver's work: its number of cells, and the stiffness of the thinnest.

#include "mesh/cell_sizes.h"
#include "mesh/land_mesh.h"
#include "mesh/shape.h"

namespace plasmofront::mesh {
namespace {

constexpr Index none = ~Index{0};

class Smoother {
 public:
  Smoother(MixedMesh& mesh, const Ground& ground, const MeshRequest& request, double slack)
      : points_(mesh.vertices),
        cells_(mesh.cells),
        start_(mesh.vertices),
        slack_(slack),
        vertices_(points_.size()) {
    const Edges edges(cells_);
    std::vector<Segment> shore;
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      const Cell& cell = cells_[i];
      sizes_.push_back(request.cell_size * ground.scale(midpoint(points_[cell[0]], points_[cell[2]])));
      for (int k = 0; k < 4; ++k) {
        vertices_[cell[k]].cells.push_back(i);
        if (edges.neighbour(cell, k) >= 0) continue;
        vertices_[cell[k]].next = cell[k + 1];
        vertices_[cell[k + 1]].previous = cell[k];
        shore.push_back({points_[cell[k]], points_[cell[k + 1]]});
        shore_starts_.push_back(cell[k]);
      }
    }
    shore_ = BoxTree(shore);
    for (const Index vertex : shore_starts_) limit_movement(vertex, shore, request.keep);
  }

  void run() {
    for (int sweep = 0; sweep < 28; ++sweep) {
      for (Index vertex = 0; vertex < points_.size(); ++vertex) improve(vertex, sweep);
    }
  }

 private:
  struct Vertex {
    std::vector<Index> cells;
    /// Along the coast, with the land on the left.
    Index previous = none;
    Index next = none;
    /// How far it may go out to sea, and inland.
    double seaward = 0;
    double inland = 0;
    /// The size of the next trial step, as a share of the shortest edge.
    double step = 0.25;
  };

  /// A third of the way over a strait at most, and not inland beside a place that must be kept.
  void limit_movement(Index index, const std::vector<Segment>& shore, const std::vector<Point>& keep) {
    Vertex& vertex = vertices_[index];
    vertex.seaward = vertex.inland = slack_;
    for (const Segment own :
         {Segment{start_[vertex.previous], start_[index]}, {start_[index], start_[vertex.next]}}) {
      for (const Point point : keep) {
        if (own.distance_to(point) < 2 * slack_) vertex.inland = 0;
      }
      shore_.near(widened(box_of(own), 3 * slack_), [&](int item) {
        const Segment& other = shore[item];
        if (same_point(other.start, own.end) || same_point(other.end, own.start)) return;
        if (same_point(other.start, own.start)) return;
        if (turn(own.start, own.end, other.nearest(own.at(0.5))) >= 0) return;
        const double gap = std::min({own.distance_to(other.start), own.distance_to(other.end),
                                     other.distance_to(own.start), other.distance_to(own.end)});
        vertex.seaward = std::min(vertex.seaward, gap / 3);
      });
    }
  }

  /// The number of cells that the solver halves this one into, raised by their stiffness.
  double work(Index index) const {
    const Cell& cell = cells_[index];
    std::array<Point, 4> sides;

    for (unsigned k = 0; k < 4; ++k) {
      sides[k] = points_[cell.corners[(k + 1) % 4]] - points_[cell.corners[k]];
    }
    // The Laplacian's largest eigenvalue at a corner goes as the sum of 1 / width² in its two directions.
    double stiffness = 0;
    for (unsigned k = 0; k < 4; ++k) {
      const Point in = sides[k];
      const Point out = sides[(k + 1) % 4];
      const double area = cross(in, out);
      if (!(area > 0)) return infinity;
      const double corner = (dot(in, in) + dot(out, out)) / (2 * area * area);
      stiffness += corner * corner / 4;
    }
    const Point along = sides[0] - sides[2];
    const Point across = sides[1] - sides[3];
    double longest = 0;
    for (const Point side : sides) longest = std::max(longest, dot(side, side));
    // The margin keeps rounding from tipping a cell over the solver's threshold.
    const double size =
        halving_size(std::sqrt(std::max(dot(along, along), dot(across, across))) / 2, std::sqrt(longest)) /
        0.99;
    double target = sizes_[index];
    double pieces = 1;
    while (size > target) {
      target *= 2;
      pieces *= 4;
    }
    // A cell that only just needs its last halving is drawn towards not needing it.
    const double excess = 2 * size / target - 1;
    const double pull = pieces > 1 ? std::min(0.7 + excess, 1.0) : 1;
    // The solver has a faster kernel for rectangles.
    const double skew = std::abs(dot(along, across)) + norm(sides[0] + sides[2]) * size;
    const double kernel = skew < 1e-12 * longest ? 0.6 : 1;
    return pieces * pull * (kernel + stiffness * (target * target) * (target * target) / 12);
  }

  double work_around(const Vertex& vertex) const {
    double sum = 0;
    for (const Index cell : vertex.cells) sum += work(cell);
    return sum;
  }

  /// On the coast a vertex slides, and the coast that it drags along stays within the slack.
  bool may_move(Index index, Point point) const {
    const Vertex& vertex = vertices_[index];
    if (vertex.next == none) return true;
    const Segment in{start_[vertex.previous], start_[index]};
    const Segment out{start_[index], start_[vertex.next]};
    const auto is_within = [&](const Segment& first, const Segment& second, Point at, double left,
                               double right) {
      const Segment& edge = first.distance_to(at) < second.distance_to(at) ? first : second;
      return edge.distance_to(at) <= (turn(edge.start, edge.end, at) > 0 ? left : right) + 1e-9 * slack_;
    };
    return distance(point, start_[index]) < 0.45 * std::max(in.length(), out.length()) &&
           is_within(in, out, point, vertex.inland, vertex.seaward) &&
           is_within({points_[vertex.previous], point}, {point, points_[vertex.next]}, start_[index],
                     vertex.seaward, vertex.inland) &&
           left_angle(points_[vertex.previous], point, points_[vertex.next]) < 359 * degree;
  }

  /// A pattern search, since the work jumps where a cell needs one more halving.
  void improve(Index index, int sweep) {
    Vertex& vertex = vertices_[index];
    const Point from = points_[index];
    double shortest = infinity;
    for (const Index cell : vertex.cells) {
      for (const Index corner : cells_[cell].corners) {
        if (corner != index) shortest = std::min(shortest, distance(points_[corner], from));
      }
    }
    const bool on_coast = vertex.next != none;
    const Point along =
        on_coast ? start_[vertex.next] - start_[index] : Point{std::cos(sweep), std::sin(sweep)};
    const Point step = (vertex.step * shortest / norm(along)) * along;
    double least = work_around(vertex);
    Point best = from;
    for (const Point move : {step, -1 * step, Point{-step.y, step.x}, Point{step.y, -step.x}}) {
      if (!may_move(index, from + move)) continue;
      points_[index] = from + move;
      // The coast moves across itself only for a clear gain, or the land would swell everywhere.
      const bool is_across = on_coast && std::abs(dot(move, step)) < dot(step, step) / 2;
      const double trial = work_around(vertex) + (is_across ? norm(move) / slack_ : 0);
      if (trial < least) {
        least = trial;
        best = from + move;
      }
    }
    points_[index] = best;
    if (same_point(best, from)) vertex.step = vertex.step < 0.04 ? 0.3 : vertex.step / 2;
  }

  std::vector<Point>& points_;
  const std::vector<Cell>& cells_;
  std::vector<Point> start_;
  double slack_;
  std::vector<Vertex> vertices_;
  /// For each cell, the size asked for, in the plane.
  std::vector<double> sizes_;
  BoxTree shore_;
  std::vector<Index> shore_starts_;
};

}  // namespace

void smooth(MixedMesh& mesh, const Ground& ground, const MeshRequest& request, double slack) {
  Smoother(mesh, ground, request, slack).run();
}

}  // namespace plasmofront::mesh
