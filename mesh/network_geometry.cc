// From a map's lines to a connected network, and to its mesh.

#include <fmt/core.h>

#include <map>
#include <set>

#include "mesh/cell_sizes.h"
#include "mesh/disjoint_sets.h"
#include "mesh/edges.h"
#include "mesh/geos.h"
#include "mesh/shape.h"
#include "mesh/sources.h"
#include "mesh/tally.h"
#include "plasmofront/errors.h"

namespace plasmofront::mesh {
namespace {

/// In km. Coordinates are rounded to this, so that lines that meet share a point exactly.
constexpr double grid = 1e-4;

/// Numbers the distinct points.
class Junctions {
 public:
  Index operator()(Point point) {
    const auto [entry, is_new] = numbers_.emplace(std::pair{point.x, point.y}, points.size());
    if (is_new) points.push_back(point);
    return entry->second;
  }

  std::vector<Point> points;

 private:
  std::map<std::pair<double, double>, Index> numbers_;
};

/// Lines from one junction or end to the next.
std::vector<Polyline> noded(const std::vector<Polyline>& lines) {
  std::vector<Figure> figures;
  figures.reserve(lines.size());
  for (const Polyline& line : lines) figures.push_back(Figure::line(line));
  return lines.empty() ? lines : Figure::collection(figures).noded(grid).lines();
}

std::vector<int> count_ends(const std::vector<Polyline>& lines, Junctions& junctions) {
  std::vector<int> degrees(2 * lines.size());
  for (const Polyline& line : lines) {
    ++degrees[junctions(line.front())];
    ++degrees[junctions(line.back())];
  }
  return degrees;
}

/// Extends each loose end to the nearest other line within `width`.
Tally join_loose_ends(std::vector<Polyline>& lines, double width, const Ground& ground) {
  Junctions junctions;
  const std::vector<int> degrees = count_ends(lines, junctions);
  const std::vector<Segment> segments = segments_of(lines);
  const BoxTree tree(segments);
  std::vector<std::size_t> owners;
  for (std::size_t i = 0; i < lines.size(); ++i) owners.resize(owners.size() + lines[i].size() - 1, i);

  Tally joins("km");
  std::vector<Polyline> links;
  std::set<Index> reached;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    // A stub where one line overshoots another is removed later.
    if (ground.length(lines[i]) < width) continue;
    for (const bool is_start : {true, false}) {
      const Point end = is_start ? lines[i].front() : lines[i].back();
      const Point far_end = is_start ? lines[i].back() : lines[i].front();
      if (degrees[junctions(end)] > 1 || reached.count(junctions(end)) > 0) continue;
      const double reach = width * ground.scale(end);
      // The source of a short tributary is near its main stream, and must not be joined to it again.
      const bool is_long = ground.length(lines[i]) > 10 * width;
      const auto gap = [&](int item) {
        const Polyline& other = lines[owners[item]];
        const bool meets = same_point(other.front(), far_end) || same_point(other.back(), far_end);
        return owners[item] == i || (meets && !is_long) ? infinity : segments[item].distance_to(end);
      };
      const int item = tree.least(end, gap, reach).item;
      const bool closes_loop = distance(end, far_end) < reach && is_long;
      if (item < 0 && !closes_loop) continue;
      Point target = item < 0 ? far_end : segments[item].nearest(end);
      if (item >= 0) {
        for (const Point tip : {lines[owners[item]].front(), lines[owners[item]].back()}) {
          if (distance(tip, end) < reach) target = tip;
        }
      }
      reached.insert(junctions(target));
      links.push_back({end, target});
      joins.add(ground.length(links.back()), "at " + ground.describe(end));
    }
  }
  if (!links.empty()) {
    lines.insert(lines.end(), links.begin(), links.end());
    lines = noded(lines);
  }
  return joins;
}

/// Shrinks each line shorter than `width` to a point: stubs, and links between junctions that are almost one.
Tally remove_short_lines(std::vector<Polyline>& lines, double width, double most, const Ground& ground) {
  Junctions junctions;
  const std::vector<int> degrees = count_ends(lines, junctions);
  DisjointSets merged(junctions.points.size());
  std::stable_sort(lines.begin(), lines.end(), [](const Polyline& a, const Polyline& b) {
    return Ground().length(a) < Ground().length(b);
  });
  Tally removed("km");
  std::size_t count = 0;
  for (; count < lines.size(); ++count) {
    const Polyline& line = lines[count];
    const double length = ground.length(line);
    most -= length;
    if (length >= width || most < 0) break;
    const std::size_t first = merged.find(junctions(line.front()));
    const std::size_t last = merged.find(junctions(line.back()));
    merged.join(degrees[first] >= degrees[last] ? first : last,
                degrees[first] >= degrees[last] ? last : first);
    removed.add(length, "at " + ground.describe(line.front()));
  }
  lines.erase(lines.begin(), lines.begin() + count);
  for (Polyline& line : lines) {
    for (Point* end : {&line.front(), &line.back()}) *end = junctions.points[merged.find(junctions(*end))];
  }
  if (count > 0) lines = noded(lines);
  return removed;
}

/// Drops the vertices that cost least length for the short segments that they end, while 99.5% is kept.
Polyline straightened(const Polyline& line, double cell_size, double deepest_cut) {
  const int size = static_cast<int>(line.size());
  std::vector<int> previous(size);
  std::vector<int> next(size);
  std::vector<double> costs(size, infinity);
  std::set<std::pair<double, int>> queue;
  const auto loss = [&](int i) {
    return distance(line[previous[i]], line[i]) + distance(line[i], line[next[i]]) -
           distance(line[previous[i]], line[next[i]]);
  };
  const auto update = [&](int i) {
    if (i == 0 || i == size - 1) return;
    queue.erase({costs[i], i});
    const Segment chord{line[previous[i]], line[next[i]]};
    if (chord.distance_to(line[i]) > deepest_cut || chord.length() == 0) return;
    const double shorter =
        std::min({distance(chord.start, line[i]), distance(line[i], chord.end), cell_size});
    costs[i] = (loss(i) + 1e-6 * shorter) * shorter * shorter;
    queue.insert({costs[i], i});
  };
  for (int i = 0; i < size; ++i) {
    previous[i] = i - 1;
    next[i] = i + 1;
  }
  for (int i = 0; i < size; ++i) update(i);
  double allowance = 0.005 * Ground().length(line);
  while (!queue.empty()) {
    const int i = queue.begin()->second;
    queue.erase(queue.begin());
    // A bend between two long segments costs nothing to keep.
    const double shorter = std::min(distance(line[previous[i]], line[i]), distance(line[i], line[next[i]]));
    if (loss(i) > (shorter < cell_size / 2 ? allowance : std::min(allowance, 1e-4 * shorter))) continue;
    allowance -= loss(i);
    next[previous[i]] = next[i];
    previous[next[i]] = previous[i];
    update(previous[i]);
    update(next[i]);
  }
  Polyline result;
  for (int i = 0; i < size; i = next[i]) result.push_back(line[i]);
  return result;
}

CoarseMesh mesh_network(const std::vector<Polyline>& lines, const Ground& ground, const MeshRequest& request,
                        Messages& messages) {
  Junctions vertices;
  std::vector<Cell> cells;
  std::set<std::uint64_t> edges;
  double true_length = 0;
  double length = 0;
  for (const Polyline& line : lines) {
    true_length += ground.length(line);
    for (const Segment& segment :
         segments_of({straightened(line, request.cell_size, request.cell_size / 10)})) {
      const double own = ground.length(segment);
      length += own;
      int level = request.levels;
      while (level > 0 && !wastes_little(own, request.cell_size, level)) --level;
      double pieces = cells_along(own, request.cell_size, level);
      check_cell_count(cells.size() + pieces, request);
      // Two channels between the same two junctions must not become one cell twice.
      const Index first = vertices(segment.start);
      const Index last = vertices(segment.end);
      if (first == last) continue;
      if (!edges.insert(undirected_edge(first, last)).second) pieces = std::max(pieces, 2.0);
      Index from = first;
      for (int k = 1; k <= pieces; ++k) {
        const Index to = k == pieces ? last : vertices.points.size();
        if (k < pieces) vertices.points.push_back(segment.at(k / pieces));
        cells.push_back({2, {from, to, 0, 0}, 0});
        from = to;
      }
    }
  }
  if (length < (1 - 1e-4) * true_length) {
    messages.note(fmt::format("The mesh straightens the smallest bends, and is {} km long ({:+.2f}%).",
                              amount(length), 100 * (length / true_length - 1)));
  }
  return coarse_mesh(1, std::move(vertices.points), cells);
}

}  // namespace

