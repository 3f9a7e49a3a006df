// Routes over land. Every node lies strictly inland, so a link that crosses no coast stays on land. Nodes
// along the coast keep peninsulas that are narrower than the grid attached, and let paths turn tightly round
// bays.
#include <algorithm>
#include <array>
#include <set>

#include "speed/routes.h"
#include "speed/segment_index.h"

namespace plasmofront {
namespace {

constexpr double grid_node_count = 20000;
constexpr int longest_step = 6;
/// In cell widths: how far the links of coastal nodes go, and how far inland those nodes stand.
constexpr double coastal_reach = 3;
constexpr double inset = 1e-4;

/// 40 directions, at most 11.3 degrees apart. A path made of them is at most 0.5% longer than a straight
/// line.
std::vector<std::pair<int, int>> grid_steps() {
  std::set<std::pair<int, int>> steps;
  for (const auto& [far, near] : {std::pair{1, 0}, {longest_step, 1}, {3, 1}, {2, 1}, {3, 2}, {1, 1}}) {
    for (const int along : {-far, far}) {
      for (const int across : {-near, near}) steps.insert({{along, across}, {across, along}});
    }
  }
  return {steps.begin(), steps.end()};
}

Point left_normal(const Segment& segment) {
  const double length = distance(segment.from, segment.to);
  return {(segment.from.y - segment.to.y) / length, (segment.to.x - segment.from.x) / length};
}

Point moved(Point point, Point direction, double length) {
  return {point.x + length * direction.x, point.y + length * direction.y};
}

class LandRoutes : public Routes {
 public:
  explicit LandRoutes(const Geometry& geometry)
      : grid_(geometry.bounds(), std::sqrt(geometry.size() / grid_node_count)),
        coast_(grid_, divide(geometry.outline())) {
    add_grid_nodes();
    for (std::size_t ring = 1; ring < ring_starts_.size(); ++ring)
      add_coastal_nodes(ring_starts_[ring - 1], ring_starts_[ring]);
    for (std::size_t node = first_coastal_; node < nodes_.size(); ++node)
      coastal_by_cell_.emplace_back(grid_.cell(nodes_[node]), node);
    std::sort(coastal_by_cell_.begin(), coastal_by_cell_.end());
    for (std::size_t cell = 0, entry = 0; cell <= grid_.size(); ++cell) {
      while (entry < coastal_by_cell_.size() && coastal_by_cell_[entry].first < cell) ++entry;
      coastal_starts_.push_back(entry);
    }
  }

  const std::vector<Point>& nodes() const override { return nodes_; }
  double spacing() const override { return grid_.width; }
  double reach() const override { return longest_step * grid_.width; }
  bool in_sight(Point from, Point to) const override { return !coast_.crosses(from, to); }

  std::optional<std::size_t> node_near(Point point) const override {
    const std::size_t cell = grid_.cell(point);
    if (grid_nodes_[cell] || coastal_starts_[cell] == coastal_starts_[cell + 1]) return grid_nodes_[cell];
    return coastal_by_cell_[coastal_starts_[cell]].second;
  }

  void links_from(std::size_t node, std::vector<Link>& links) const override {
    const Point point = nodes_[node];
    if (node >= first_coastal_) {
      links = along_coast_[node - first_coastal_];
      add_grid_links(point, coastal_reach * grid_.width, links);
    } else {
      links.clear();
      const int here_column = grid_.column(point.x);
      const int here_row = grid_.row(point.y);
      for (const auto& [right, up] : steps_) {
        const int column = here_column + right;
        const int row = here_row + up;
        if (column < 0 || column >= grid_.columns || row < 0 || row >= grid_.rows) continue;
        if (const auto& to = grid_nodes_[grid_.cell(column, row)])
          links.push_back({*to, distance(point, nodes_[*to])});
      }
    }
    add_coastal_links(point, coastal_reach * grid_.width, links);
  }

  std::vector<Link> attach(Point point, double radius) const override {
    std::vector<Link> links = visible_nodes(point, radius);
    if (!links.empty()) return links;
    // The point is off the outline, which is only an approximation of the coast.
    const std::size_t nearest = coast_.nearest(point);
    const Segment& segment = coast_.segments()[nearest];
    const Point ashore = moved(segment.nearest_point(point), shores_[nearest].inland, inset * grid_.width);
    links = visible_nodes(ashore, radius);
    links.push_back({shores_[nearest].node, distance(ashore, nodes_[shores_[nearest].node]), true});
    return links;
  }

 private:
  /// For a segment of coast: the unit vector towards the land, and the last coastal node before it.
  struct Shore {
    Point inland;
    std::size_t node;
  };

  std::vector<Segment> divide(const std::vector<Polyline>& rings) {
    std::vector<Segment> segments;
    for (const Polyline& ring : rings) {
      for (std::size_t vertex = 1; vertex < ring.size(); ++vertex) {
        const int pieces =
            static_cast<int>(std::ceil(distance(ring[vertex - 1], ring[vertex]) / grid_.width));
        Point from = ring[vertex - 1];
        for (int piece = 1; piece <= pieces; ++piece) {
          const Point to = piece == pieces
                               ? ring[vertex]
                               : between(ring[vertex - 1], ring[vertex], static_cast<double>(piece) / pieces);
          segments.push_back({from, to});
          from = to;
        }
      }
      if (segments.size() > ring_starts_.back()) ring_starts_.push_back(segments.size());
    }
    return segments;
  }

