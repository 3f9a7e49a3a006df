#include "coefficients/raster_file.h"

#include <fmt/core.h>
#include <gdal.h>
#include <ogr_spatialref.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "coefficients/netcdf_faults.h"
#include "input/text.h"
#include "mesh/local_gdal.h"
#include "mesh/plane.h"

namespace plasmofront {
namespace {

namespace fs = std::filesystem;

constexpr double most_pixels_read = 2e9;
constexpr double most_bytes_in_block = 1e9;

/// Formats that hold their own pixels. Others, such as VRT and WMS, can point to any file or address.
constexpr std::array<const char*, 5> drivers{"GTiff", "AAIGrid", "EHdr", "netCDF", nullptr};

/// The files beside the raster that GDAL is told of. It would open overviews and masks with any driver.
std::vector<std::string> companions(const fs::path& file, const std::string& label) {
  std::vector<std::string> names{file.filename()};
  for (const std::string ending : {".aux.xml", ".prj", ".PRJ", ".hdr", ".HDR", ".tfw", ".TFW", ".tifw",
                                   ".wld", ".blw", ".stx", ".clr", ".sch", ".rep", ".msk"}) {
    const bool appended = ending == ".aux.xml" || ending == ".msk";
    const fs::path other =
        appended ? fs::path(file.string() + ending) : fs::path(file).replace_extension(ending);
    std::error_code error;
    if (!fs::exists(other, error)) continue;
    if (!fs::is_regular_file(other, error))
      throw InputError(fmt::format("{}: {} beside it is not a regular file.", label,
                                   in_quotes(other.filename().string())));
    if (ending == ".msk")
      throw InputError(label +
                       " keeps its mask in a .msk file, which is not read. Save it with a no-data value.");
    names.push_back(other.filename());
  }
  return names;
}

void close_quietly(void* dataset) {
  const mesh::LocalGdal gdal;
  GDALClose(dataset);
}

int choose_band(GDALDatasetH dataset, const FileReference& reference, const std::string& label) {
  const int count = GDALGetRasterCount(dataset);
  if (count == 0) throw InputError(label + " has no band, or several variables. Export one as a GeoTIFF.");
  const bool has_alpha =
      count == 2 && GDALGetRasterColorInterpretation(GDALGetRasterBand(dataset, 2)) == GCI_AlphaBand;
  const double band = reference.number("band").value_or(count == 1 || has_alpha ? 1 : 0);
  if (band < 1 || band > count || band != std::floor(band))
    throw InputError(
        fmt::format("{} has {} band{}. Choose one, as in ', band=1'.", label, count, count == 1 ? "" : "s"));
  return static_cast<int>(band);
}

}  // namespace

struct RasterFile::State {
  std::string label;
  std::unique_ptr<void, void (*)(void*)> dataset{nullptr, close_quietly};
  GDALRasterBandH band = nullptr;
  int width = 0;
  int height = 0;
  std::optional<double> no_data;
  std::array<double, 6> to_crs{};
  std::array<double, 6> from_crs{};
  bool on_map = false;
  std::unique_ptr<OGRCoordinateTransformation> from_wgs84;
  /// In a geographic CRS: a whole turn, and the longitude near which the domain's longitudes are kept, so
  /// that they do not break at the date line.
  double turn = 0;
  double middle_longitude = 0;

  Point crs_point(Point pixel) const {
    return {to_crs[0] + to_crs[1] * pixel.x + to_crs[2] * pixel.y,
            to_crs[3] + to_crs[4] * pixel.x + to_crs[5] * pixel.y};
  }

