// Maps: projection, formats, repairs, meshing and networks.

#include <cpl_conv.h>
#include <fmt/core.h>
#include <gdal_utils.h>
#include <geodesic.h>
#include <unistd.h>

#include <csignal>
#include <random>

#include "helpers.h"
#include "mesh/child_process.h"
#include "mesh/local_gdal.h"
#include "plasmofront/errors.h"

namespace plasmofront::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::filesystem::path senegal() { return shipped_map("senegambia_regions.geojson"); }

std::string ring(double west, double south, double east, double north) {
  return fmt::format("[[{0},{1}],[{2},{1}],[{2},{3}],[{0},{3}],[{0},{1}]]", west, south, east, north);
}

std::string feature(const std::string& name, const std::string& coordinates, const char* type = "Polygon") {
  return fmt::format(
      R"({{"type":"Feature","properties":{{"name":"{}"}},"geometry":{{"type":"{}","coordinates":[{}]}}}})",
      name, type, coordinates);
}

std::string collection(const std::vector<std::string>& features, const std::string& more = "") {
  std::string list;
  for (const std::string& item : features) list += (list.empty() ? "" : ",") + item;
  return R"({"type":"FeatureCollection",)" + more + R"("features":[)" + list + "]}";
}

/// The area between two meridians and two parallels of WGS 84.
double zone_area(double degrees_wide, double south, double north) {
  const double e = 0.0818191908426215;
  const auto q = [&](double latitude) {
    const double sine = std::sin(latitude * mesh::degree);
    return (1 - e * e) * (sine / (1 - e * e * sine * sine) + std::atanh(e * sine) / e);
  };
  return 6378.137 * 6378.137 / 2 * degrees_wide * mesh::degree * (q(north) - q(south));
}

