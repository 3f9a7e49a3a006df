// Simplifying a coast for meshing. An edge (b, c) between (a, b) and (c, d) is collapsed to one point: b, c,
// or a point that keeps the area. The collapse that strays least from the true coast goes first.

#include <queue>

#include "mesh/land_mesh.h"
#include "mesh/shape.h"

namespace plasmofront::mesh {
namespace {

// Lengths, in units of the tolerance.
/// Edges shorter than this make the cells that limit the time step, so removing one may stray further...
constexpr double short_edge = 12;
/// ...up to this far.
constexpr double greatest_stray = 2.5;
/// A spit of land with a narrower base leads nowhere, and is cut off whatever its length.
constexpr double widest_spit = 2.5;
constexpr double least_land_width = 3;
constexpr double least_water_width = 0.3;
constexpr double keep_slack = 0.1;
constexpr double sharpest_corner = 50 * degree;

class Simplifier {
 public:
  Simplifier(const std::vector<Polyline>& rings, double tolerance, const std::vector<Point>& keep)
      : tolerance_(tolerance), keep_(keep), coast_(segments_of(rings)), coast_tree_(coast_) {
    for (const Polyline& ring : rings) {
      const int first = static_cast<int>(nodes_.size());
      const int size = static_cast<int>(ring.size()) - 1;
      for (int i = 0; i < size; ++i) {
        const int next = first + (i + 1) % size;
        nodes_.push_back(
            {ring[i], first + (i + size - 1) % size, next, first + i, static_cast<int>(sizes_.size())});
        coast_next_.push_back(next);
        owners_.push_back(first + i);
      }
      sizes_.push_back(size);
      // A triangle makes a good lake, but poor cells as an island.
      fewest_.push_back(Ground().area(ring) < 0 ? 3 : 4);
    }
    cut_off_.resize(nodes_.size());
    std::vector<Box> boxes;
    boxes.reserve(keep.size());
    for (const Point point : keep) boxes.push_back({point, point});
    keep_tree_ = BoxTree(boxes);
  }

  std::vector<Polyline> run() {
    // A collapse that another edge blocked may be free once that edge has gone.
    for (int pass = 0; pass < 3; ++pass) {
      for (int node = 0; node < static_cast<int>(nodes_.size()); ++node) propose(node);
      while (!queue_.empty()) {
        const Collapse collapse = queue_.top();
        queue_.pop();
        const Node& node = nodes_[collapse.node];
        if (node.version == collapse.version && sizes_[node.ring] > fewest_[node.ring] && is_safe(collapse))
          apply(collapse);
      }
    }
    std::vector<Polyline> rings(sizes_.size());
    for (const Node& first : nodes_) {
      Polyline& ring = rings[first.ring];
      if (first.version == removed || !ring.empty()) continue;
      for (const Node* node = &first; static_cast<int>(ring.size()) <= sizes_[first.ring];
           node = &nodes_[node->next]) {
        ring.push_back(node->point);
      }
    }
    return rings;
  }

 private:
  static constexpr int removed = -1;

  struct Node {
    Point point;
    int previous;
    int next;
    /// The edge to the next node stands for the true coast from this segment to the next node's.
    int segment;
    int ring;
    int version = 0;
  };

  struct Collapse {
    double cost;
    int node;
    int version;
    Point point;
    int segment;
    bool cuts_spit;

    bool operator<(const Collapse& other) const { return cost > other.cost; }
  };

  /// The nodes a, b, c and d, for the edge that starts at `node`.
  std::array<const Node*, 4> around(int node) const {
    const Node& b = nodes_[node];
    return {&nodes_[b.previous], &b, &nodes_[b.next], &nodes_[nodes_[b.next].next]};
  }

  /// The greatest distance between the true coast and the path a, point, d; or at least `limit`.
  double stray(const Node& a, Point point, const Node& d, double limit) const {
    double greatest = 0;
    double nearest = infinity;
    for (int i = a.segment; i != d.segment && greatest < limit; i = coast_next_[i]) {
      nearest = std::min(nearest, coast_[i].distance_to(point));
      if (cut_off_[i] || i == a.segment) continue;
      greatest = std::max(greatest, std::min(Segment{a.point, point}.distance_to(coast_[i].start),
                                             Segment{point, d.point}.distance_to(coast_[i].start)));
    }
    return std::max(greatest, nearest);
  }

