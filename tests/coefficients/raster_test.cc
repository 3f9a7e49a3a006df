// Rasters as coefficients.
#include <gdal_priv.h>
#include <sys/stat.h>

#include <array>
#include <cmath>
#include <functional>

#include "fixture.h"

namespace plasmofront::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

constexpr double no_data = -9999;

class Raster : public CoefficientTest {
 protected:
  /// Writes r.tif with `pixel(x, y)` at the pixels' centres. An EPSG code of 0 leaves the CRS out.
  void write(int epsg, Box box, double size, const std::function<double(double, double)>& pixel) {
    GDALAllRegister();
    std::filesystem::remove(folder_ / "r.tif");
    const int width = static_cast<int>(std::lround((box.upper.x - box.lower.x) / size));
    const int height = static_cast<int>(std::lround((box.upper.y - box.lower.y) / size));
    GDALDatasetH file = GDALCreate(GDALGetDriverByName("GTiff"), (folder_ / "r.tif").c_str(), width, height,
                                   bands_, GDT_Float32, nullptr);
    std::array<double, 6> affine{box.lower.x, size, 0, box.upper.y, 0, -size};
    GDALSetGeoTransform(file, affine.data());
    if (epsg != 0) GDALSetProjection(file, ("EPSG:" + std::to_string(epsg)).c_str());
    std::vector<double> values;
    for (int row = 0; row < height; ++row)
      for (int column = 0; column < width; ++column)
        values.push_back(pixel(box.lower.x + (column + 0.5) * size, box.upper.y - (row + 0.5) * size));
    GDALRasterBandH band = GDALGetRasterBand(file, bands_);
    GDALSetRasterNoDataValue(band, no_data);
    GDALSetRasterScale(band, scale_);
    GDALSetRasterOffset(band, offset_);
    EXPECT_EQ(
        GDALRasterIO(band, GF_Write, 0, 0, width, height, values.data(), width, height, GDT_Float64, 0, 0),
        CE_None);
    GDALClose(file);
  }

  static constexpr Box around_map{{-18, 13}, {-13, 16}};
  int bands_ = 1;
  double scale_ = 1;
  double offset_ = 0;
};

TEST_F(Raster, IsReadAtTheRightPlaceInAnyCrs) {
  use_map();
  write(4326, around_map, 0.02, [](double lon, double lat) { return (lon + 18) / 10 + (lat - 13) / 10; });
  EXPECT_NEAR(value(make("r.tif"), 2000, {-15.31, 14.21}), 0.269 + 0.121, 1e-6);
  EXPECT_EQ(kind("r.tif"), "space");

  // Web Mercator has x = R lon and y = R asinh(tan lat).
  write(3857, {{-2.0e6, 1.5e6}, {-1.5e6, 1.8e6}}, 2000,
        [](double x, double y) { return (x + y + 5e5) / 1e6; });
  const double expected =
      (6378137 * (-15.31 * M_PI / 180 + std::asinh(std::tan(14.21 * M_PI / 180))) + 5e5) / 1e6;
  EXPECT_NEAR(value(make("r.tif"), 2000, {-15.31, 14.21}, 8), expected, 1e-4);
}

TEST_F(Raster, GoesAcrossTheDateLine) {
  use_map(178);
  for (const double west : {-180, 0}) {
    write(4326, {{west, 10}, {west + 360, 20}}, 0.5,
          [](double lon, double) { return lon > 0 && lon < 180 ? 0.25 : 0.75; });
    const Coefficients coefficients = make("r.tif");
    EXPECT_EQ(value(coefficients, 2000, {179.9, 14.5}), 0.25);
    EXPECT_EQ(value(coefficients, 2000, {-179.9, 14.5}), 0.75);
  }
}

TEST_F(Raster, IsAveragedOverTheFootprint) {
  use_geometry("set Type = rectangle\nset Lower corner = 0, 0\nset Upper corner = 256, 256");
  write(0, {{0, 0}, {256, 256}}, 1,
        [](double x, double y) { return x > 100 && x < 101 && y > 90 && y < 91 ? 1 : 0; });
  const Coefficients coefficients = make("r.tif");
  EXPECT_EQ(value(coefficients, 2000, {100.5, 90.5}), 1);
  EXPECT_EQ(value(coefficients, 2000, {200, 200}, 30), 0);
  // Patches that tile the domain keep the total, wherever the one town lies among them.
  for (const int count : {128, 32, 10}) {
    const double width = 256.0 / count;
    double total = 0;
    for (int i = 0; i < count; ++i)
      for (int j = 0; j < count; ++j)
        total += width * width * value(coefficients, 2000, {(i + 0.5) * width, (j + 0.5) * width}, width);
    EXPECT_NEAR(total, 1, 1e-6) << count;
  }
}

