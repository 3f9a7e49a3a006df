// VTK's XML format for unstructured grids: text, base64 or appended raw data, compressed or not.

#include <cpl_compressor.h>
#include <cpl_conv.h>
#include <cpl_minixml.h>
#include <fmt/core.h>

#include <map>

#include "input/text.h"
#include "mesh/gis_file.h"
#include "mesh/limits.h"
#include "mesh/local_gdal.h"
#include "mesh/mesh_file.h"
#include "mesh/scanner.h"
#include "mesh/tally.h"
#include "plasmofront/errors.h"

namespace plasmofront::mesh {
namespace {

/// VTK pads the header and the data separately, and GDAL's decoder would stop at the first padding.
std::string from_base64(std::string_view text) {
  std::array<int, 256> digits{};
  digits.fill(-1);
  const std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  for (int i = 0; i < 64; ++i) digits[static_cast<unsigned char>(alphabet[i])] = i;
  std::string bytes;
  unsigned buffer = 0;
  unsigned bits = 0;
  for (const char letter : text) {
    const int digit = digits[static_cast<unsigned char>(letter)];
    if (letter == '=') bits = 0;
    if (digit < 0) continue;
    buffer = buffer << 6U | static_cast<unsigned>(digit);
    bits += 6;
    if (bits < 8) continue;
    bits -= 8;
    bytes.push_back(static_cast<char>(buffer >> bits));
  }
  return bytes;
}

std::vector<const CPLXMLNode*> children(const CPLXMLNode* parent, const std::string& name) {
  std::vector<const CPLXMLNode*> found;
  for (const CPLXMLNode* node = parent ? parent->psChild : nullptr; node; node = node->psNext) {
    if (node->eType == CXT_Element && name == node->pszValue) found.push_back(node);
  }
  return found;
}

std::string attribute(const CPLXMLNode* node, const char* name) { return CPLGetXMLValue(node, name, ""); }

class VtuReader {
 public:
  VtuReader(std::string_view bytes, const Source& source) : file_(source.name()) {
    // Raw appended data are not XML.
    std::string xml(bytes.substr(0, bytes.find("<AppendedData")));
    if (xml.size() < bytes.size()) {
      const std::size_t start = bytes.find('_', xml.size());
      if (start == std::string_view::npos) fail("the appended data are missing");
      appended_is_raw_ =
          bytes.substr(xml.size(), start - xml.size()).find("base64") == std::string_view::npos;
      appended_ = bytes.substr(start + 1);
      xml += "</VTKFile>";
    }
    tree_.reset(CPLParseXMLString(xml.c_str()));
    if (!tree_) fail(clean_name(gdal_.take_error().substr(0, 120)));
    root_ = CPLGetXMLNode(tree_.get(), "=VTKFile");
    if (!root_ || attribute(root_, "type") != "UnstructuredGrid") {
      throw InputError(file_ + " is not a VTK unstructured grid. Save the mesh as one .vtu file.");
    }
  }

  std::vector<VtkGrid> read() {
    std::vector<VtkGrid> grids;
    double all_points = 0;
    double all_cells = 0;
    for (const CPLXMLNode* piece : children(CPLGetXMLNode(root_, "UnstructuredGrid"), "Piece")) {
      const double points = CPLAtof(attribute(piece, "NumberOfPoints").c_str());
      const double cells = CPLAtof(attribute(piece, "NumberOfCells").c_str());
      if (!(points > 0 && cells > 0)) continue;
      all_points += points;
      all_cells += cells;
      if (std::max(all_points, all_cells) > most_mesh_vertices) {
        throw InputError(
            fmt::format("{} declares more than the limit of {} points or cells. Use a coarser mesh.", file_,
                        amount(most_mesh_vertices)));
      }
      VtkGrid& grid = grids.emplace_back();
      const auto arrays = [&](const char* part) { return children(CPLGetXMLNode(piece, part), "DataArray"); };
      for (const CPLXMLNode* array : arrays("Points")) grid.points = values(array, 3 * points);
      for (const CPLXMLNode* array : arrays("Cells")) {
        const std::string name = attribute(array, "Name");
        if (name == "connectivity") grid.connectivity = values(array, 36 * cells);
        if (name == "offsets") grid.ends = values(array, cells);
        if (name == "types") grid.types = values(array, cells);
      }
      if (grid.points.size() != 3 * points || grid.ends.size() != cells) fail("points or cells are missing");
      for (const CPLXMLNode* array : arrays("CellData")) {
        const std::string type = attribute(array, "type");
        if (CPLAtof(attribute(array, "NumberOfComponents").c_str()) > 1 || type == "String" || type == "Bit")
          continue;
        grid.cell_arrays.emplace_back(clean_name(attribute(array, "Name")), values(array, cells));
      }
    }
    return grids;
  }

 private:
  [[noreturn]] void fail(const std::string& problem) const {
    throw InputError(
        fmt::format("{}: {}. The file is damaged or incomplete; export the mesh again.", file_, problem));
  }

