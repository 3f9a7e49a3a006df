// From a mesh file to a geometry.

#include "mesh/mesh_file.h"

#include <fmt/core.h>

#include "input/files.h"
#include "mesh/disjoint_sets.h"
#include "mesh/limits.h"
#include "mesh/local_gdal.h"
#include "mesh/region_choice.h"
#include "mesh/tally.h"
#include "plasmofront/errors.h"

namespace plasmofront::mesh {
namespace {

/// The format is told from the content, whatever the file is called.
StoredMesh read_stored(const Source& source, Messages& messages) {
  constexpr std::uintmax_t megabytes = most_file_bytes / 1'000'000;
  std::string content = read_bytes(source.file, megabytes);
  const std::string_view start = std::string_view(content).substr(0, 12);
  const bool has_old_line_ends = content.find('\n') == std::string::npos;
  if (start.find('\0') != std::string_view::npos || has_old_line_ends) {
    content = read_text(source.file, megabytes, messages);
  }
  std::string_view bytes = content;
  bytes.remove_prefix(std::min(bytes.find_first_not_of("\xEF\xBB\xBF \t\r\n"), bytes.size()));
  const std::string_view head = bytes.substr(0, 4096);
  if (head.substr(0, 1) == "$" && head.find("$MeshFormat") != std::string_view::npos) {
    return read_msh(bytes, source);
  }
  if (head.substr(0, 5) == "# vtk") return mesh_of_grids({read_legacy_vtk(bytes, source)}, source, messages);
  if (head.find("<VTKFile") != std::string_view::npos) {
    return mesh_of_grids(read_vtu(bytes, source), source, messages);
  }
  throw InputError(source.name() +
                   " is not a Gmsh mesh (format 2.2 or 4.1) or a VTK or VTU file. For a GIS file, set "
                   "Geometry/Type = map. A .geo script must be meshed with Gmsh first.");
}

/// Keeps the cells of the highest dimension, in the regions that are asked for.
void choose_cells(StoredMesh& stored, const Source& source) {
  std::vector<Cell>& cells = stored.cells;
  const auto remove = [&](const auto& unwanted) {
    cells.erase(std::remove_if(cells.begin(), cells.end(), unwanted), cells.end());
  };
  if (std::any_of(cells.begin(), cells.end(), [](const Cell& cell) { return cell.size > 2; })) {
    remove([](const Cell& cell) { return cell.size == 2; });
  }
  std::vector<std::string> names(stored.region_names.size());
  for (const Cell& cell : cells) names[cell.region] = stored.region_names[cell.region];
  const std::vector<bool> chosen = chosen_features(names, {}, source);
  remove([&](const Cell& cell) { return !chosen[cell.region]; });
  if (cells.empty()) throw InputError(source.name() + " has no lines, triangles or quadrilaterals.");
}

/// Brings the vertices into the plane in km, and returns the projection if there is one.
std::shared_ptr<const Stereographic> to_plane(std::vector<Point>& vertices, const StoredMesh& stored,
                                              const Source& source, Messages& messages) {
  if (stored.projection_centre) {
    if (!source.crs.empty() || (source.length_unit != 0 && source.length_unit != 1)) {
      messages.warn(source.name() + " records its own CRS, so Geometry/CRS and Length unit are not used.");
    }
    return std::make_shared<const Stereographic>(*stored.projection_centre);
  }
  if (!source.crs.empty()) {
    Crs(source.crs, source).to_lon_lat(vertices);
    auto projection = Stereographic::around(vertices, source.name());
    projection->to_plane(vertices);
    return projection;
  }
  const Box box = box_of(vertices);
  if (source.length_unit == 0 && !stored.is_ours) {
    const std::string text =
        fmt::format("{} does not say its unit. It reaches from ({:.7g}, {:.7g}) to ({:.7g}, {:.7g})",
                    source.name(), box.lower.x, box.lower.y, box.upper.x, box.upper.y);
    const std::string cure = "Set Geometry/Length unit, or Geometry/CRS for map coordinates.";
    constexpr double half_the_equator = 20'000;
    if (std::max(norm(box.lower), norm(box.upper)) > half_the_equator) {
      throw InputError(text + ", which is too far for km. " + cure);
    }
    messages.warn(text + ", which is taken to be km. " + cure);
  }
  if (source.length_unit > 0) {
    for (Point& vertex : vertices) vertex = source.length_unit * vertex;
  }
  const Box km = box_of(vertices);
  if (std::max(norm(km.lower), norm(km.upper)) > 1e7 || diagonal(km) < 1e-6) {
    throw InputError(
        fmt::format("{} is {:.3g} km across, {:.3g} km from the origin. Check Geometry/Length unit.",
                    source.name(), diagonal(km), norm(km.lower)));
  }
  return nullptr;
}

/// A CRS may mirror the mesh, and may bend a very large cell out of shape.
void restore_orientation(MixedMesh& mesh, const Ground& ground, const Source& source) {
  const auto at = [&](int corner) { return mesh.vertices[mesh.cells[0][corner]]; };
  const bool is_mirrored = cross(at(2) - at(0), at(3) - at(1)) < 0;
  for (Cell& cell : mesh.cells) {
    if (is_mirrored) std::swap(cell.corners[1], cell.corners[3]);
    if (is_convex(cell, mesh.vertices, 0)) continue;
    throw InputError(
        fmt::format("{}: the cell at {} is too large or too flat to project. Refine it, or check the CRS.",
                    source.name(), ground.describe(mesh.vertices[cell[0]])));
  }
}

}  // namespace

void StoredMesh::add_vertex(double x, double y, double z) {
  vertices.push_back({x, y});
  lowest_z = std::min(lowest_z, z);
  highest_z = std::max(highest_z, z);
}

void StoredMesh::add_cell(int corners, int order, const std::vector<Index>& nodes, int region) {
  Cell& cell = cells.emplace_back(Cell{corners, {}, region});
  std::copy_n(nodes.begin(), corners, cell.corners.begin());
  has_higher_order = has_higher_order || order > 2;
  for (int k = 0; order == 2 && k < (corners == 2 ? 1 : corners); ++k) {
    middles[undirected_edge(cell[k], cell[k + 1])] = nodes[corners + k];
  }
}

int StoredMesh::region(const std::string& name) {
  const auto [entry, is_new] = region_numbers_.emplace(name, region_names.size());
  if (is_new) region_names.push_back(name);
  return entry->second;
}

std::unique_ptr<Geometry> mesh_file_geometry(const Source& source, Messages& messages) {
  StoredMesh stored = read_stored(source, messages);
  choose_cells(stored, source);
  const int dimension = stored.cells[0].size == 2 ? 1 : 2;
  const double relief = stored.highest_z - stored.lowest_z;
  if (relief > 1e-9 * diagonal(box_of(stored.vertices))) {
    messages.warn(fmt::format("{} is not flat: z varies by {:.4g}. It is used as seen from above.",
                              source.name(), relief));
  }
  if (stored.has_higher_order)
    messages.note(source.name() + ": cells above second order are taken as straight.");

  MixedMesh mesh = repaired(stored, source, messages);
  const auto projection = to_plane(mesh.vertices, stored, source, messages);
  if (dimension == 2) restore_orientation(mesh, Ground{projection.get()}, source);

  DisjointSets pieces(mesh.vertices.size());
  std::vector<int> regions;
  for (Cell& cell : mesh.cells) {
    for (int k = 1; k < cell.size; ++k) pieces.join(cell[0], cell[k]);
    regions.push_back(cell.region);
    const Point along = mesh.vertices[cell[1]] - mesh.vertices[cell[0]];
    if (dimension == 1 && along.y == 0 && along.x < 0) std::swap(cell.corners[0], cell.corners[1]);
  }
  if (pieces.sets() > 1) {
    messages.note(fmt::format("{} has {} separate pieces. Resistance does not cross between them.",
                              source.name(), pieces.sets()));
  }

  CoarseMesh coarse = coarse_mesh(dimension, std::move(mesh.vertices), mesh.cells);
  Outlines outlines = outlines_of(coarse, regions, stored.region_names);
  outlines.projection = projection;
  const bool is_as_written = projection ? stored.projection_centre.has_value() : source.length_unit == 0;
  if (!stored.regions.empty() && source.regions.empty() && is_as_written) outlines.regions = stored.regions;
  return outlined_geometry(std::move(outlines),
                           [coarse = std::move(coarse)](const MeshRequest&, Messages&) { return coarse; });
}

}  // namespace plasmofront::mesh