TEST_F(Raster, ServesAnInterval) {
  use_geometry("set Lower corner = 0\nset Upper corner = 4");
  folder_.write("r.asc", "ncols 4\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n0.125 0.25 0.5 1\n");
  const Coefficients coefficients = make("r.asc");
  EXPECT_NEAR(value(coefficients, 2000, {2, 0}, 2), 0.375, 1e-12);
  EXPECT_EQ(value(coefficients, 2000, {4, 0}), 1);
}

TEST_F(Raster, RespectsScaleOffsetAndBand) {
  use_map();
  bands_ = 2;
  scale_ = 0.125;
  offset_ = -1;
  write(4326, around_map, 0.1, [](double, double) { return 12; });
  EXPECT_THAT([&] { make("r.tif"); }, refused_with("has 2 bands"));
  EXPECT_EQ(value(make("r.tif, band=2"), 2000, {-15, 14.5}), 0.5);
  EXPECT_EQ(kind("r.tif, band=2"), "");
}

TEST_F(Raster, NeedsAFillForNoDataOnLand) {
  use_map();
  write(4326, around_map, 0.02, [](double lon, double lat) {
    return std::abs(lon + 15.5) < 0.2 && std::abs(lat - 14.5) < 0.2 ? no_data : lon < -15.5 ? 0.25 : 0.75;
  });
  EXPECT_THAT([&] { make("r.tif"); }, refused_with("for instance near lon -15."));
  EXPECT_EQ(value(make("r.tif, fill=0.5"), 2000, {-15.6, 14.5}), 0.5);
  EXPECT_NEAR(value(make("r.tif, fill=0"), 2000, {-15.7, 14.5}, 10), 0.125, 1e-3);
  EXPECT_EQ(value(make("r.tif, fill=nearest"), 2000, {-15.65, 14.5}), 0.25);
  EXPECT_EQ(value(make("r.tif, fill=nearest"), 2000, {-15.35, 14.5}), 0.75);

  write(4326, {{-18, 13}, {-15, 16}}, 0.02, [](double, double) { return 0.25; });
  EXPECT_THAT([&] { make("r.tif"); }, refused_with("no data for 33."));
  EXPECT_EQ(value(make("r.tif, fill=1"), 2000, {-14.2, 14.5}), 1);
}

TEST_F(Raster, AllowsForACoastDrawnDifferently) {
  use_map();
  write(4326, around_map, 0.01, [](double lon, double) {
    return lon < -16.98 ? no_data : lon < -16 ? 0.25 : 0.5;
  });
  const Coefficients coefficients = make("r.tif");
  EXPECT_EQ(value(coefficients, 2000, {-17, 14.5}, 10), 0.25);
  EXPECT_EQ(value(coefficients, 2000, {-17.3, 14.5}), 0.25);
  EXPECT_THAT(messages_.notes(), Contains(HasSubstr("of its edge")));
}

TEST_F(Raster, NeverAveragesTheSeaIn) {
  use_map();
  write(4326, around_map, 0.01, [](double lon, double) { return lon < -17.01 ? 0 : lon < -16 ? 0.25 : 0.5; });
  EXPECT_EQ(value(make("r.tif, fill=0"), 2000, {-17, 14.5}, 20), 0.25);
}

TEST_F(Raster, TakesNoValueOfTheSeaOnTheShore) {
  use_map();
  // The coast at 17 W runs through pixels whose centres are at sea.
  write(4326, {{-18.07, 13}, {-13.07, 16}}, 0.1, [](double lon, double) { return lon < -17 ? 0 : 0.5; });
  EXPECT_EQ(value(make("r.tif"), 2000, {-16.99, 14.5}), 0.5);
  EXPECT_EQ(value(make("r.tif"), 2000, {-16.99, 14.5}, 10), 0.5);
  EXPECT_THAT(messages_.warnings(), testing::IsEmpty());
  write(4326, around_map, 0.1, [](double lon, double) { return lon < -16.9 ? 0 : 0.5; });
  make("r.tif");
  EXPECT_THAT(messages_.warnings(), Contains(HasSubstr("add ', nodata=0, fill=nearest'")));

  use_geometry("set Type = rectangle\nset Lower corner = 0, 0\nset Upper corner = 100, 100");
  write(0, {{-30, -30}, {130, 130}}, 10,
        [](double x, double y) { return x > 100 || y < 0 ? (x + y + 99) / 999 : 0.5; });
  EXPECT_EQ(value(make("r.tif"), 2000, {100, 55}), 0.5);
  EXPECT_EQ(value(make("r.tif"), 2000, {55, 0}, 10), 0.5);
  // Off a map there is no sea, and a pixel that reaches into the domain counts.
  write(0, {{-55, -55}, {195, 195}}, 50, [](double x, double) { return x > 95 ? 0 : 0.5; });
  EXPECT_EQ(value(make("r.tif"), 2000, {98, 50}), 0);
}

