// From land to a coarse mesh: simplify the coast, fill it with triangles and quadrilaterals, split these into
// quadrilaterals, and move the vertices so that no cell is thinner than it must be.
#pragma once

#include "mesh/edges.h"
#include "mesh/stereographic.h"

namespace plasmofront::mesh {

class Interior;

CoarseMesh mesh_land(const std::vector<Polygon>& land, const Ground& ground, const MeshRequest& request,
                     Messages& messages);

/// The same land with few and long edges, within about `tolerance` km of the coast. No rings come to touch or
/// cross, and the `keep` points stay on land or at its very edge.
std::vector<Polygon> simplify_coast(const std::vector<Polygon>& land, double tolerance,
                                    const std::vector<Point>& keep);

struct MixedMesh {
  std::vector<Point> vertices;
  /// Anticlockwise and convex.
  std::vector<Cell> cells;
};

/// Gmsh's triangles and quadrilaterals, on exactly the given boundary vertices.
MixedMesh fill_with_cells(const std::vector<Polygon>& land, const Interior& interior);

/// Splits each cell at the middles of its edges, into a quadrilateral for each corner. `curved` may give, by
/// undirected edge, a middle that is off the straight line.
MixedMesh split_into_quadrilaterals(const MixedMesh& mesh,
                                    const std::unordered_map<std::uint64_t, Point>& curved = {});

/// Whether every corner turns left by an angle whose sine is above `least_sine`.
bool is_convex(const Cell& cell, const std::vector<Point>& vertices, double least_sine);

/// Moves the vertices of quadrilaterals, and those on the coast by at most `slack` km across it.
void smooth(MixedMesh& mesh, const Ground& ground, const MeshRequest& request, double slack);

}  // namespace plasmofront::mesh
