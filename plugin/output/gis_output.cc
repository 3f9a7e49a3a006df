// arrival.tif and isochrones.geojson: the arrival year of a map run, for a GIS.
#include <cpl_error.h>
#include <cpl_vsi.h>
#include <fmt/core.h>
#include <gdal_alg.h>
#include <gdal_frmts.h>
#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "output/arrival_raster.h"
#include "output/built_in_output.h"
#include "output/files.h"
#include "output/ranks.h"

namespace plasmofront {
namespace {

constexpr double most_isochrones = 100;

/// A file that GDAL makes in memory, so that all writing to disk is checked in one place.
class GdalFile {
 public:
  explicit GdalFile(std::filesystem::path target)
      : target_(std::move(target)), name_("/vsimem/plasmofront-" + target_.filename().string()) {
    CPLErrorReset();
  }
  ~GdalFile() {
    dataset_.reset();
    VSIUnlink(name_.c_str());
  }
  GdalFile(const GdalFile&) = delete;
  GdalFile& operator=(const GdalFile&) = delete;

  GDALDataset& create(const char* format, const PixelGrid& grid, const std::vector<const char*>& options) {
    GDALDriver* driver = GetGDALDriverManager()->GetDriverByName(format);
    const bool raster = grid.size() > 0;
    if (driver != nullptr)
      dataset_.reset(driver->Create(name_.c_str(), static_cast<int>(grid.columns),
                                    static_cast<int>(grid.rows), raster ? 1 : 0,
                                    raster ? GDT_Float32 : GDT_Unknown, options.data()));
    if (!dataset_) fail();
    return *dataset_;
  }

  [[noreturn]] void fail() const {
    throw RunError(fmt::format("GDAL could not make {}: {}", target_.string(), CPLGetLastErrorMsg()));
  }

  void write() {
    dataset_.reset();
    vsi_l_offset size = 0;
    const GByte* bytes = VSIGetMemFileBuffer(name_.c_str(), &size, FALSE);
    if (bytes == nullptr) fail();
    write_file(target_, {reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(size)});
  }