  NumberType type_named(const std::string& name) const {
    for (const std::size_t bytes : {1, 2, 4, 8}) {
      const std::string bits = std::to_string(8 * bytes);
      if (name == "Int" + bits) return {NumberType::signed_integer, bytes};
      if (name == "UInt" + bits) return {NumberType::unsigned_integer, bytes};
      if (name == "Float" + bits && bytes >= 4) return {NumberType::real, bytes};
    }
    fail(in_quotes(name) + " is not a type of number");
  }

  Scanner binary(std::string_view bytes) const {
    Scanner scanner(bytes, file_);
    scanner.set_binary(attribute(root_, "byte_order") == "BigEndian");
    return scanner;
  }

  /// The bytes of the array that `stored` starts with.
  std::string unpacked(std::string_view stored) {
    Scanner in = binary(stored);
    const NumberType header{NumberType::unsigned_integer,
                            attribute(root_, "header_type") == "UInt64" ? 8U : 4U};
    const auto size = [&] { return in.count(in.number(header), most_file_bytes, "bytes"); };
    const std::string method = attribute(root_, "compressor");
    if (method.empty()) return std::string(in.take(size()));

    const std::map<std::string, const char*> names{{"vtkZLibDataCompressor", "zlib"},
                                                   {"vtkLZ4DataCompressor", "lz4"},
                                                   {"vtkLZMADataCompressor", "lzma"}};
    const CPLCompressor* tool = names.count(method) > 0 ? CPLGetDecompressor(names.at(method)) : nullptr;
    if (!tool)
      throw InputError(fmt::format("{} is compressed by {}. Save it with zlib.", file_, in_quotes(method)));
    const std::size_t blocks = size();
    const double block_size = in.number(header);
    const double last_size = in.number(header);
    unpacked_bytes_ += blocks * block_size;
    if (last_size > block_size) fail("a compressed block has a wrong size");
    if (unpacked_bytes_ > 2.0 * most_file_bytes) {
      throw InputError(fmt::format("{} unpacks to more than the limit of {} MB. Use a coarser mesh.", file_,
                                   2 * most_file_bytes / 1'000'000));
    }
    std::vector<std::size_t> packed_sizes;
    for (std::size_t i = 0; i < blocks; ++i) packed_sizes.push_back(size());
    std::string bytes;
    const std::array<const char*, 2> options{"HEADER=NO", nullptr};
    for (std::size_t i = 0; i < blocks; ++i) {
      const auto wanted = static_cast<std::size_t>(i + 1 == blocks && last_size > 0 ? last_size : block_size);
      bytes.resize(bytes.size() + wanted);
      void* target = bytes.data() + bytes.size() - wanted;
      std::size_t got = wanted;
      const std::string_view packed = in.take(packed_sizes[i]);
      if (wanted == 0) continue;
      if (!tool->pfnFunc(packed.data(), packed.size(), &target, &got, options.data(), tool->user_data) ||
          got != wanted) {
        fail("a compressed block cannot be unpacked");
      }
    }
    return bytes;
  }

  std::vector<double> values(const CPLXMLNode* array, double most) {
    const NumberType type = type_named(attribute(array, "type"));
    std::string_view text;
    for (const CPLXMLNode* node = array->psChild; node; node = node->psNext) {
      if (node->eType == CXT_Text && text.empty()) text = node->pszValue;
    }
    const std::string format = attribute(array, "format");
    std::string bytes;
    if (format == "appended") {
      const double offset = CPLAtof(attribute(array, "offset").c_str());
      if (!(offset >= 0 && offset < appended_.size())) fail("an array lies outside the appended data");
      const std::string_view rest = appended_.substr(static_cast<std::size_t>(offset));
      bytes = appended_is_raw_ ? unpacked(rest) : unpacked(from_base64(rest));
    } else if (format == "binary") {
      bytes = unpacked(from_base64(text));
    }
    const bool is_text = format != "appended" && format != "binary";
    const std::string name = in_quotes(clean_name(attribute(array, "Name")));
    Scanner in =
        is_text ? Scanner(text.substr(0, text.find_last_not_of(" \t\r\n") + 1), file_ + ", array " + name)
                : binary(bytes);
    std::vector<double> result;
    while (in.remaining() > 0) {
      if (result.size() >= std::max(most, 1e6)) fail("the array " + name + " is longer than declared");
      result.push_back(in.number(type));
    }
    return result;
  }

  LocalGdal gdal_;
  std::string file_;
  CPLXMLTreeCloser tree_{nullptr};
  const CPLXMLNode* root_ = nullptr;
  std::string_view appended_;
  bool appended_is_raw_ = false;
  double unpacked_bytes_ = 0;
};

}  // namespace

std::vector<VtkGrid> read_vtu(std::string_view bytes, const Source& source) {
  return VtuReader(bytes, source).read();
}

}  // namespace plasmofront::mesh
