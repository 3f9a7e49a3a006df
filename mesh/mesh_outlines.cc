// The outlines of a mesh and of its regions.

#include <map>

#include "mesh/edges.h"
#include "mesh/outlined_geometry.h"
#include "plasmofront/errors.h"

namespace plasmofront {
namespace mesh {
namespace {

using DirectedEdges = std::multimap<Index, Index>;

/// Joins the edges end to start. Those round an area close into rings.
std::vector<Polyline> chained(DirectedEdges edges, const std::vector<Point>& vertices) {
  std::vector<Polyline> lines;
  while (!edges.empty()) {
    auto edge = edges.begin();
    const Index first = edge->first;
    Polyline& line = lines.emplace_back(1, vertices[first]);
    while (edge != edges.end()) {
      const Index next = edge->second;
      line.push_back(vertices[next]);
      edges.erase(edge);
      edge = next == first ? edges.end() : edges.find(next);
    }
  }
  return lines;
}

}  // namespace

Outlines outlines_of(const CoarseMesh& mesh, const std::vector<int>& cell_regions,
                     const std::vector<std::string>& region_names) {
  const std::vector<Cell> cells = cells_of(mesh);
  const Edges edges(cells);
  DirectedEdges whole;
  std::vector<DirectedEdges> borders(region_names.size());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    for (int k = 0; k < (mesh.dimension == 1 ? 1 : 4); ++k) {
      const int other = mesh.dimension == 1 ? -1 : edges.neighbour(cells[i], k);
      if (other < 0) whole.emplace(cells[i][k], cells[i][k + 1]);
      if (other < 0 || cell_regions[other] != cell_regions[i]) {
        borders.at(cell_regions[i]).emplace(cells[i][k], cells[i][k + 1]);
      }
    }
  }
  Outlines outlines;
  outlines.dimension = mesh.dimension;
  outlines.whole = chained(std::move(whole), mesh.vertices);
  for (std::size_t region = 0; region < borders.size(); ++region) {
    if (borders[region].empty()) continue;
    outlines.regions.push_back({region_names[region], 0, chained(std::move(borders[region]), mesh.vertices)});
  }
  return outlines;
}

}  // namespace mesh

std::unique_ptr<Geometry> geometry_of_mesh(CoarseMesh mesh, const std::vector<int>& cell_regions,
                                           const std::vector<std::string>& region_names) {
  if (mesh.cells.empty()) throw InputError("The mesh has no cells.");
  if (!cell_regions.empty() && cell_regions.size() != mesh.cells.size()) {
    throw InputError("The mesh needs one region for each cell, or none at all.");
  }
  mesh::Outlines outlines =
      cell_regions.empty() || region_names.empty()
          ? mesh::outlines_of(mesh, std::vector<int>(mesh.cells.size()), {mesh::whole_domain_name})
          : mesh::outlines_of(mesh, cell_regions, region_names);
  return mesh::outlined_geometry(std::move(outlines),
                                 [mesh = std::move(mesh)](const MeshRequest&, Messages&) { return mesh; });
}

}  // namespace plasmofront
