// VTK's legacy format, as text and binary, and the meaning of VTK's cells.

#include <fmt/core.h>

#include <cctype>
#include <map>

#include "input/names.h"
#include "input/text.h"
#include "mesh/gis_file.h"
#include "mesh/limits.h"
#include "mesh/mesh_file.h"
#include "mesh/scanner.h"
#include "plasmofront/errors.h"

namespace plasmofront::mesh {
namespace {

enum VtkType { vertex = 1, poly_vertex = 2, poly_line = 4, triangle_strip = 6, polygon = 7, pixel = 8 };

std::string lower(std::string_view word) {
  std::string text = clean_name(std::string(word.substr(0, 64)));
  for (char& letter : text) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return text;
}

class LegacyReader {
 public:
  LegacyReader(std::string_view bytes, const Source& source)
      : in_(bytes, source.name()), file_(source.name()) {}

  VtkGrid read() {
    in_.word();
    in_.line();
    in_.line();
    if (lower(in_.word()) == "binary") in_.set_binary(true);
    in_.word();
    const std::string kind = lower(in_.word());
    if (kind != "unstructured_grid" && kind != "polydata") {
      throw InputError(
          fmt::format("{} holds a VTK {}. Save it as an unstructured grid.", file_, in_quotes(kind)));
    }
    while (!in_.next_word().empty()) read_section(lower(in_.word()));
    return std::move(grid_);
  }

 private:
  std::size_t count(const char* things, std::size_t limit = most_mesh_vertices) {
    return in_.count(in_.text_number(), limit, things);
  }

  NumberType type_named(const std::string& name) const {
    const std::map<std::string, std::size_t> sizes{{"char", 1},  {"short", 2},  {"int", 4},       {"long", 8},
                                                   {"float", 4}, {"double", 8}, {"vtkidtype", 4}, {"int8", 1},
                                                   {"int16", 2}, {"int32", 4},  {"int64", 8}};
    std::string base = name;
    bool is_unsigned = false;
    for (const std::string prefix : {"vtktype", "signed_", "unsigned_", "u"}) {
      if (base.rfind(prefix, 0) != 0) continue;
      base.erase(0, prefix.size());
      is_unsigned = prefix[0] == 'u';
    }
    const auto size = sizes.find(base);
    if (size == sizes.end()) {
      throw InputError(fmt::format("{} has an array of type {}. Save it with numbers only, or as .vtu.",
                                   file_, in_quotes(name)));
    }
    if (base == "float" || base == "double") return {NumberType::real, size->second};
    return {is_unsigned ? NumberType::unsigned_integer : NumberType::signed_integer, size->second};
  }

  /// They start on the next line.
  std::vector<double> values(std::size_t number, const std::string& type_name) {
    const NumberType type = type_named(type_name);
    in_.line();
    std::vector<double> result(in_.count(number, 10 * most_mesh_vertices, "values"));
    for (double& value : result) value = in_.number(type);
    return result;
  }
  std::vector<double> typed_values(std::size_t number) { return values(number, lower(in_.word())); }

  void read_cells(int type) {
    const std::size_t cells = count("cells");
    const std::size_t size = count("corners", 10 * most_mesh_vertices);
    const double first = grid_.connectivity.size();
    if (in_.next_word() == "OFFSETS") {
      in_.word();
      const std::vector<double> offsets = typed_values(cells);
      for (std::size_t i = 1; i < cells; ++i) grid_.ends.push_back(first + offsets[i]);
      in_.expect("CONNECTIVITY");
      for (const double node : typed_values(size)) grid_.connectivity.push_back(node);
    } else {
      const std::vector<double> list = values(size, "int");
      for (std::size_t i = 0; i < size;) {
        if (!(list[i] >= 0 && list[i] < size - i)) in_.fail("a cell has a wrong number of corners");
        const std::size_t end = i + 1 + static_cast<std::size_t>(list[i]);
        while (++i < end) grid_.connectivity.push_back(list[i]);
        grid_.ends.push_back(grid_.connectivity.size());
      }
    }
    if (type != 0) grid_.types.resize(grid_.ends.size(), type);
  }

