#include "mesh/gis_datasets.h"

#include <fmt/core.h>
#include <ogrsf_frmts.h>

#include <array>
#include <fstream>
#include <mutex>
#include <set>

#include "input/files.h"
#include "input/names.h"
#include "mesh/gis_file.h"
#include "mesh/limits.h"
#include "mesh/tally.h"
#include "plasmofront/errors.h"

namespace plasmofront::mesh {
namespace {

constexpr std::array<const char*, 6> allowed_drivers{"GeoJSON", "TopoJSON", "ESRI Shapefile",
                                                     "GPKG",    "LIBKML",   nullptr};

std::string extension_of(const std::string& path) {
  return fold_name(std::filesystem::path(path).extension().string());
}

bool is_json(const std::string& extension) {
  return extension == ".geojson" || extension == ".json" || extension == ".topojson";
}

GDALDataset* open(const std::string& path, const Source& source, LocalGdal& gdal) {
  static std::once_flag registered;
  std::call_once(registered, [] {
    RegisterOGRGeoJSON();
    RegisterOGRTopoJSON();
    RegisterOGRShape();
    RegisterOGRGeoPackage();
    RegisterOGRLIBKML();
  });
  gdal.take_error();
  GDALDataset* dataset = GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR, allowed_drivers.data());
  if (dataset) return dataset;
  const std::string error = gdal.take_error();
  if (error.find(".shx") != std::string::npos) {
    throw InputError(source.name() +
                     ": the .shx file is missing. A Shapefile needs its .shp, .shx and .dbf " +
                     "files side by side, and its .prj file for the CRS.");
  }
  if (error.empty()) {
    throw InputError(source.name() +
                     " is not a GeoJSON, TopoJSON, Shapefile, GeoPackage or KML map. Save it " +
                     "in one of these formats.");
  }
  throw InputError(fmt::format("{} is damaged or incomplete: {}. Download or export it again.", source.name(),
                               clean_name(error.substr(0, std::min<std::size_t>(error.find('\n'), 160)))));
}

/// GDAL reads only UTF-8, and takes about 300 bytes for a vertex: so decode and count first.
std::shared_ptr<GDALDataset> open_json(const Source& source, LocalGdal& gdal, Messages& messages) {
  const auto text =
      std::make_shared<std::string>(read_text(source.file, most_file_bytes / 1'000'000, messages));
  if (static_cast<std::size_t>(std::count(text->begin(), text->end(), '[')) > most_map_vertices) {
    refuse_vertex_count(source);
  }
  const std::string path = fmt::format("/vsimem/{}/{}", static_cast<void*>(text.get()), source.name());
  VSIFCloseL(VSIFileFromMemBuffer(path.c_str(), reinterpret_cast<GByte*>(text->data()), text->size(), FALSE));
  const std::shared_ptr<void> memory_file(nullptr, [text, path](void*) { VSIUnlink(path.c_str()); });
  return {open(path, source, gdal), [memory_file](GDALDataset* dataset) { GDALClose(dataset); }};
}

/// A KML vertex has one comma or two.
void count_kml_vertices(const std::string& path, const Source& source) {
  VSILFILE* file = VSIFOpenL(path.c_str(), "rb");
  if (!file) return;
  std::vector<char> block(1U << 16U);
  std::size_t commas = 0;
  while (const std::size_t size = VSIFReadL(block.data(), 1, block.size(), file)) {
    commas += std::count(block.data(), block.data() + size, ',');
  }
  VSIFCloseL(file);
  if (commas > 2 * most_map_vertices) refuse_vertex_count(source);
}

std::vector<std::string> maps_in_archive(const Source& source) {
  const std::string root = "/vsizip/{" + source.file.string() + "}";
  const CPLStringList entries(VSIReadDirRecursive(root.c_str()));
  std::vector<std::string> maps;
  std::uintmax_t bytes = 0;
  for (int i = 0; i < entries.size(); ++i) {
    const std::string entry = std::string("/") + entries[i];
    VSIStatBufL status;
    if (VSIStatL((root + entry).c_str(), &status) != 0) continue;
    bytes += std::min<std::uintmax_t>(status.st_size, most_file_bytes + 1);
    const std::string extension = extension_of(entry);
    const bool is_map =
        extension == ".shp" || extension == ".gpkg" || extension == ".kml" || is_json(extension);
    // macOS adds a hidden file of attributes for each real one.
    if (is_map && std::filesystem::path(entry).filename().string()[0] != '.') maps.push_back(root + entry);
  }
  if (bytes > most_file_bytes) {
    throw InputError(fmt::format("{} unpacks to more than the limit of {} MB. Unpack the one map you need.",
                                 source.name(), most_file_bytes / 1'000'000));
  }
  if (maps.empty()) {
    throw InputError(source.name() +
                     " is damaged, or holds no .shp, .geojson, .topojson, .gpkg or .kml file.");
  }
  // A download often holds one map in several formats, or JSON that is no map.
  for (const char* preferred : {".shp", ".gpkg", ".geojson"}) {
    std::set<std::filesystem::path> stems;
    for (const std::string& map : maps) {
      if (extension_of(map) == preferred) stems.insert(std::filesystem::path(map).stem());
    }
    const auto is_spare = [&](const std::string& map) {
      return extension_of(map) != preferred && !stems.empty() &&
             (extension_of(map) == ".json" || stems.count(std::filesystem::path(map).stem()) > 0);
    };
    maps.erase(std::remove_if(maps.begin(), maps.end(), is_spare), maps.end());
  }
  std::sort(maps.begin(), maps.end());
  return maps;
}

bool is_archive(const std::filesystem::path& file) {
  std::array<char, 2> magic{};
  std::ifstream(file, std::ios::binary).read(magic.data(), magic.size());
  return magic[0] == 'P' && magic[1] == 'K';
}

}  // namespace

void refuse_vertex_count(const Source& source) {
  throw InputError(
      fmt::format("{} has more than the limit of {} vertices. Use a simplified map, or a part of it.",
                  source.name(), amount(most_map_vertices)));
}

std::vector<std::shared_ptr<GDALDataset>> open_datasets(const Source& source, LocalGdal& gdal,
                                                        Messages& messages) {
  const bool archive = is_archive(source.file);
  if (!archive && is_json(extension_of(source.file))) return {open_json(source, gdal, messages)};
  std::vector<std::shared_ptr<GDALDataset>> datasets;
  for (const std::string& path : archive ? maps_in_archive(source) : std::vector{source.file.string()}) {
    if (extension_of(path) == ".kml") count_kml_vertices(path, source);
    datasets.emplace_back(open(path, source, gdal), [](GDALDataset* dataset) { GDALClose(dataset); });
  }
  return datasets;
}

}  // namespace plasmofront::mesh