  static bool is_inside(const std::vector<double>& crossings, double x) {
    return (std::lower_bound(crossings.begin(), crossings.end(), x) - crossings.begin()) % 2 == 1;
  }

  void add_grid_nodes() {
    grid_nodes_.resize(grid_.size());
    const double margin = inset * grid_.width;
    for (int row = 0; row < grid_.rows; ++row) {
      const std::vector<double> crossings = coast_.crossings(grid_.centre(0, row).y);
      for (int column = 0; column < grid_.columns; ++column) {
        const Point centre = grid_.centre(column, row);
        if (!is_inside(crossings, centre.x)) continue;
        const bool is_on_coast =
            coast_.crosses({centre.x - margin, centre.y}, {centre.x + margin, centre.y}) ||
            coast_.crosses({centre.x, centre.y - margin}, {centre.x, centre.y + margin});
        if (is_on_coast) continue;
        grid_nodes_[grid_.cell(column, row)] = nodes_.size();
        nodes_.push_back(centre);
      }
    }
    first_coastal_ = nodes_.size();
  }

  /// For the ring whose segments run from `first` up to `last`.
  void add_coastal_nodes(std::size_t first, std::size_t last) {
    const std::vector<Segment>& segments = coast_.segments();
    const double offset = inset * grid_.width;
    const auto length = [&](std::size_t index) { return distance(segments[index].from, segments[index].to); };
    std::size_t longest = first;
    for (std::size_t index = first; index < last; ++index)
      longest = length(index) > length(longest) ? index : longest;
    const Point left = moved(between(segments[longest].from, segments[longest].to, 0.5),
                             left_normal(segments[longest]), offset);
    const double side = is_inside(coast_.crossings(left.y), left.x) ? 1 : -1;
    const auto inland = [&](std::size_t index) { return moved({}, left_normal(segments[index]), side); };

    const std::size_t first_node = nodes_.size();
    double walked = 0;
    for (std::size_t index = first; index < last; ++index) {
      if (index == first || walked >= grid_.width / 3) {
        const Point before = inland(index == first ? last - 1 : index - 1);
        nodes_.push_back(moved(moved(segments[index].from, before, offset), inland(index), offset));
        along_coast_.emplace_back();
        if (index != first) join(nodes_.size() - 2, nodes_.size() - 1, walked);
        walked = 0;
      }
      shores_.push_back({inland(index), nodes_.size() - 1});
      walked += length(index);
    }
    join(nodes_.size() - 1, first_node, walked);
  }

  void join(std::size_t one, std::size_t other, double length) {
    along_coast_[one - first_coastal_].push_back({other, length, true});
    along_coast_[other - first_coastal_].push_back({one, length, true});
  }

  void add_link_within(Point point, double radius, std::size_t node, std::vector<Link>& links) const {
    const double length = distance(point, nodes_[node]);
    if (length <= radius) links.push_back({node, length});
  }

  void add_grid_links(Point point, double radius, std::vector<Link>& links) const {
    const int left = grid_.column(point.x - radius);
    const int right = grid_.column(point.x + radius);
    for (int row = grid_.row(point.y - radius); row <= grid_.row(point.y + radius); ++row) {
      for (int column = left; column <= right; ++column) {
        if (const auto& node = grid_nodes_[grid_.cell(column, row)])
          add_link_within(point, radius, *node, links);
      }
    }
  }

  void add_coastal_links(Point point, double radius, std::vector<Link>& links) const {
    const int left = grid_.column(point.x - radius);
    const int right = grid_.column(point.x + radius);
    for (int row = grid_.row(point.y - radius); row <= grid_.row(point.y + radius); ++row) {
      const std::size_t end = coastal_starts_[grid_.cell(right, row) + 1];
      for (std::size_t entry = coastal_starts_[grid_.cell(left, row)]; entry < end; ++entry) {
        add_link_within(point, radius, coastal_by_cell_[entry].second, links);
      }
    }
  }

  std::vector<Link> visible_nodes(Point point, double radius) const {
    std::vector<Link> links;
    add_grid_links(point, radius, links);
    add_coastal_links(point, radius, links);
    for (Link& link : links) link.is_open = in_sight(point, nodes_[link.node]);
    links.erase(std::remove_if(links.begin(), links.end(), [](const Link& link) { return !link.is_open; }),
                links.end());
    return links;
  }

  const std::vector<std::pair<int, int>> steps_ = grid_steps();
  SquareGrid grid_;
  /// The first segment of each ring, and the end of the last.
  std::vector<std::size_t> ring_starts_{0};
  SegmentIndex coast_;
  std::vector<Shore> shores_;

  /// The grid's nodes come before the coastal ones.
  std::vector<Point> nodes_;
  std::size_t first_coastal_ = 0;
  std::vector<std::optional<std::size_t>> grid_nodes_;
  std::vector<std::vector<Link>> along_coast_;
  std::vector<std::pair<std::size_t, std::size_t>> coastal_by_cell_;
  std::vector<std::size_t> coastal_starts_;
};

}  // namespace

std::unique_ptr<Routes> land_routes(const Geometry& geometry) {
  return std::make_unique<LandRoutes>(geometry);
}

}  // namespace plasmofront