  void keep(std::string_view name, std::vector<double> array) {
    if (in_cell_data_ && array.size() == tuples_) {
      grid_.cell_arrays.emplace_back(clean_name(std::string(name)), std::move(array));
    }
  }

  void skip_metadata() {
    in_.line();
    while (!in_.line().empty()) {
    }
  }

  void read_field() {
    in_.word();
    for (std::size_t i = count("arrays"); i > 0; --i) {
      if (in_.next_word() == "METADATA") {
        in_.word();
        skip_metadata();
      }
      const std::string_view name = in_.word();
      const std::size_t components = count("components");
      keep(name, typed_values(components * count("values")));
    }
  }

  void read_section(const std::string& section) {
    const std::map<std::string, int> cell_lists{{"cells", 0},
                                                {"vertices", poly_vertex},
                                                {"lines", poly_line},
                                                {"polygons", polygon},
                                                {"triangle_strips", triangle_strip}};
    const std::map<std::string, std::size_t> attributes{{"vectors", 3},    {"normals", 3},
                                                        {"tensors", 9},    {"tensors6", 6},
                                                        {"global_ids", 1}, {"pedigree_ids", 1}};
    const char* colour_type = in_.is_binary() ? "unsigned_char" : "float";
    if (section == "points") {
      grid_.points = typed_values(3 * count("points"));
    } else if (cell_lists.count(section) > 0) {
      read_cells(cell_lists.at(section));
    } else if (section == "cell_types") {
      grid_.types = values(count("cells"), "int");
    } else if (section == "cell_data" || section == "point_data") {
      in_cell_data_ = section == "cell_data";
      const double tuples = in_.text_number();
      tuples_ = in_.next_word().empty() ? 0 : in_.count(tuples, most_mesh_vertices, "values");
    } else if (section == "scalars") {
      const std::string_view name = in_.word();
      const std::string type = lower(in_.word());
      const std::size_t components = in_.next_word() == "LOOKUP_TABLE" ? 1 : count("components");
      in_.expect("LOOKUP_TABLE");
      keep(name, values(components * tuples_, type));
    } else if (section == "field") {
      read_field();
    } else if (section == "metadata") {
      skip_metadata();
    } else if (attributes.count(section) > 0) {
      in_.word();
      typed_values(attributes.at(section) * tuples_);
    } else if (section == "texture_coordinates") {
      in_.word();
      typed_values(count("components") * tuples_);
    } else if (section == "lookup_table" || section == "color_scalars") {
      in_.word();
      values(count("colours") * (section == "lookup_table" ? 4 : tuples_), colour_type);
    } else {
      in_.fail(in_quotes(section) + " is not a section of a VTK file");
    }
  }