/// Saves The Gambia as ogr2ogr would.
void save_gambia(const std::string& target, std::vector<const char*> options) {
  GDALAllRegister();
  options.insert(options.end(), {"-where", "country='GMB'", "-nlt", "PROMOTE_TO_MULTI", nullptr});
  GDALDatasetH source = GDALOpenEx(senegal().c_str(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr);
  GDALVectorTranslateOptions* parsed =
      GDALVectorTranslateOptionsNew(const_cast<char**>(options.data()), nullptr);
  GDALClose(GDALVectorTranslate(target.c_str(), nullptr, 1, &source, parsed, nullptr));
  GDALVectorTranslateOptionsFree(parsed);
  GDALClose(source);
}

TEST(Projection, AgreesWithProjAndWithTrueDistances) {
  geod_geodesic earth{};
  geod_init(&earth, 6378.137, 1 / 298.257223563);
  std::mt19937 random(1);
  std::uniform_real_distribution<double> offset(-4000, 4000);
  for (const Point centre : {Point{-14.5, 14.5}, {179, -17}, {20, 0}, {30, 75}}) {
    const mesh::Stereographic projection(centre);
    const mesh::Crs crs(projection.wkt(), {});
    for (int i = 0; i < 20; ++i) {
      const Point point{offset(random), offset(random)};
      std::vector<Point> ours{point, point - Point{0.03, 0.04}, point + Point{0.03, 0.04}};
      std::vector<Point> theirs{point};
      projection.to_lon_lat(ours);
      crs.to_lon_lat(theirs);
      EXPECT_LT(mesh::distance(ours[0], theirs[0]), 1e-7);
      double km = 0;
      geod_inverse(&earth, ours[1].y, ours[1].x, ours[2].y, ours[2].x, &km, nullptr, nullptr);
      EXPECT_NEAR(projection.scale(point), 0.1 / km, 1e-7);
      projection.to_plane(ours);
      EXPECT_LT(mesh::distance(ours[0], point), 1e-6);
    }
  }
}

TEST(Map, AreasAreTrueOnAContinentAndOverTheDateLine) {
  const Folder folder;
  const auto size = [&](const std::vector<std::string>& features) {
    Loaded map = load_map(folder.write("map.geojson", collection(features)), {"Bridged water width=0"});
    const CoarseMesh coarse = map.mesh(200);
    EXPECT_EQ(count_pieces(coarse), 1U);
    EXPECT_NEAR(map.size_of(coarse) / map->size(), 1, 0.004);
    return map->size();
  };
  EXPECT_NEAR(size({feature("a", ring(-20, -35, 60, 40))}) / zone_area(80, -35, 40), 1, 1e-4);
  const double fiji = zone_area(4, -18, -16);
  EXPECT_NEAR(size({feature("a", ring(178, -18, -178, -16))}) / fiji, 1, 1e-4);
  EXPECT_NEAR(size({feature("a", ring(178, -18, 182, -16))}) / fiji, 1, 1e-4);
  EXPECT_NEAR(size({feature("a", ring(178, -18, 180, -16)), feature("b", ring(-180, -18, -178, -16))}) / fiji,
              1, 1e-4);
}

TEST(Map, SenegalKeepsItsAreaItsEstuaryAndDakar) {
  Loaded map = load_map(senegal());
  EXPECT_NEAR(map->size(), 207970, 100);
  EXPECT_EQ(map.region_at(-12.18, 12.56), "Kédougou");
  EXPECT_EQ(map.region_at(-18, 14.7), "Dakar");
  std::vector<double> weights(20);
  for (const Sample& sample : map->samples(40)) {
    EXPECT_EQ(map->region_at(sample.point), sample.region);
    weights[sample.region] += sample.weight;
  }
  double mapped = 0;
  for (int i = 0; i < 20; ++i) {
    EXPECT_NEAR(weights[i], map->regions()[i].size, 1e-6);
    mapped += weights[i];
  }
  EXPECT_NEAR(mapped, 206726, 5);

  for (const double cell_size : {12., 20., 28.}) {
    const CoarseMesh coarse = map.mesh(cell_size, {{-17.4441, 14.6937}});
    EXPECT_NEAR(map.size_of(coarse) / mapped, 1, 0.01);
    EXPECT_EQ(count_pieces(coarse), 1U);
    EXPECT_LT(distance_outside(coarse, map->nearest_point(map.plane(-17.4441, 14.6937))), cell_size / 50);
    // The middle of the Gambia estuary.
    EXPECT_GT(distance_outside(coarse, map.plane(-16.5, 13.325)), 1);
    for (const auto& cell : coarse.cells) {
      for (const int k : {1, 2}) {
        EXPECT_GT(mesh::distance(coarse.vertices[cell[0]], coarse.vertices[cell[k]]), cell_size / 10);
      }
    }
  }
}

TEST(Map, AfricaIsRepairedAndCoarse) {
  Loaded map = load_map(shipped_map("africa_countries.geojson"));
  EXPECT_THAT(map.told(), HasSubstr("km² in 'Sudan'"));
  const CoarseMesh coarse = map.mesh(14);
  EXPECT_LT(coarse.cells.size(), 8000U);
  EXPECT_EQ(count_pieces(coarse), 2U);
  EXPECT_NEAR(map.size_of(coarse) / map->size(), 1, 0.001);
}

TEST(Map, RegionsAreChosenByNameOrAttribute) {
  EXPECT_THAT(load_map(senegal(), {"Regions=KEDOUGOU, sedhiou"}).names(),
              testing::UnorderedElementsAre("Kédougou", "Sédhiou"));
  EXPECT_EQ(load_map(senegal(), {"Regions=country=GMB; Kolda"}).names().size(), 7U);
  EXPECT_THAT(load_map(senegal(), {"Name field=country"}).names(), ElementsAre("SEN", "GMB"));
  EXPECT_THAT(refusal([] { load_map(senegal(), {"Regions=Kedugou"}); }),
              HasSubstr("Did you mean 'Kédougou'"));
  EXPECT_THAT(refusal([] { load_map(senegal(), {"Regions=GMB"}); }), HasSubstr("'country=GMB'"));
  EXPECT_THAT(refusal([] { load_map(senegal(), {"Name field=nome"}); }), HasSubstr("Did you mean 'name'"));
  Loaded dakar = load_map(senegal(), {"Regions=Dakar"});
  EXPECT_NEAR(dakar.size_of(dakar.mesh(20)) / dakar->size(), 1, 0.004);
  EXPECT_NE(dakar->fingerprint(), load_map(senegal(), {"Regions=Kolda"})->fingerprint());
}

TEST(Map, AnAttributeHoldsForValuesThatAreAlsoNames) {
  std::string features;
  int west = 0;
  for (const auto& [name, zone] : {std::pair{"A", "A"}, {"a2", "A"}, {"B", "B"}, {"b2", "B"}, {"C", "C"}}) {
    features += fmt::format(
        R"({0}{{"type":"Feature","properties":{{"name":"{1}","zone":"{2}"}},"geometry":{{"type":"Polygon",)"
        R"("coordinates":[[[{3},0],[{4},0],[{4},1],[{3},1],[{3},0]]]}}}})",
        west == 0 ? "" : ",", name, zone, west, west + 1);
    ++west;
  }
  const Folder folder;
  folder.write("m.geojson", R"({"type":"FeatureCollection","features":[)" + features + "]}");
  EXPECT_THAT(load_map(folder / "m.geojson", {"Regions=zone=A, B"}).names(),
              ElementsAre("A", "a2", "B", "b2"));
}

TEST(Map, AnArchiveOffersEachMapOnceWhateverItsFormat) {
  const Folder folder;
  const std::string archive = "/vsizip/" + (folder / "maps.zip").string() + "/";
  for (const std::string name : {"first.gpkg", "first.geojson", "second.geojson"}) {
    save_gambia(folder / name, {"-nln", name.substr(0, name.find('.')).c_str()});
    ASSERT_EQ(CPLCopyFile((archive + name).c_str(), (folder / name).c_str()), 0);
  }
  EXPECT_THAT(refusal([&] { load_map(folder / "maps.zip"); }), HasSubstr("layers: 'first', 'second'."));
}

TEST(Map, EveryFormatAndCrsGivesTheSameLand) {
  const Loaded expected = load_map(senegal(), {"Regions=country=GMB"});
  const Folder folder;
  save_gambia(folder / "utm.shp", {"-t_srs", "EPSG:32628"});
  save_gambia(folder / "zipped.shp.zip", {"-f", "ESRI Shapefile"});
  save_gambia(folder / "web.gpkg", {"-t_srs", "EPSG:3857"});
  save_gambia(folder / "earth.kml", {"-f", "KML"});
  save_gambia(folder / "earth.kmz", {"-f", "LIBKML"});
  save_gambia(folder / "utm.geojson", {"-t_srs", "EPSG:32628", "-dim", "XYZ"});
  for (const char* file :
       {"utm.shp", "zipped.shp.zip", "web.gpkg", "earth.kml", "earth.kmz", "utm.geojson"}) {
    const Loaded map = load_map(folder / file);
    EXPECT_NEAR(map->size() / expected->size(), 1, 2e-4) << file;
    EXPECT_EQ(map.names(), expected.names()) << file;
  }

  std::filesystem::remove(folder / "utm.prj");
  EXPECT_THAT(refusal([&] { load_map(folder / "utm.shp"); }), HasSubstr("Set Geometry/CRS"));
  EXPECT_NEAR(load_map(folder / "utm.shp", {"CRS=EPSG:32628"})->size() / expected->size(), 1, 2e-4);
  std::filesystem::resize_file(folder / "utm.shp", std::filesystem::file_size(folder / "utm.shp") - 100);
  EXPECT_THAT(refusal([&] { load_map(folder / "utm.shp", {"CRS=32628"}); }), HasSubstr("damaged"));

  save_gambia(folder / "web.gpkg", {"-update", "-nln", "second"});
  EXPECT_THAT(refusal([&] { load_map(folder / "web.gpkg"); }), HasSubstr("Geometry/Layer"));
  EXPECT_EQ(load_map(folder / "web.gpkg", {"Layer=second"}).names(), expected.names());
}

TEST(Map, TopoJsonInALegacyEncodingIsTakenAsLongitudeAndLatitude) {
  const Folder folder;
  const Loaded map = load_map(
      folder.write("map.topojson",
                   R"({"type":"Topology","arcs":[)" + ring(0, 0, 1, 1) +
                       R"(],"objects":{"land":{"type":"GeometryCollection","geometries":[{"type":"Polygon",)"
                       "\"arcs\":[[0]],\"properties\":{\"name\":\"Thi\xE8s\"}}]}}}"));
  EXPECT_NEAR(map->size() / zone_area(1, 0, 1), 1, 1e-4);
  EXPECT_THAT(map.names(), ElementsAre("Thiès"));
  EXPECT_THAT(map.told(), HasSubstr("are assumed"));
}

TEST(Map, FaultsAreRepairedAndReported) {
  const Folder folder;
  const Loaded map = load_map(folder.write(
      "map.geojson",
      collection({feature("province", ring(0, 0, 1, 1)), feature("city", ring(0.4, 0.4, 0.6, 0.6)),
                  feature("beyond a gap", ring(1.01, 0, 2, 1)),
                  feature("bow tie", "[[3,0,9],[4,1,9],[4,0,9],[3,1,9]]"),
                  feature("town", "0,0", "Point")})));
  const double square = zone_area(1, 0, 1);
  EXPECT_NEAR(map->regions()[0].size / square, 0.96, 1e-3);
  EXPECT_NEAR(map->regions()[3].size / square, 0.5, 1e-3);
  EXPECT_NEAR(map->size() / square, 2.5, 2e-3);
  EXPECT_EQ(map.region_at(0.5, 0.5), "city");
  for (const char* text :
       {"492 km² from 'province'", "'bow tie'", "open ring", "Z values", "'town'", "count as land"}) {
    EXPECT_THAT(map.told(), HasSubstr(text));
  }
}

TEST(Map, PassagesAndOccupiedIslandsSurviveLargeCells) {
  const Folder folder;
  Loaded map = load_map(
      folder.write("map.geojson", collection({feature("main", ring(0, 0, 4, 4) + "," + ring(1, 1, 3, 1.02)),
                                              feature("causeway", ring(4, 2, 4.3, 2.005)),
                                              feature("head", ring(4.3, 1.98, 4.33, 2.02)),
                                              feature("over a strait", ring(0, 4.01, 4, 5)),
                                              feature("islet", ring(5, 0, 5.02, 0.02)),
                                              feature("rock", ring(5, 1, 5.01, 1.01))})),
      {"Bridged water width=0.5"});
  const CoarseMesh coarse = map.mesh(30, {{4.32, 2}, {5.01, 0.01}});
  EXPECT_EQ(count_pieces(coarse), 3U);
  EXPECT_LT(distance_outside(coarse, map.plane(4.32, 2)), 0.6);
  EXPECT_EQ(distance_outside(coarse, map.plane(5.01, 0.01)), 0);
  EXPECT_GT(distance_outside(coarse, map.plane(2, 1.01)), 0);
  EXPECT_THAT(map.told(), HasSubstr("1.23 km² at 5.0"));
}

TEST(Map, RaggedCoastsAlwaysGiveAConnectedMesh) {
  const Folder folder;
  std::mt19937 random(2);
  std::normal_distribution<double> noise;
  for (int trial = 0; trial < 6; ++trial) {
    std::string points;
    double bulge = 0;
    for (int i = 0; i < 600; ++i) {
      bulge = 0.9 * bulge + 0.06 * noise(random);
      points += fmt::format("{}[{},{}]", i > 0 ? "," : "", std::exp(bulge) * std::cos(i * mesh::pi / 300),
                            std::exp(bulge) * std::sin(i * mesh::pi / 300));
    }
    Loaded map = load_map(folder.write("map.geojson", collection({feature("a", "[" + points + "]")})),
                          {fmt::format("Bridged water width={}", trial)});
    const CoarseMesh coarse = map.mesh(10 + 3 * trial);
    EXPECT_EQ(count_pieces(coarse), 1U);
    EXPECT_NEAR(map.size_of(coarse) / map->size(), 1, 0.004);
  }
}

TEST(Map, OnlyLocalFilesOfKnownFormatsAreRead) {
  const Folder folder;
  const auto problem = [&](const std::string& name, const std::string& content) {
    return refusal([&] { load_map(folder.write(name, content)); });
  };
  GDALAllRegister();
  EXPECT_THAT(
      problem("map.vrt", "<OGRVRTDataSource><OGRVRTLayer name=\"a\"><SrcDataSource>" + senegal().string() +
                             "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>"),
      HasSubstr("is not a GeoJSON"));
  save_gambia(folder / "other.kml", {"-f", "KML"});
  EXPECT_THAT(
      problem("link.kml", R"(<kml xmlns="http://www.opengis.net/kml/2.2"><Document><NetworkLink><Link>)"
                          "<href>other.kml</href></Link></NetworkLink></Document></kml>"),
      HasSubstr("no polygons or lines"));
  EXPECT_THAT(problem("cut.geojson", read_file(senegal()).substr(0, 50000)), HasSubstr("damaged"));
  EXPECT_THAT(problem("metres.geojson", collection({feature("a", ring(3e5, 1e6, 4e5, 2e6))})),
              HasSubstr("Set Geometry/CRS"));
  EXPECT_THAT(problem("many.geojson", std::string(5'000'001, '[')), HasSubstr("limit of 5,000,000 vertices"));
  std::filesystem::resize_file(folder / "many.geojson", 300'000'000);
  EXPECT_THAT(refusal([&] { load_map(folder / "many.geojson"); }), HasSubstr("limit is 256 MB"));
}

TEST(Network, LinesAreJoinedWhereTheyMeetOrNearlyMeet) {
  const Folder folder;
  const auto file =
      folder.write("rivers.geojson", collection({feature("main", "[0,0],[2,0]", "LineString"),
                                                 feature("short of it", "[0.5,1],[0.5,0.002]", "LineString"),
                                                 feature("past it", "[1,1],[1,-0.001]", "LineString"),
                                                 feature("across", "[1.5,1],[1.5,-1]", "LineString")}));
  Loaded rivers = load_map(file);
  const CoarseMesh coarse = rivers.mesh(10);
  EXPECT_EQ(coarse.dimension, 1);
  EXPECT_FALSE(rivers->is_interval());
  EXPECT_EQ(count_pieces(coarse), 1U);
  EXPECT_EQ(coarse.cells.size() + 1, coarse.vertices.size());
  EXPECT_NEAR(rivers.size_of(coarse), 2 * 111.319 + 4 * 110.574, 0.1);
  EXPECT_EQ(rivers.region_at(1.45, -0.5), "across");
  for (const auto& cell : coarse.cells)
    EXPECT_GT(mesh::distance(coarse.vertices[cell[0]], coarse.vertices[cell[1]]), 5);
  EXPECT_THAT(load_map(file, {"Joined gap width=0.1"}).told(), HasSubstr("2 separate networks"));
}

TEST(Network, AMeanderingRiverKeepsItsLength) {
  Loaded river = load_map(shipped_map("senegal_river.geojson"));
  const CoarseMesh coarse = river.mesh(20);
  EXPECT_EQ(count_pieces(coarse), 1U);
  EXPECT_NEAR(river.size_of(coarse) / river->size(), 1, 0.0051);
}

TEST(ChildProcess, ACrashOrAHangIsAnError) {
  EXPECT_EQ(mesh::run_in_child("Gmsh", 60, [] { return std::string(200000, 'x'); }).size(), 200000U);
  const auto fails_with = [](const char* text) { return testing::ThrowsMessage<RunError>(HasSubstr(text)); };
  EXPECT_THAT([] { mesh::run_in_child("Gmsh", 60, [] { return std::to_string(std::raise(SIGSEGV)); }); },
              fails_with("Gmsh crashed"));
  EXPECT_THAT([] { mesh::run_in_child("Gmsh", 1, [] { return std::to_string(pause()); }); },
              fails_with("did not finish"));
}

}  // namespace
}  // namespace plasmofront::test
