// Loading a geometry as a user would, and measuring its mesh.
#pragma once

#include <gmock/gmock.h>

#include "mesh/shape.h"
#include "support/support.h"

namespace plasmofront::test {

struct Loaded {
  std::unique_ptr<Geometry> geometry;
  Messages messages;

  const Geometry* operator->() const { return geometry.get(); }
  /// Checks that the mesh is fit for the solver. `keep` holds longitudes and latitudes.
  CoarseMesh mesh(double cell_size, std::vector<Point> keep = {});
  /// All notes and warnings.
  std::string told() const;
  std::vector<std::string> names() const;
  Point plane(double lon, double lat) const;
  std::string region_at(double lon, double lat) const;
  /// km or km² on the ground.
  double size_of(const CoarseMesh& mesh) const;
};

/// Each setting is "Name=value" in the subsection Geometry.
Loaded load(const std::vector<std::string>& settings);
Loaded load_map(const std::filesystem::path& file, std::vector<std::string> settings = {});
Loaded load_mesh(const std::filesystem::path& file, std::vector<std::string> settings = {});

/// The message of the InputError that `action` throws.
std::string refusal(const std::function<void()>& action);

std::filesystem::path shipped_map(const std::string& name);
std::size_t count_pieces(const CoarseMesh& mesh);
/// Zero inside.
double distance_outside(const CoarseMesh& mesh, Point point);

}  // namespace plasmofront::test