  Scanner in_;
  std::string file_;
  VtkGrid grid_;
  bool in_cell_data_ = false;
  std::size_t tuples_ = 0;
};

const std::vector<double>* region_array(const VtkGrid& grid, const Source& source, Messages& messages) {
  const std::vector<std::string> wanted =
      source.name_field.empty() ? std::vector<std::string>{"region",        "regions",       "region_id",
                                                           "gmsh:physical", "cellentityids", "materialid",
                                                           "material",      "material_id",   "materialids"}
                                : std::vector{source.name_field};
  std::vector<std::string> names;
  names.reserve(grid.cell_arrays.size());
  for (const auto& array : grid.cell_arrays) names.push_back(array.first);
  for (const std::string& candidate : wanted) {
    for (const auto& [name, values] : grid.cell_arrays) {
      if (fold_name(name) != fold_name(candidate) || values.size() != grid.ends.size()) continue;
      if (source.name_field.empty()) {
        messages.note(
            fmt::format("{}: regions are numbered by the cell array {}.", source.name(), in_quotes(name)));
      }
      return &values;
    }
  }
  if (!source.name_field.empty()) {
    throw InputError(fmt::format("{} has no cell array {}.{} It has {}.", source.name(),
                                 in_quotes(source.name_field), suggestion(source.name_field, names),
                                 names.empty() ? "none" : listing(names)));
  }
  if (!names.empty()) {
    messages.note(fmt::format("{} is one region. Geometry/Name field can take regions from {}.",
                              source.name(), listing(names)));
  }
  return nullptr;
}

/// False if the type is not one of a line or a surface, or has too few nodes.
bool add_vtk_cell(StoredMesh& mesh, double type, const std::vector<Index>& nodes, int region) {
  // Corners and order. Lagrange cells, from 68, have any order.
  static const std::map<double, std::pair<int, int>> plain{
      {3, {2, 1}},  {5, {3, 1}},  {9, {4, 1}},  {21, {2, 2}}, {22, {3, 2}}, {23, {4, 2}},
      {28, {4, 2}}, {34, {3, 2}}, {35, {2, 3}}, {68, {2, 0}}, {69, {3, 0}}, {70, {4, 0}}};
  const int size = static_cast<int>(nodes.size());
  if (const auto found = plain.find(type); found != plain.end()) {
    auto [corners, order] = found->second;
    const int second_order_size = corners == 2 ? 3 : 2 * corners;
    if (order == 0) order = size == corners ? 1 : size <= second_order_size + (corners > 2 ? 1 : 0) ? 2 : 3;
    if (size < (order == 2 ? second_order_size : corners)) return false;
    mesh.add_cell(corners, order, nodes, region);
  } else if (type == polygon && (size == 3 || size == 4)) {
    mesh.add_cell(size, 1, nodes, region);
  } else if (type == pixel && size == 4) {
    mesh.add_cell(4, 1, {nodes[0], nodes[1], nodes[3], nodes[2]}, region);
  } else if (type == poly_line) {
    for (int i = 1; i < size; ++i) mesh.add_cell(2, 1, {nodes[i - 1], nodes[i]}, region);
  } else if (type == triangle_strip) {
    for (int i = 2; i < size; ++i) mesh.add_cell(3, 1, {nodes[i - 2], nodes[i - 1], nodes[i]}, region);
  } else {
    return type == vertex || type == poly_vertex;
  }
  return true;
}

}  // namespace

VtkGrid read_legacy_vtk(std::string_view bytes, const Source& source) {
  return LegacyReader(bytes, source).read();
}

StoredMesh mesh_of_grids(const std::vector<VtkGrid>& grids, const Source& source, Messages& messages) {
  const auto require = [&](bool holds, const char* problem) {
    if (!holds) throw InputError(fmt::format("{}: {}. Export the mesh again.", source.name(), problem));
  };
  StoredMesh mesh;
  for (const VtkGrid& grid : grids) {
    const std::size_t first = mesh.vertices.size();
    const std::size_t points = grid.points.size() / 3;
    for (std::size_t i = 0; i < points; ++i) {
      const double* point = &grid.points[3 * i];
      require(std::isfinite(point[0] + point[1] + point[2]), "a coordinate is not a finite number");
      mesh.add_vertex(point[0], point[1], point[2]);
    }
    require(grid.types.size() == grid.ends.size(), "the numbers of cells and of cell types differ");
    const std::vector<double>* regions = region_array(grid, source, messages);
    std::vector<Index> nodes;
    std::size_t next = 0;
    for (std::size_t cell = 0; cell < grid.ends.size(); ++cell) {
      require(grid.ends[cell] >= next && grid.ends[cell] <= grid.connectivity.size(),
              "the cells' offsets are wrong");
      for (nodes.clear(); next < grid.ends[cell]; ++next) {
        const double node = grid.connectivity[next];
        require(node >= 0 && node < points, "a cell uses a point that does not exist");
        nodes.push_back(first + static_cast<Index>(node));
      }
      const int region = mesh.region(regions ? fmt::format("{}", (*regions)[cell]) : whole_domain_name);
      if (std::isfinite(grid.types[cell]) && add_vtk_cell(mesh, grid.types[cell], nodes, region)) continue;
      throw InputError(
          fmt::format("{}: cell {} has VTK's type {} and {} points, which is not a line, triangle or "
                      "quadrilateral. Save a "
                      "triangulated surface.",
                      source.name(), cell, grid.types[cell], nodes.size()));
    }
  }
  return mesh;
}

}  // namespace plasmofront::mesh
