// Every kind of geometry is known by its outlines. They differ only in how they are meshed.
#pragma once

#include <functional>

#include "mesh/stereographic.h"

namespace plasmofront::mesh {

struct Outlines {
  int dimension = 2;
  std::shared_ptr<const Stereographic> projection;
  /// Rings with the domain on their left or, in 1D, lines.
  std::vector<Polyline> whole;
  /// With their outlines in full detail. A size of zero is worked out from the outline.
  std::vector<Region> regions;
};

using Mesher = std::function<CoarseMesh(const MeshRequest&, Messages&)>;

std::unique_ptr<Geometry> outlined_geometry(Outlines outlines, Mesher mesher);

/// An interval or a rectangle.
std::unique_ptr<Geometry> box_geometry(int dimension, const Box& box);

/// The outlines of a mesh. Regions without a cell are left out.
Outlines outlines_of(const CoarseMesh& mesh, const std::vector<int>& cell_regions,
                     const std::vector<std::string>& region_names);

/// The region of a geometry that has no others.
constexpr const char* whole_domain_name = "domain";

}  // namespace plasmofront::mesh