  void propose(int node) {
    if (nodes_[node].version == removed) return;
    const int version = ++nodes_[node].version;
    const auto [a, b, c, d] = around(node);
    const double shortness = 1 - distance(b->point, c->point) / (short_edge * tolerance_);
    const double allowed = tolerance_ * (1 + (greatest_stray - 1) * std::clamp(2 * shortness, 0.0, 1.0));
    const auto consider = [&, a = a, d = d](Point point, int segment, double bias) {
      const double cost = stray(*a, point, *d, allowed) / allowed;
      if (cost < 1) queue_.push({cost + bias, node, version, point, segment, false});
    };
    // Dropping a vertex always cuts a corner, so the points that keep the area are preferred.
    consider(b->point, b->segment, 0.1);
    consider(c->point, c->segment, 0.1);

    // These lie on a parallel to (a, d): opposite the middle of (b, c), and where (a, b) and (c, d) meet it.
    const Point chord = d->point - a->point;
    if (norm(chord) > 0) {
      const Point normal = (1 / dot(chord, chord)) * Point{-chord.y, chord.x};
      const double wanted = -turn(a->point, b->point, c->point) - turn(a->point, c->point, d->point);
      const auto height = [&, a = a](Point point) { return cross(chord, point - a->point); };
      const Point middle = midpoint(b->point, c->point);
      const auto consider_new = [&, b = b, c = c](Point point) {
        if (distance(point, middle) > distance(b->point, c->point) + allowed) return;
        consider(point, nearest_segment(*b, *c, point), 0);
      };
      consider_new(middle + (wanted - height(middle)) * normal);
      if (height(b->point) != 0) consider_new(Segment{a->point, b->point}.at(wanted / height(b->point)));
      if (height(c->point) != 0) consider_new(Segment{d->point, c->point}.at(wanted / height(c->point)));
    }

    // The tip b of a spit is removed, or the spit is shortened by the nearer of its two shores.
    const double width = std::min(Segment{a->point, b->point}.distance_to(c->point),
                                  Segment{b->point, c->point}.distance_to(a->point));
    if (width < widest_spit * tolerance_ && left_angle(a->point, b->point, c->point) < sharpest_corner &&
        turn(a->point, b->point, c->point) < 60 * tolerance_ * tolerance_) {
      queue_.push({0.9, node, version, c->point, c->segment, true});
    }
  }

  int nearest_segment(const Node& first, const Node& last, Point point) const {
    int best = last.segment;
    for (int i = first.segment; i != last.segment; i = coast_next_[i]) {
      if (distance(coast_[i].start, point) < distance(coast_[best].start, point)) best = i;
    }
    return best;
  }

