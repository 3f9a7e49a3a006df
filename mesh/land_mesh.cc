#include "mesh/land_mesh.h"

#include <fmt/core.h>

#include "mesh/geos.h"
#include "mesh/interior.h"
#include "mesh/tally.h"
#include "plasmofront/errors.h"

namespace plasmofront::mesh {
namespace {

struct Selection {
  std::vector<Polygon> land;
  Tally islands;
  Tally lakes;
};

/// Leaves out the islands and lakes that are too small for cells of their own and hold no place to keep.
Selection select_land(const std::vector<Polygon>& land, const Ground& ground, double tolerance,
                      const std::vector<Point>& keep) {
  double largest = 0;
  for (const Polygon& polygon : land) largest = std::max(largest, ground.area(polygon));
  const auto is_near_keep = [&](const Polyline& ring, double margin) {
    const Box box = widened(box_of(ring), margin);
    return std::any_of(keep.begin(), keep.end(), [&](Point point) {
      return overlap(box, {point, point}) &&
             (encloses(ring, point) || distance(Shape(2, {ring}).nearest_on_outline(point), point) < margin);
    });
  };
  Selection selection;
  std::vector<Point> shore_points;
  for (const Polygon& polygon : land) {
    const double area = ground.area(polygon);
    const bool is_small = area < std::pow(8 * tolerance, 2) || area < tolerance * ground.length(polygon[0]);
    if (is_small && area < largest && !is_near_keep(polygon[0], 0.2)) {
      selection.islands.add(area, "at " + ground.describe(polygon[0][0]));
    } else {
      selection.land.push_back(polygon);
      shore_points.push_back(polygon[0][0]);
    }
  }
  for (Polygon& polygon : selection.land) {
    const auto is_filled = [&](const Polyline& lake) {
      const auto holds = [&](Point point) { return encloses(lake, point); };
      if (diagonal(box_of(lake)) > 5 * tolerance ||
          std::any_of(shore_points.begin(), shore_points.end(), holds)) {
        return false;
      }
      selection.lakes.add(-ground.area(lake), "at " + ground.describe(lake[0]));
      return true;
    };
    polygon.erase(std::remove_if(polygon.begin() + 1, polygon.end(), is_filled), polygon.end());
  }
  return selection;
}

/// Removes, quickly, the detail that is far below the tolerance.
std::vector<Polygon> without_fine_detail(const std::vector<Polygon>& land, double tolerance) {
  std::vector<Figure> parts;
  parts.reserve(land.size());
  for (const Polygon& polygon : land) parts.push_back(Figure::polygon(polygon));
  return Figure::collection(parts).simplified(tolerance / 20).polygons();
}

/// Cuts each edge into pieces of about the local size.
Polyline divided(const Polyline& ring, const Interior& interior) {
  Polyline result{ring[0]};
  for (const Segment& edge : segments_of({ring})) {
    std::vector<double> shares{0};
    constexpr double step = 0.125;
    const double length = edge.length();
    while (shares.back() < 1)
      shares.push_back(shares.back() + step * interior.size(edge.at(shares.back())) / length);
    const std::size_t last = shares.size() - 1;
    const double steps = last - (shares[last] - 1) / (shares[last] - shares[last - 1]);
    const double pieces = std::ceil(steps * step / 1.02);
    for (int k = 1; k < pieces; ++k) {
      const double position = steps * k / pieces;
      const auto i = static_cast<std::size_t>(position);
      result.push_back(edge.at(shares[i] + (position - i) * (shares[i + 1] - shares[i])));
    }
    result.push_back(edge.end);
  }
  return result;
}

MixedMesh mesh_outline(std::vector<Polygon> land, const Ground& ground, const MeshRequest& request) {
  const Interior interior(land, ground, request);
  for (Polygon& polygon : land) {
    for (Polyline& ring : polygon) ring = divided(ring, interior);
  }
  return split_into_quadrilaterals(fill_with_cells(land, interior));
}

double area_of(const MixedMesh& mesh, const Ground& ground) {
  double area = 0;
  for (const Cell& cell : mesh.cells) {
    const auto at = [&](int corner) { return mesh.vertices[cell[corner]]; };
    area += ground.area(Polyline{at(0), at(1), at(2), at(3)});
  }
  return area;
}

void report(const Selection& selection, double tolerance, double meshed, double area, Messages& messages) {
  if (!selection.islands.empty()) {
    messages.note(fmt::format("The mesh leaves out {} smaller than a cell, with no site or introduction: {}.",
                              counted(selection.islands.count(), "island"), selection.islands.details()));
  }
  if (!selection.lakes.empty()) {
    messages.note(fmt::format("The mesh fills {} smaller than a cell: {}.",
                              counted(selection.lakes.count(), "lake"), selection.lakes.details()));
  }
  if (std::abs(meshed - area) > 1e-5 * area) {
    messages.note(
        fmt::format("The mesh follows the outline to about {:.2g} km, and covers {} km² ({:+.2f}%).",
                    tolerance, amount(meshed), 100 * (meshed / area - 1)));
  }
}

}  // namespace

CoarseMesh mesh_land(const std::vector<Polygon>& land, const Ground& ground, const MeshRequest& request,
                     Messages& messages) {
  const std::vector<Polyline> rings = rings_of(land);
  const double area = ground.area(rings);
  double coast = 0;
  for (const Polyline& ring : rings) coast += ground.length(ring);

  // The tolerance shrinks until the area is kept, with most of 1% left for the bridged water.
  constexpr double area_allowance = 0.003;
  double tolerance = std::min(request.cell_size / 12, 0.15 * area / coast);
  std::string failure = "Its area could not be kept.";
  int failures = 0;
  for (int attempt = 0; attempt < 14 && failures < 3; ++attempt, tolerance *= 0.7) {
    const Selection selection = select_land(land, ground, tolerance, request.keep);
    if (selection.islands.total() + selection.lakes.total() > area_allowance * area) continue;
    const std::vector<Polygon> outline =
        simplify_coast(without_fine_detail(selection.land, tolerance), tolerance, request.keep);
    if (std::abs(ground.area(rings_of(outline)) - area) > area_allowance * area) continue;
    try {
      const MixedMesh rough = mesh_outline(outline, ground, request);
      MixedMesh mesh;
      for (const double slack : {1.0, 0.3, 1e-3}) {
        mesh = rough;
        smooth(mesh, ground, request, slack * tolerance);
        if (std::abs(area_of(mesh, ground) - area) <= area_allowance * area) break;
      }
      report(selection, tolerance, area_of(mesh, ground), area, messages);
      return coarse_mesh(2, std::move(mesh.vertices), mesh.cells);
    } catch (const RunError& error) {
      // Another tolerance gives Gmsh another outline.
      failure = error.what();
      failures += failure.find("did not finish") == std::string::npos ? 1 : 3;
    }
  }
  throw RunError("The map could not be meshed. " + failure +
                 " Try another Geometry/Bridged water width or Discretization/Cell size.");
}

}  // namespace plasmofront::mesh