std::unique_ptr<Geometry> network_geometry(const Map& map, const Source& source, Messages& messages) {
  const Ground ground{map.projection.get()};
  Outlines outlines{1, map.projection, {}, {}};
  std::vector<Polyline> lines;
  double mapped_length = 0;
  for (const Feature& feature : map.features) {
    Region region{feature.name, 0, {}};
    for (const Polyline& line : feature.lines) {
      if (ground.length(line) <= 2 * grid) continue;
      mapped_length += ground.length(line);
      region.outline.push_back(line);
      lines.push_back(line);
    }
    if (!region.outline.empty()) outlines.regions.push_back(std::move(region));
  }
  lines = noded(lines);
  if (lines.empty()) throw InputError(source.name() + ": its lines have no length.");

  const auto note = [&](const std::string& text) { messages.note(source.name() + ": " + text); };
  double length = 0;
  for (const Polyline& line : lines) length += ground.length(line);
  if (mapped_length > 1.001 * length) {
    note(fmt::format("{} km of lines lie on other lines, and count once.", amount(mapped_length - length)));
  }
  const Tally joins = join_loose_ends(lines, source.joined_gap_width, ground);
  if (!joins.empty())
    note(fmt::format("joined {} between lines: {}.", counted(joins.count(), "gap"), joins.details()));
  const Tally stubs = remove_short_lines(lines, source.joined_gap_width, 0.002 * length, ground);
  if (!stubs.empty())
    note(fmt::format("dropped {}: {}.", counted(stubs.count(), "very short line"), stubs.details()));

  Junctions junctions;
  count_ends(lines, junctions);
  DisjointSets pieces(junctions.points.size());
  for (const Polyline& line : lines) pieces.join(junctions(line.front()), junctions(line.back()));
  if (pieces.sets() > 1) {
    note(
        fmt::format("the lines form {} separate networks, and resistance does not cross between them. "
                    "Geometry/Joined gap width joins lines that should meet.",
                    pieces.sets()));
  }
  outlines.whole = lines;
  return outlined_geometry(std::move(outlines),
                           [lines, projection = map.projection](const MeshRequest& request, Messages& notes) {
                             return mesh_network(lines, Ground{projection.get()}, request, notes);
                           });
}

}  // namespace plasmofront::mesh