  void open(const fs::path& file, mesh::LocalGdal& gdal);
  OGRSpatialReference declared_crs(const std::string& stated, Messages& messages) const;
  void place_on_map(const std::string& stated, const Surroundings& around);
  void read_chunk(const PixelWindow& chunk, std::vector<double>& values, mesh::LocalGdal& gdal) const;
};

void RasterFile::State::open(const fs::path& file, mesh::LocalGdal& gdal) {
  if (GDALGetDriverByName("GTiff") == nullptr) GDALAllRegister();
  const auto names = companions(file, label);
  std::vector<const char*> siblings(names.size() + 1);
  std::transform(names.begin(), names.end(), siblings.begin(), [](const auto& name) { return name.c_str(); });
  dataset.reset(
      GDALOpenEx(file.c_str(), GDAL_OF_RASTER | GDAL_OF_READONLY, drivers.data(), nullptr, siblings.data()));
  if (!dataset) {
    const std::string error = gdal.take_error();
    throw InputError(fmt::format("{} cannot be read as a GeoTIFF, an ESRI grid (.asc or .bil) or NetCDF{}.",
                                 label, error.empty() ? "" : ": " + in_quotes(error)));
  }
  if (GDALGetDatasetDriver(dataset.get()) == GDALGetDriverByName("netCDF"))
    refuse_misread_netcdf(file, gdal.warnings(), label);
  width = GDALGetRasterXSize(dataset.get());
  height = GDALGetRasterYSize(dataset.get());
}

OGRSpatialReference RasterFile::State::declared_crs(const std::string& stated, Messages& messages) const {
  OGRSpatialReference system;
  if (!stated.empty()) {
    const std::string spelled = parse_number(stated) ? "EPSG:" + stated : stated;
    if (system.SetFromUserInput(spelled.c_str(),
                                OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) != OGRERR_NONE)
      throw InputError(
          fmt::format("{}: {} is no known CRS. Give a code such as EPSG:32628.", label, in_quotes(stated)));
    return system;
  }
  const auto* own = OGRSpatialReference::FromHandle(GDALGetSpatialRef(dataset.get()));
  if (own != nullptr && (own->IsGeographic() || own->IsProjected())) return *own;
  Box box = mesh::box_of(std::vector<Point>{crs_point({0.5, 0.5}), crs_point({width - 0.5, height - 0.5})});
  if (!mesh::could_be_lon_lat(box))
    throw InputError(
        label + " declares no CRS, and its coordinates are no degrees. State it, as in ', crs=EPSG:32628'.");
  messages.note(label + " declares no CRS, and is taken to be in longitude and latitude.");
  system.SetWellKnownGeogCS("WGS84");
  return system;
}

void RasterFile::State::place_on_map(const std::string& stated, const Surroundings& around) {
  OGRSpatialReference system = declared_crs(stated, *around.messages);
  OGRSpatialReference wgs84;
  wgs84.SetWellKnownGeogCS("WGS84");
  for (auto* each : {&system, &wgs84}) each->SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  if (!system.IsSame(&wgs84)) {
    from_wgs84.reset(OGRCreateCoordinateTransformation(&wgs84, &system));
    if (!from_wgs84)
      throw InputError(label +
                       " has a CRS that is not tied to the Earth. State another, as in ', crs=EPSG:32628'.");
  }
  if (!system.IsGeographic()) return;
  const Box box = around.geometry->bounds();
  Place centre = places_at(*around.geometry, {mesh::midpoint(box.lower, box.upper)}).front();
  if (from_wgs84) from_wgs84->Transform(1, &centre.lon, &centre.lat);
  turn = std::round(2e6 * mesh::pi / system.GetAngularUnits()) / 1e6;
  const double own_middle = crs_point({width / 2.0, height / 2.0}).x;
  middle_longitude = own_middle + std::remainder(centre.lon - own_middle, turn);
}

RasterFile::RasterFile(const FileReference& reference, const Surroundings& around)
    : state_(std::make_unique<State>()) {
  State& raster = *state_;
  mesh::LocalGdal gdal;
  const fs::path file = around.parameters->file(around.parameter_path, reference.file);
  raster.label = around.parameters->origin(around.parameter_path) + ": " + file.filename().string();
  if (!reference.column.empty())
    throw InputError(label() + " has no columns. Choose a band, as in ', band=1'.");
  raster.open(file, gdal);
  raster.band =
      GDALGetRasterBand(raster.dataset.get(), choose_band(raster.dataset.get(), reference, label()));
  raster.no_data = reference.number("nodata");
  if (GDALDataTypeIsComplex(GDALGetRasterDataType(raster.band)) != 0)
    throw InputError(label() + " holds complex numbers.");
  if (GDALGetGeoTransform(raster.dataset.get(), raster.to_crs.data()) != CE_None ||
      GDALInvGeoTransform(raster.to_crs.data(), raster.from_crs.data()) == 0)
    throw InputError(label() + " does not say where its pixels lie. Export it as a georeferenced GeoTIFF.");

  raster.on_map = around.geometry->projection() != nullptr;
  const auto* own = OGRSpatialReference::FromHandle(GDALGetSpatialRef(raster.dataset.get()));
  if (raster.on_map)
    raster.place_on_map(reference.option("crs"), around);
  else if (!reference.option("crs").empty() ||
           (own != nullptr && (own->IsGeographic() || own->IsProjected())))
    throw InputError(label() +
                     " has a CRS, but the domain is not on a map. Give the geometry a CRS, or use a raster "
                     "without one, in the domain's km.");
}

RasterFile::~RasterFile() = default;

const std::string& RasterFile::label() const { return state_->label; }

std::vector<Point> RasterFile::to_pixels(const std::vector<Place>& places) const {
  const State& raster = *state_;
  std::vector<double> x(places.size()), y(places.size());
  for (std::size_t n = 0; n < places.size(); ++n) {
    x[n] = raster.on_map ? places[n].lon : places[n].point.x;
    y[n] = raster.on_map ? places[n].lat : places[n].point.y;
  }
  std::vector<int> found(places.size(), 1);
  if (raster.from_wgs84) {
    const mesh::LocalGdal gdal;
    raster.from_wgs84->Transform(static_cast<int>(places.size()), x.data(), y.data(), nullptr, found.data());
  }
  std::vector<Point> pixels(places.size(), {NAN, NAN});
  const auto& affine = raster.from_crs;
  for (std::size_t n = 0; n < places.size(); ++n) {
    if (found[n] == 0) continue;
    if (raster.turn > 0) x[n] += raster.turn * std::round((raster.middle_longitude - x[n]) / raster.turn);
    pixels[n] = {affine[0] + affine[1] * x[n] + affine[2] * y[n],
                 affine[3] + affine[4] * x[n] + affine[5] * y[n]};
    // The raster's last edges belong to it, as its first ones do.
    if (pixels[n].x == raster.width) pixels[n].x -= 1e-6;
    if (pixels[n].y == raster.height) pixels[n].y -= 1e-6;
  }
  return pixels;
}

void RasterFile::State::read_chunk(const PixelWindow& chunk, std::vector<double>& values,
                                   mesh::LocalGdal& gdal) const {
  const auto columns = static_cast<int>(chunk.end_column - chunk.first_column);
  const auto rows = static_cast<int>(chunk.end_row - chunk.first_row);
  const auto fetch = [&](GDALRasterBandH from, void* into, GDALDataType type) {
    if (GDALRasterIO(from, GF_Read, static_cast<int>(chunk.first_column), static_cast<int>(chunk.first_row),
                     columns, rows, into, columns, rows, type, 0, 0) != CE_None)
      throw InputError(fmt::format("{} is damaged or incomplete: {}. Download or export it again.", label,
                                   in_quotes(gdal.take_error())));
  };
  values.resize(static_cast<std::size_t>(columns) * rows);
  std::vector<unsigned char> valid(values.size(), 1);
  fetch(band, values.data(), GDT_Float64);
  if (GDALGetMaskFlags(band) != GMF_ALL_VALID) fetch(GDALGetMaskBand(band), valid.data(), GDT_Byte);

  const char* pixel_type = GDALGetMetadataItem(band, "PIXELTYPE", "IMAGE_STRUCTURE");
  const bool signed_bytes = pixel_type != nullptr && std::string(pixel_type) == "SIGNEDBYTE";
  const double scale = GDALGetRasterScale(band, nullptr);
  const double offset = GDALGetRasterOffset(band, nullptr);
  const double stated = no_data.value_or(NAN);
  for (std::size_t n = 0; n < values.size(); ++n) {
    const double stored = signed_bytes && values[n] > 127 ? values[n] - 256 : values[n];
    const double value = stored * scale + offset;
    const auto is_stated = [&](double number) {
      return std::abs(number - stated) <= 1e-6 * std::abs(stated);
    };
    values[n] = valid[n] == 0 || is_stated(stored) || is_stated(value) ? NAN : value;
  }
}

void RasterFile::read(const PixelWindow& window, const RowReader& reader) {
  State& raster = *state_;
  mesh::LocalGdal gdal;
  int block_width = 0;
  int block_height = 0;
  GDALGetBlockSize(raster.band, &block_width, &block_height);
  const double bytes = GDALGetDataTypeSizeBytes(GDALGetRasterDataType(raster.band));
  if (bytes * block_width * block_height > most_bytes_in_block)
    throw InputError(label() +
                     " is stored in blocks of more than the limit of 1 GB. Save it as a tiled GeoTIFF.");

  // A raster that goes round the globe is read again on the other side of its seam.
  const bool wraps = raster.turn > 0 && raster.to_crs[2] == 0 && raster.to_crs[4] == 0;
  const std::int64_t period =
      wraps ? std::llround(std::min(raster.turn / std::abs(raster.to_crs[1]), 1e15)) : 0;
  const std::int64_t width = wraps ? std::min<std::int64_t>(raster.width, period) : raster.width;
  std::vector<double> values;
  for (const std::int64_t shift :
       wraps ? std::vector<std::int64_t>{0, -period, period} : std::vector<std::int64_t>{0}) {
    const PixelWindow part{
        std::max<std::int64_t>(window.first_column - shift, 0), std::min(window.end_column - shift, width),
        std::max<std::int64_t>(window.first_row, 0), std::min<std::int64_t>(window.end_row, raster.height)};
    if (part.end_column <= part.first_column || part.end_row <= part.first_row) continue;
    const double pixels =
        static_cast<double>(part.end_column - part.first_column) * (part.end_row - part.first_row);
    if (pixels > most_pixels_read)
      throw InputError(
          fmt::format("{} has {:.3g} pixels over the domain. The limit is {:.3g}. Make it coarser, as with "
                      "gdalwarp -r average.",
                      label(), pixels, most_pixels_read));
    constexpr std::int64_t chunk_rows = 512;
    constexpr std::int64_t chunk_columns = 2048;
    for (auto top = part.first_row; top < part.end_row; top += chunk_rows - top % chunk_rows) {
      const auto bottom = std::min(part.end_row, top + chunk_rows - top % chunk_rows);
      for (auto left = part.first_column; left < part.end_column; left += chunk_columns) {
        const auto count = std::min(chunk_columns, part.end_column - left);
        raster.read_chunk({left, left + count, top, bottom}, values, gdal);
        for (auto row = top; row < bottom; ++row)
          reader(left + shift, row, &values[(row - top) * count], static_cast<int>(count));
      }
      if (bottom % block_height == 0) GDALFlushRasterCache(raster.band);
    }
  }
  raster.dataset.reset();
}

}  // namespace plasmofront