  bool is_safe(const Collapse& collapse) const {
    const auto nodes = around(collapse.node);
    const Point a = nodes[0]->point;
    const Point b = nodes[1]->point;
    const Point c = nodes[2]->point;
    const Point d = nodes[3]->point;
    const Point p = collapse.point;
    if (same_point(p, a) || same_point(p, d)) return false;

    const Point before = nodes_[nodes[0]->previous].point;
    const Point after = nodes_[nodes[3]->next].point;
    const std::array old_angles{left_angle(before, a, b), left_angle(a, b, c), left_angle(b, c, d),
                                left_angle(c, d, after)};
    const std::array new_angles{left_angle(before, a, p), left_angle(a, p, d), left_angle(p, d, after)};
    const auto [sharpest, widest] = std::minmax_element(new_angles.begin(), new_angles.end());
    const auto [was_sharpest, was_widest] = std::minmax_element(old_angles.begin(), old_angles.end());
    const bool is_short = distance(b, c) < 4 * tolerance_;
    if (*sharpest < std::min(*was_sharpest, is_short ? sharpest_corner / 3 : sharpest_corner)) return false;
    if (*widest > std::max(*was_widest, 358 * degree)) return false;

    const Polyline swept{a, b, c, d, p, a};
    const std::array<Segment, 2> fresh{{{a, p}, {p, d}}};
    const auto old_gap = [&](Point q) {
      return std::min(
          {Segment{a, b}.distance_to(q), Segment{b, c}.distance_to(q), Segment{c, d}.distance_to(q)});
    };
    const auto nearer = [&](Point q) { return fresh[fresh[1].distance_to(q) < fresh[0].distance_to(q)]; };
    const auto least_gap = [&](const Segment& edge, Point q) {
      return tolerance_ * (turn(edge.start, edge.end, q) > 0 ? least_land_width : least_water_width);
    };
    const Box reach = widened(box_of(swept), (2 * greatest_stray + least_land_width) * tolerance_);

    bool safe = true;
    keep_tree_.near(reach, [&](int item) {
      const Point q = keep_[item];
      const Segment edge = nearer(q);
      const double slack = keep_slack * tolerance_;
      const bool is_lost =
          encloses(swept, q) || (turn(edge.start, edge.end, q) < 0 && old_gap(q) < 2 * slack);
      const bool is_gained =
          encloses(swept, q) && old_gap(q) < 2 * slack && turn(edge.start, edge.end, q) > 0;
      if (is_lost && !is_gained &&
          edge.distance_to(q) > std::max(slack, encloses(swept, q) ? 0 : old_gap(q))) {
        safe = false;
      }
    });
    int last_owner = -1;
    coast_tree_.near(reach, [&](int segment) {
      if (!safe || std::exchange(last_owner, owners_[segment]) == owners_[segment]) return;
      const Node* node = &nodes_[last_owner];
      if (node == nodes[0] || node == nodes[1] || node == nodes[2]) return;
      const Segment other{node->point, nodes_[node->next].point};
      if (other.crosses(fresh[0]) || other.crosses(fresh[1])) safe = false;
      // No strait or isthmus may become much narrower.
      const double share = other.share_at(p);
      const double gap_was = std::min(other.distance_to(b), other.distance_to(c));
      if (share > 0 && share < 1 && other.distance_to(p) < std::min(0.95 * gap_was, least_gap(other, p))) {
        safe = false;
      }
      for (const Point q : {other.start, other.end}) {
        if (same_point(q, a) || same_point(q, d)) continue;
        const Segment edge = nearer(q);
        if (encloses(swept, q) || edge.distance_to(q) < std::min(0.95 * old_gap(q), least_gap(edge, q))) {
          safe = false;
        }
      }
    });
    return safe;
  }

  void apply(const Collapse& collapse) {
    Node& b = nodes_[collapse.node];
    Node& c = nodes_[b.next];
    Node& d = nodes_[c.next];
    const int first = nodes_[b.previous].segment;
    for (int i = first; collapse.cuts_spit && i != c.segment; i = coast_next_[i]) cut_off_[i] = true;
    // Each edge keeps at least one segment of the true coast, by which it is found.
    for (int i = first; i != collapse.segment; i = coast_next_[i]) owners_[i] = b.previous;
    for (int i = collapse.segment; i != d.segment; i = coast_next_[i]) owners_[i] = collapse.node;
    b.point = collapse.point;
    b.segment = collapse.segment;
    b.next = c.next;
    d.previous = collapse.node;
    c.version = removed;
    --sizes_[b.ring];
    for (const int node : {nodes_[b.previous].previous, b.previous, collapse.node, b.next}) propose(node);
  }

  double tolerance_;
  const std::vector<Point>& keep_;
  BoxTree keep_tree_;
  std::vector<Segment> coast_;
  BoxTree coast_tree_;
  std::vector<int> coast_next_;
  /// For each segment of the true coast, the node at which the edge that stands for it starts.
  std::vector<int> owners_;
  std::vector<bool> cut_off_;
  std::vector<Node> nodes_;
  /// The number of nodes left in each ring, and the least that it may have.
  std::vector<int> sizes_;
  std::vector<int> fewest_;
  std::priority_queue<Collapse> queue_;
};

}  // namespace

std::vector<Polygon> simplify_coast(const std::vector<Polygon>& land, double tolerance,
                                    const std::vector<Point>& keep) {
  const std::vector<Polyline> rings = Simplifier(rings_of(land), tolerance, keep).run();
  std::vector<Polygon> result = land;
  auto next = rings.begin();
  for (Polygon& polygon : result) {
    for (Polyline& ring : polygon) ring = *next++;
  }
  return result;
}

}  // namespace plasmofront::mesh