 private:
  CPLErrorHandlerPusher quiet_{CPLQuietErrorHandler};
  std::filesystem::path target_;
  std::string name_;
  GDALDatasetUniquePtr dataset_;
};

/// The raster stays in the run's own projection, which has no seam at the date line.
void write_geotiff(const ArrivalRaster& raster, const Projection& projection,
                   const std::filesystem::path& path) {
  GDALRegister_GTiff();
  GdalFile file(path);
  const PixelGrid& grid = raster.grid;
  OGRSpatialReference crs;
  crs.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  if (crs.importFromWkt(projection.wkt().c_str()) != OGRERR_NONE) file.fail();
  // Many programs take the unit of any projected raster to be the metre.
  crs.SetLinearUnitsAndUpdateParameters(SRS_UL_METER, 1);
  crs.SetProjCS("WGS 84 / plasmofront");
  std::array<double, 6> transform{1000 * grid.top_left.x, 1000 * grid.pixel, 0, 1000 * grid.top_left.y, 0,
                                  -1000 * grid.pixel};
  std::vector<float> years = raster.years;
  for (float& year : years)
    if (year == ArrivalRaster::off_mesh || year == ArrivalRaster::not_reached) year = NAN;

  GDALDataset& dataset =
      file.create("GTiff", grid, {"COMPRESS=DEFLATE", "PREDICTOR=3", "ZLEVEL=1", "TILED=YES", nullptr});
  GDALRasterBand& band = *dataset.GetRasterBand(1);
  band.SetDescription("arrival_year");
  const auto columns = static_cast<int>(grid.columns);
  const auto rows = static_cast<int>(grid.rows);
  if (dataset.SetSpatialRef(&crs) != CE_None || dataset.SetGeoTransform(transform.data()) != CE_None ||
      band.SetNoDataValue(NAN) != CE_None ||
      band.RasterIO(GF_Write, 0, 0, columns, rows, years.data(), columns, rows, GDT_Float32, 0, 0) != CE_None)
    file.fail();
  file.write();
}

/// Lines in the plane, by the number of their year.
using Isochrones = std::map<long, std::vector<Polyline>>;

/// The years are `start` + n `step`. Land not yet reached counts as reached in the year `soon`.
Isochrones trace_isochrones(const ArrivalRaster& raster, double start, double step, double soon) {
  struct Collector {
    const PixelGrid& grid;
    Isochrones lines;
  } collector{raster.grid, {}};
  const auto collect = [](double level, int count, double* x, double* y, void* data) {
    auto& [grid, lines] = *static_cast<Collector*>(data);
    if (count < 2) return CE_None;
    Polyline& line = lines[std::lround(level)].emplace_back();
    for (int point = 0; point < count; ++point)
      line.push_back({grid.top_left.x + x[point] * grid.pixel, grid.top_left.y - y[point] * grid.pixel});
    return CE_None;
  };

  constexpr double no_data = -1e30;
  const std::unique_ptr<void, decltype(&GDAL_CG_Destroy)> generator(
      GDAL_CG_Create(static_cast<int>(raster.grid.columns), static_cast<int>(raster.grid.rows), TRUE, no_data,
                     1, 0, collect, &collector),
      GDAL_CG_Destroy);
  std::vector<double> row(raster.grid.columns);
  for (std::size_t index = 0; index < raster.years.size(); ++index) {
    const float year = raster.years[index];
    // What was invaded from the start lies within the first isochrone, not on it.
    const double steps = ((year == ArrivalRaster::not_reached ? soon : year) - start) / step;
    row[index % row.size()] = year == ArrivalRaster::off_mesh ? no_data : std::max(steps, 1e-3);
    if ((index + 1) % row.size() == 0) GDAL_CG_FeedLine(generator.get(), row.data());
  }
  return std::move(collector.lines);
}

/// Cuts a line of (lon, lat) where it crosses the date line, as GeoJSON requires.
void add_cut_at_date_line(const Polyline& line, OGRMultiLineString& parts) {
  OGRLineString part;
  Point last;
  for (Point point : line) {
    point.x = std::remainder(point.x, 360);
    if (!part.IsEmpty() && std::abs(point.x - last.x) > 180) {
      const double edge = std::copysign(180, last.x);
      const double across = point.x + 2 * edge - last.x;
      const double lat = across == 0 ? last.y : last.y + (point.y - last.y) * (edge - last.x) / across;
      part.addPoint(edge, lat);
      parts.addGeometry(&part);
      part.empty();
      part.addPoint(-edge, lat);
    }
    part.addPoint(point.x, point.y);
    last = point;
  }
  parts.addGeometry(&part);
}

void write_geojson(const Isochrones& isochrones, double start, double step, double now,
                   const Projection& projection, const std::filesystem::path& path) {
  RegisterOGRGeoJSON();
  GdalFile file(path);
  OGRSpatialReference crs;
  crs.SetWellKnownGeogCS("CRS84");
  crs.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  CPLStringList options;
  options.SetNameValue("COORDINATE_PRECISION", "5");
  options.SetNameValue("SIGNIFICANT_FIGURES", "12");
  OGRLayer* layer = file.create("GeoJSON", {}, {nullptr})
                        .CreateLayer("isochrones", &crs, wkbMultiLineString, options.List());
  OGRFieldDefn field("year", OFTReal);
  if (layer == nullptr || layer->CreateField(&field) != OGRERR_NONE) file.fail();
  for (const auto& [number, lines] : isochrones) {
    const double year = start + static_cast<double>(number) * step;
    if (year > now + year_tolerance) break;
    OGRMultiLineString parts;
    for (Polyline line : lines) {
      projection.to_lon_lat(line);
      add_cut_at_date_line(line, parts);
    }
    OGRFeature feature(layer->GetLayerDefn());
    feature.SetField("year", year);
    feature.SetGeometry(&parts);
    if (layer->CreateFeature(&feature) != OGRERR_NONE) file.fail();
  }
  file.write();
}

/// The output interval, or a round multiple of it in a long run. In a short one, a round part of the run.
double isochrone_step(double years, double interval) {
  double step = interval <= years ? interval : std::pow(10, std::floor(std::log10(years)));
  for (int round = 0; years > step * most_isochrones; ++round) step *= round % 3 == 1 ? 2.5 : 2;
  return step;
}

class GisOutput final : public BuiltInOutput {
 public:
  using BuiltInOutput::BuiltInOutput;

  void finish(const State& state) override {
    const Projection* projection = geometry_.projection();
    if (projection == nullptr) return;
    const ArrivalRaster raster = rasterise_arrival(state, geometry_.bounds());
    if (!is_writer(state)) return;
    write_geotiff(raster, *projection, directory_ / "arrival.tif");

    const double start = scenario_.start_year;
    const double now = state.year();
    Isochrones isochrones;
    const double step = now > start ? isochrone_step(now - start, run_.output_interval) : 1;
    // The front lies half a pixel, on average, from the first pixel that it has not reached.
    const double soon = now + std::fmin(raster.grid.pixel / state.front_scales().speed_km_per_year, step) / 2;
    if (now > start) isochrones = trace_isochrones(raster, start, step, soon);
    write_geojson(isochrones, start, step, now, *projection, directory_ / "isochrones.geojson");
  }
};

const Register<Output, GisOutput> registration(
    "gis", "arrival.tif and isochrones.geojson: the arrival year of a map run, for a GIS.");

}  // namespace
}  // namespace plasmofront
