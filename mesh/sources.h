// The geometries that come from files.
#pragma once

#include "mesh/outlined_geometry.h"

namespace plasmofront::mesh {

/// A file and what the parameters say about it. An empty text was not given.
struct Source {
  std::filesystem::path file;
  std::string layer;
  std::string name_field;
  std::string regions;
  std::string crs;
  /// In km; zero if it was not given.
  double length_unit = 0;
  double bridged_water_width = 0;
  double joined_gap_width = 0;

  /// To start a message with.
  std::string name() const { return file.filename().string(); }
};

/// A named part of a map: polygons, or else lines.
struct Feature {
  std::string name;
  std::vector<Polygon> polygons;
  std::vector<Polyline> lines;
};

/// The chosen regions of a GIS file in the plane, one feature for each name.
struct Map {
  int dimension = 2;
  std::shared_ptr<const Stereographic> projection;
  std::vector<Feature> features;
};

Map read_map(const Source& source, Messages& messages);
std::unique_ptr<Geometry> land_geometry(const Map& map, const Source& source, Messages& messages);
std::unique_ptr<Geometry> network_geometry(const Map& map, const Source& source, Messages& messages);
std::unique_ptr<Geometry> mesh_file_geometry(const Source& source, Messages& messages);

}  // namespace plasmofront::mesh
