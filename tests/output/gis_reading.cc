#include "gis_reading.h"

#include <gdal_priv.h>
#include <ogr_spatialref.h>

#include <array>
#include <stdexcept>

namespace plasmofront::test {

const char* const date_line_island = R"json({"type": "FeatureCollection", "features": [
      {"type": "Feature", "properties": {"name": "=HYPERLINK(\"x\") </script><!--"}, "geometry": {"type": "Polygon",
       "coordinates": [[[179, -17.5], [180, -17.5], [180, -16], [179, -16], [179, -17.5]]]}},
      {"type": "Feature", "properties": {"name": "East"}, "geometry": {"type": "Polygon",
       "coordinates": [[[-180, -17.5], [-179, -17.5], [-179, -16], [-180, -16], [-180, -17.5]]]}}]})json";

double raster_value_at(const std::filesystem::path& file, double lon, double lat) {
  GDALAllRegister();
  const GDALDatasetUniquePtr raster(GDALDataset::Open(file.c_str()));
  if (!raster) throw std::runtime_error("cannot open " + file.string());
  OGRSpatialReference earth;
  earth.SetWellKnownGeogCS("CRS84");
  const std::unique_ptr<OGRCoordinateTransformation> to_raster(
      OGRCreateCoordinateTransformation(&earth, raster->GetSpatialRef()));
  std::array<double, 6> grid{};
  raster->GetGeoTransform(grid.data());
  double x = lon;
  double y = lat;
  double value = 0;
  if (!to_raster || !to_raster->Transform(1, &x, &y) ||
      raster->GetRasterBand(1)->RasterIO(GF_Read, static_cast<int>((x - grid[0]) / grid[1]),
                                         static_cast<int>((y - grid[3]) / grid[5]), 1, 1, &value, 1, 1,
                                         GDT_Float64, 0, 0) != CE_None)
    throw std::runtime_error("the place is not in " + file.string());
  return value;
}

}  // namespace plasmofront::test