class NetCdf : public CoefficientTest {
 protected:
  /// Writes r.nc, which holds a hundredth of the latitude around the map.
  void write(const char* format, bool longitude_first = false, double unevenness = 0) {
    GDALAllRegister();
    const std::array<const char*, 2> options{format, nullptr};
    const GDALDatasetUniquePtr file(GetGDALDriverManager()->GetDriverByName("netCDF")->CreateMultiDimensional(
        (folder_ / "r.nc").c_str(), nullptr, options.data()));
    const auto root = file->GetRootGroup();
    const auto real = GDALExtendedDataType::Create(GDT_Float64);
    constexpr std::size_t size = 121;
    const std::array<GUInt64, 2> start{};
    const std::array<std::size_t, 2> count{size, size};
    const auto degrees = [](std::size_t n) { return -30 + 0.5 * static_cast<double>(n); };
    const auto axis = [&](const char* name, const char* type, const char* unit, double ripple) {
      auto dimension = root->CreateDimension(name, type, "", size);
      std::vector<double> values;
      for (std::size_t n = 0; n < size; ++n) values.push_back(degrees(n) + (n == 1 ? ripple : 0));
      const auto array = root->CreateMDArray(name, {dimension}, real);
      array->SetUnit(unit);
      EXPECT_TRUE(array->Write(start.data(), count.data(), nullptr, nullptr, real, values.data()));
      return dimension;
    };
    const auto lat = axis("lat", "HORIZONTAL_Y", "degrees_north", unevenness);
    const auto lon = axis("lon", "HORIZONTAL_X", "degrees_east", 0);
    std::vector<double> values;
    for (std::size_t n = 0; n < size * size; ++n)
      values.push_back(std::abs(degrees(longitude_first ? n % size : n / size)) / 100);
    const auto array =
        root->CreateMDArray("f", {longitude_first ? lon : lat, longitude_first ? lat : lon}, real);
    EXPECT_TRUE(array->Write(start.data(), count.data(), nullptr, nullptr, real, values.data()));
  }
};

TEST_F(NetCdf, IsReadOnlyIfWhole) {
  use_map();
  for (const char* format : {"FORMAT=NC", "FORMAT=NC4"}) {
    write(format);
    EXPECT_NEAR(value(make("r.nc"), 2000, {-16, 14.5}), 0.145, 1e-6) << format;
    std::filesystem::resize_file(folder_ / "r.nc", std::filesystem::file_size(folder_ / "r.nc") - 8);
    EXPECT_THROW(make("r.nc"), InputError) << format;
  }
}

TEST_F(NetCdf, IsRefusedIfItsAxesWouldBeMisread) {
  use_map();
  write("FORMAT=NC", true);
  EXPECT_THAT([&] { make("r.nc"); }, refused_with("Swap its dimensions"));
  write("FORMAT=NC", false, 0.05);
  EXPECT_THAT([&] { make("r.nc"); }, refused_with("unevenly spaced"));
}

TEST_F(Raster, NamesItsFault) {
  use_map();
  write(4326, around_map, 0.1,
        [](double lon, double lat) { return std::hypot(lon + 15.05, lat - 14.55) < 0.01 ? -1 : 0.5; });
  EXPECT_THAT([&] { make("r.tif"); },
              refused_with("near lon -15.050, lat 14.550, the value -1 is out of range"));
  EXPECT_EQ(kind("r.tif, nodata=-1, fill=nearest"), "");
  std::filesystem::resize_file(folder_ / "r.tif", 3000);
  EXPECT_THAT([&] { make("r.tif"); }, refused_with("r.tif"));

  write(4326, {{10, 10}, {12, 12}}, 0.1, [](double, double) { return 0.5; });
  EXPECT_THAT([&] { make("r.tif, fill=0"); }, refused_with("no data anywhere"));
  write(0, {{2e5, 1.5e6}, {7e5, 1.7e6}}, 1e4, [](double, double) { return 0.5; });
  EXPECT_THAT([&] { make("r.tif"); }, refused_with("declares no CRS"));
  EXPECT_EQ(value(make("r.tif, crs=EPSG:32628"), 2000, {-15, 14.5}), 0.5);
}

TEST_F(Raster, ReadsNoFileThatPointsToAnother) {
  use_map();
  write(4326, around_map, 0.1, [](double, double) { return 0.5; });
  folder_.write("pointer.tif",
                R"(<VRTDataset rasterXSize="50" rasterYSize="30"><VRTRasterBand dataType="Float32" band="1">
      <SimpleSource><SourceFilename relativeToVRT="1">r.tif</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>)");
  EXPECT_THAT([&] { make("pointer.tif"); }, refused_with("cannot be read as a GeoTIFF"));
  ASSERT_EQ(mkfifo((folder_ / "r.prj").c_str(), 0600), 0);
  EXPECT_THAT([&] { make("r.tif"); }, refused_with("not a regular file"));
}

}  // namespace
}  // namespace plasmofront::test
