// From the parameters to a geometry.

#include <fmt/core.h>

#include <map>

#include "input/names.h"
#include "mesh/limits.h"
#include "mesh/sources.h"
#include "plasmofront/errors.h"

namespace plasmofront {
namespace {

Box read_corners(const Parameters& parameters, int dimension) {
  const auto corner = [&](const std::string& path) {
    const std::vector<double> values = parameters.numbers(path);
    // One number serves for both coordinates, so that the defaults suit a rectangle too.
    if (values.empty() || static_cast<int>(values.size()) > dimension) {
      throw InputError(parameters.origin(path) +
                       (dimension == 1 ? ": an interval needs one number. For 'x, y', set Type = rectangle."
                                       : ": a rectangle needs two numbers, 'x, y'."));
    }
    if (!(std::abs(values[0]) <= 1e7 && std::abs(values.back()) <= 1e7)) {
      throw InputError(parameters.origin(path) + ": the corner must lie within 1e7 km of the origin.");
    }
    return Point{values[0], dimension == 2 ? values.back() : 0};
  };
  const Box box{corner("Geometry/Lower corner"), corner("Geometry/Upper corner")};
  constexpr double thinnest = 1e-6;
  if (box.upper.x - box.lower.x < thinnest || (dimension == 2 && box.upper.y - box.lower.y < thinnest)) {
    throw InputError(fmt::format("{}: '{}' must be greater than the lower corner, '{}', in every coordinate.",
                                 parameters.origin("Geometry/Upper corner"),
                                 parameters.text("Geometry/Upper corner"),
                                 parameters.text("Geometry/Lower corner")));
  }
  return box;
}

mesh::Source read_source(const Parameters& parameters, const std::string& type) {
  const auto given = [&](const std::string& path) {
    return parameters.is_automatic(path) ? "" : parameters.text(path);
  };
  mesh::Source source;
  source.file = parameters.file("Geometry/File");
  if (source.file.empty()) {
    throw InputError(
        fmt::format("{}: a {} needs a file. Set Geometry/File.", parameters.origin("Geometry/Type"), type));
  }
  std::error_code error;
  const std::uintmax_t bytes = std::filesystem::file_size(source.file, error);
  if (error) throw InputError(source.file.string() + " is not a file that can be read.");
  if (bytes == 0) throw InputError(source.file.string() + " is empty.");
  if (bytes > mesh::most_file_bytes) {
    throw InputError(fmt::format("{} has {} MB, and the limit is {} MB. Use a smaller or coarser file.",
                                 source.name(), bytes / 1'000'000, mesh::most_file_bytes / 1'000'000));
  }
  const std::string extension = fold_name(source.file.extension().string());
  const bool is_mesh = extension == ".msh" || extension == ".vtk" || extension == ".vtu";
  if (is_mesh && type == "map") {
    throw InputError(source.name() + " is a mesh, not a map. Set Geometry/Type = mesh.");
  }
  source.layer = given("Geometry/Layer");
  source.name_field = given("Geometry/Name field");
  source.regions = parameters.text("Geometry/Regions");
  source.crs = given("Geometry/CRS");
  const std::map<std::string, double> units{{"automatic", 0}, {"km", 1},    {"m", 1e-3},
                                            {"cm", 1e-5},     {"mm", 1e-6}, {"mile", 1.609344},
                                            {"ft", 3.048e-4}};
  source.length_unit =
      units.at(parameters.choice("Geometry/Length unit", {"automatic", "km", "m", "cm", "mm", "mile", "ft"}));
  if (source.length_unit > 0 && (type == "map" || !source.crs.empty())) {
    throw InputError(parameters.origin("Geometry/Length unit") +
                     ": it is for a mesh without a CRS, since a CRS has its own unit. Remove one of them.");
  }
  source.bridged_water_width = parameters.number("Geometry/Bridged water width", {0, 1000});
  source.joined_gap_width = parameters.number("Geometry/Joined gap width", {0, 1000});
  return source;
}

}  // namespace

void declare_geometry_parameters(Parameters& parameters) {
  parameters.declare(
      "Geometry",
      {{"Type", "interval", "",
        "`interval`, `rectangle`, `map` (polygons or lines from a GIS file) or `mesh` (Gmsh or VTK)."},
       {"Lower corner", "-1000", "km", "The left end of an interval, or `x, y` for a rectangle."},
       {"Upper corner", "1000", "km", "The right end of an interval, or `x, y` for a rectangle."},
       {"File", "", "",
        "A map (GeoJSON, TopoJSON, Shapefile, GeoPackage, KML or KMZ; also zipped) or a mesh (.msh, .vtk or "
        ".vtu)."},
       {"Layer", "automatic", "", "The layer to read, if the map has several."},
       {"Name field", "automatic", "",
        "The attribute that names a map's regions, or the cell array that numbers those of a VTK mesh. "
        "Features with the same name form one region."},
       {"Regions", "", "",
        "The regions to simulate: names or `attribute=value`, separated by commas or semicolons. Empty for "
        "all."},
       {"CRS", "automatic", "",
        "The file's coordinate reference system, such as `EPSG:32628`, in place of what the file declares."},
       {"Length unit", "automatic", "",
        "The unit of a mesh without a CRS: `km`, `m`, `cm`, `mm`, `mile` or `ft`."},
       {"Bridged water width", "5", "km", "Narrower water, and gaps between regions, count as land."},
       {"Joined gap width", "2", "km", "On a map of lines, an end this near to another line joins it."}});
}

std::unique_ptr<Geometry> load_geometry(const Parameters& parameters, Messages& messages) {
  const std::string type = parameters.choice("Geometry/Type", {"interval", "rectangle", "map", "mesh"});
  if (type == "interval" || type == "rectangle") {
    if (!parameters.text("Geometry/File").empty()) {
      const std::string text =
          fmt::format("{}: the file is not used, as the Type is {}. Set Type = map or mesh.",
                      parameters.origin("Geometry/File"), type);
      if (!parameters.was_set("Geometry/Type")) throw InputError(text);
      messages.warn(text);
    }
    const int dimension = type == "interval" ? 1 : 2;
    return mesh::box_geometry(dimension, read_corners(parameters, dimension));
  }
  const mesh::Source source = read_source(parameters, type);
  if (type == "mesh") return mesh::mesh_file_geometry(source, messages);
  const mesh::Map map = mesh::read_map(source, messages);
  return map.dimension == 2 ? mesh::land_geometry(map, source, messages)
                            : mesh::network_geometry(map, source, messages);
}

}  // namespace plasmofront
