// Gmsh's format 2.2, which every mesh tool reads, with a section of our own that they skip.

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <fstream>
#include <set>

#include "mesh/mesh_file.h"
#include "plasmofront/errors.h"

namespace plasmofront {
namespace {

/// Cells do not follow the borders of regions, so their groups alone would give ragged ones.
std::string our_section(const Geometry& geometry) {
  std::string text =
      fmt::format("$Plasmofront\nformat_version {}\nlength_unit km\n", mesh::mesh_format_version);
  if (const auto* projection = dynamic_cast<const mesh::Stereographic*>(geometry.projection())) {
    text += fmt::format("centre {} {}\ncrs {}\n", projection->centre().x, projection->centre().y,
                        projection->wkt());
  }
  for (const Region& region : geometry.regions()) {
    text += fmt::format("region {} {} \"{}\"\n", region.size, region.outline.size(), region.name);
    for (const Polyline& line : region.outline) {
      text += std::to_string(line.size());
      for (const Point point : line) text += fmt::format(" {:.10g} {:.10g}", point.x, point.y);
      text += '\n';
    }
  }
  return text + "$EndPlasmofront\n";
}

std::string msh_text(const Geometry& geometry, const CoarseMesh& coarse) {
  std::string elements;
  std::set<int> used;
  std::size_t number = 0;
  for (const mesh::Cell& cell : mesh::cells_of(coarse)) {
    Point centre;
    std::string nodes;
    for (int k = 0; k < cell.size; ++k) {
      centre = centre + (1.0 / cell.size) * coarse.vertices[cell[k]];
      nodes += fmt::format(" {}", cell[k] + 1);
    }
    const int tag = geometry.region_at(centre) + 1;
    used.insert(tag);
    elements += fmt::format("{} {} 2 {} {}{}\n", ++number, cell.size - 1, tag, tag, nodes);
  }

  std::string text = fmt::format("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n{}\n", used.size());
  for (const int tag : used) {
    text += fmt::format("{} {} \"{}\"\n", coarse.dimension, tag, geometry.regions()[tag - 1].name);
  }
  text += fmt::format("$EndPhysicalNames\n$Nodes\n{}\n", coarse.vertices.size());
  for (std::size_t i = 0; i < coarse.vertices.size(); ++i) {
    text += fmt::format("{} {} {} 0\n", i + 1, coarse.vertices[i].x, coarse.vertices[i].y);
  }
  return text + fmt::format("$EndNodes\n$Elements\n{}\n{}$EndElements\n", number, elements) +
         our_section(geometry);
}

}  // namespace

void write_mesh(const Geometry& geometry, const CoarseMesh& mesh, const std::filesystem::path& file) {
  std::error_code error;
  if (std::filesystem::exists(file, error) && !std::filesystem::is_regular_file(file, error)) {
    throw InputError(file.string() + " is not a file. Give the name of the .msh file to write.");
  }
  const std::filesystem::path partial = fmt::format("{}.{}.partial", file.string(), getpid());
  const std::string text = msh_text(geometry, mesh);
  std::ofstream stream(partial, std::ios::binary);
  if (!stream) throw InputError(fmt::format("Cannot write {}: {}.", file.string(), std::strerror(errno)));
  stream << text;
  stream.close();
  if (stream) std::filesystem::rename(partial, file, error);
  if (!stream || error) {
    const std::string reason = stream ? error.message() : std::strerror(errno);
    std::filesystem::remove(partial, error);
    throw RunError(fmt::format("Cannot write {}: {}.", file.string(), reason));
  }
}

}  // namespace plasmofront
