#include "output/fields/vtu.h"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <cstring>

#include "output/files.h"
#include "plasmofront/errors.h"

namespace plasmofront {
namespace {

std::string opening(const char* type) {
  return fmt::format(
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"{}\" version=\"1.0\" byte_order=\"{}\" "
      "header_type=\"UInt64\" "
      "compressor=\"vtkZLibDataCompressor\">\n",
      type, __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "LittleEndian" : "BigEndian");
}

/// The leading edge falls far below the smallest float. Floats do for the rest, and halve the file.
const char* type_of(const NamedArray<double>& array) {
  return array.name == "I2" || array.name == "i2" ? "Float64" : "Float32";
}

/// The binary part of a file.
class AppendedData {
 public:
  /// Stores the values, and returns the element that refers to them.
  template <class Values>
  std::string add(const char* type, const std::string& name, const Values& values,
                  const std::string& attributes = "", const char* element = "DataArray") {
    const std::size_t offset = bytes_.size();
    compress(reinterpret_cast<const Bytef*>(values.data()), values.size() * sizeof(values[0]));
    return fmt::format("<{} type=\"{}\" Name=\"{}\"{} format=\"appended\" offset=\"{}\"/>\n", element, type,
                       name, attributes, offset);
  }

  const std::string& bytes() const { return bytes_; }

 private:
  /// VTK's layout: the number of blocks, their size, that of a shorter last one, each compressed size, data.
  void compress(const Bytef* data, std::size_t size) {
    constexpr std::size_t block = 1U << 20U;
    std::vector<std::uint64_t> header{(size + block - 1) / block, block, size % block};
    const std::size_t start = bytes_.size();
    bytes_.resize(start + (header.size() + header[0]) * sizeof(std::uint64_t));
    for (std::size_t done = 0; done < size; done += block) {
      const std::size_t count = std::min(block, size - done);
      const std::size_t end = bytes_.size();
      uLongf length = compressBound(count);
      bytes_.resize(end + length);
      if (compress2(reinterpret_cast<Bytef*>(&bytes_[end]), &length, data + done, count, Z_BEST_SPEED) !=
          Z_OK)
        throw RunError("There is not enough memory to compress the fields.");
      bytes_.resize(end + length);
      header.push_back(length);
    }
    std::memcpy(&bytes_[start], header.data(), header.size() * sizeof(std::uint64_t));
  }

  std::string bytes_;
};

template <class To, class From>
std::vector<To> converted(const std::vector<From>& values) {
  return std::vector<To>(values.begin(), values.end());
}

std::string field_data(const GridPiece& piece, AppendedData& data) {
  const auto tuples = [](std::size_t count) { return fmt::format(" NumberOfTuples=\"{}\"", count); };
  std::string text = "<FieldData>\n";
  for (const auto& [name, values] : piece.numbers)
    text += data.add("Float64", name, values, tuples(values.size()));
  std::string names;
  for (auto name : piece.region_names) {
    std::replace(name.begin(), name.end(), '\0', ' ');
    names += valid_utf8(name) + '\0';
  }
  text += data.add("String", "region_names", names, tuples(piece.region_names.size()), "Array");
  return text + "</FieldData>\n";
}

std::string cells(const GridPiece& piece, AppendedData& data) {
  constexpr std::uint8_t line = 3;
  constexpr std::uint8_t quadrilateral = 9;
  std::vector<std::uint32_t> ends(piece.cell_count());
  for (std::size_t cell = 0; cell < ends.size(); ++cell) ends[cell] = (cell + 1) * piece.corners_per_cell;
  std::string text = "<Cells>\n";
  text += data.add("UInt32", "connectivity", converted<std::uint32_t>(piece.corners));
  text += data.add("UInt32", "offsets", ends);
  text +=
      data.add("UInt8", "types",
               std::vector<std::uint8_t>(ends.size(), piece.corners_per_cell == 2 ? line : quadrilateral));
  return text + "</Cells>\n";
}

}  // namespace

std::string vtu_file(const GridPiece& piece) {
  AppendedData data;
  std::string text = opening("UnstructuredGrid") + "<UnstructuredGrid>\n" + field_data(piece, data);
  text += fmt::format("<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n", piece.point_count(),
                      piece.cell_count());
  text += "<PointData Scalars=\"resistant_share\">\n";
  for (const auto& array : piece.point_arrays)
    text += std::strcmp(type_of(array), "Float64") == 0
                ? data.add("Float64", array.name, array.values)
                : data.add("Float32", array.name, converted<float>(array.values));
  text += "</PointData>\n<CellData>\n";
  for (const auto& [name, values] : piece.cell_arrays) text += data.add("Int32", name, values);
  text += "</CellData>\n<Points>\n";
  text += data.add("Float32", "Points", converted<float>(piece.coordinates), " NumberOfComponents=\"3\"");
  text += "</Points>\n" + cells(piece, data);
  text += "</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_";
  text += data.bytes();
  text += "\n</AppendedData>\n</VTKFile>\n";
  return text;
}

std::string pvtu_file(const GridPiece& piece, const std::vector<std::string>& pieces) {
  const auto declared = [](const char* type, const std::string& name) {
    return fmt::format("<PDataArray type=\"{}\" Name=\"{}\"/>\n", type, name);
  };
  std::string text = opening("PUnstructuredGrid") + "<PUnstructuredGrid GhostLevel=\"0\">\n";
  text += "<PPointData Scalars=\"resistant_share\">\n";
  for (const auto& array : piece.point_arrays) text += declared(type_of(array), array.name);
  text += "</PPointData>\n<PCellData>\n";
  for (const auto& array : piece.cell_arrays) text += declared("Int32", array.name);
  text += "</PCellData>\n<PPoints>\n<PDataArray type=\"Float32\" NumberOfComponents=\"3\"/>\n</PPoints>\n";
  for (const auto& file : pieces) text += fmt::format("<Piece Source=\"{}\"/>\n", file);
  return text + "</PUnstructuredGrid>\n</VTKFile>\n";
}

}  // namespace plasmofront
