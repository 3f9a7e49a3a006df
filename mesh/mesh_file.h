// A mesh as its file holds it, and the readers of each format.
#pragma once

#include <optional>
#include <string_view>

#include "mesh/land_mesh.h"
#include "mesh/sources.h"

namespace plasmofront::mesh {

/// Of the section that write_mesh() adds to a Gmsh file.
constexpr int mesh_format_version = 1;

struct StoredMesh {
  std::vector<Point> vertices;
  double lowest_z = infinity;
  double highest_z = -infinity;
  /// Of any dimension and orientation. A cell in several groups comes once for each.
  std::vector<Cell> cells;
  std::vector<std::string> region_names;
  /// For second-order cells: the vertex in the middle of each undirected edge.
  std::unordered_map<std::uint64_t, Index> middles;
  bool has_higher_order = false;

  /// What write_mesh() adds: lengths are in km, and regions have their true outlines.
  bool is_ours = false;
  std::optional<Point> projection_centre;
  std::vector<Region> regions;

  void add_vertex(double x, double y, double z);
  /// The nodes are the corners, and then for the second order the middles of the edges.
  void add_cell(int corners, int order, const std::vector<Index>& nodes, int region);
  /// The number of the region with this name, which is added if it is new.
  int region(const std::string& name);

 private:
  std::unordered_map<std::string, int> region_numbers_;
};

StoredMesh read_msh(std::string_view bytes, const Source& source);

/// Conforming lines or convex quadrilaterals, anticlockwise, with no spare vertex or cell. What cannot be
/// repaired is an InputError. The vertices are still in the file's coordinates.
MixedMesh repaired(const StoredMesh& stored, const Source& source, Messages& messages);

/// An unstructured grid, from either of VTK's formats.
struct VtkGrid {
  std::vector<double> points;
  std::vector<double> connectivity;
  /// Where each cell's nodes end.
  std::vector<double> ends;
  std::vector<double> types;
  /// Those with one component.
  std::vector<std::pair<std::string, std::vector<double>>> cell_arrays;
};

VtkGrid read_legacy_vtk(std::string_view bytes, const Source& source);
/// One grid for each piece.
std::vector<VtkGrid> read_vtu(std::string_view bytes, const Source& source);
StoredMesh mesh_of_grids(const std::vector<VtkGrid>& grids, const Source& source, Messages& messages);

}  // namespace plasmofront::mesh
