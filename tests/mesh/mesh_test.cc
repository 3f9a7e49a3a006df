// Intervals, rectangles and mesh files.

#include <fmt/core.h>
#include <gmsh.h>
#include <zlib.h>

#include <random>

#include "helpers.h"
#include "mesh/child_process.h"

namespace plasmofront::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Gmsh 2.2 text. Nodes are numbered from 1, and an element is "TYPE NODE...".
std::string msh(const std::vector<Point>& nodes, const std::vector<std::string>& elements) {
  std::string text = fmt::format("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{}\n", nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i)
    text += fmt::format("{} {} {} 0\n", i + 1, nodes[i].x, nodes[i].y);
  text += fmt::format("$EndNodes\n$Elements\n{}\n", elements.size());
  for (const std::string& element : elements)
    text += fmt::format("1 {} 0{}\n", element[0], element.substr(1));
  return text + "$EndElements\n";
}

/// A disc of radius 10 in two halves, one of triangles and one of quadrilaterals, of opposite orientations.
void save_discs(const Folder& folder) {
  mesh::run_in_child("Gmsh", 120, [&] {
    namespace geo = gmsh::model::geo;
    gmsh::initialize(0, nullptr, false);
    for (const Point point : {Point{0, 10}, {-10, 0}, {0, -10}, {10, 0}, {0, 0}})
      geo::addPoint(point.x, point.y, 0, 4);
    for (int i = 1; i <= 4; ++i) geo::addCircleArc(i, 5, i % 4 + 1);
    geo::addLine(3, 1);
    geo::addPlaneSurface({geo::addCurveLoop({1, 2, 5})});
    geo::addPlaneSurface({geo::addCurveLoop({5, -4, -3})});
    geo::mesh::setRecombine(2, 2);
    geo::synchronize();
    gmsh::model::setPhysicalName(2, gmsh::model::addPhysicalGroup(2, {1}, 1), "west side");
    gmsh::model::setPhysicalName(2, gmsh::model::addPhysicalGroup(2, {1, 2}, 2), "all");
    gmsh::model::setPhysicalName(1, gmsh::model::addPhysicalGroup(1, {1, 2}, 1), "shore");
    gmsh::model::mesh::generate(2);
    gmsh::model::mesh::setOrder(2);
    for (const int binary : {0, 1}) {
      gmsh::option::setNumber("Mesh.Binary", binary);
      for (const double version : {2.2, 4.1}) {
        gmsh::option::setNumber("Mesh.MshFileVersion", version);
        gmsh::write(folder / fmt::format("{}_{}.msh", version, binary));
      }
      gmsh::write(folder / fmt::format("{}.vtk", binary));
    }
    return std::string();
  });
}

template <class Number>
std::string bytes_of(const std::vector<Number>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

/// A 2 by 1 rectangle: a square in region 7, and two triangles in region 9.
std::string vtu(const std::string& options, const std::string& points, const std::string& appended = "") {
  return fmt::format(
      R"(<VTKFile type="UnstructuredGrid" byte_order="LittleEndian" {}><UnstructuredGrid>
<Piece NumberOfPoints="6" NumberOfCells="3"><Points><DataArray NumberOfComponents="3" {}</DataArray></Points>
<Cells><DataArray type="Int32" Name="connectivity" format="ascii">0 1 4 3 1 2 5 1 4 5</DataArray>
<DataArray type="Int32" Name="offsets" format="ascii">4 7 10</DataArray>
<DataArray type="UInt8" Name="types" format="ascii">9 5 5</DataArray></Cells>
<CellData><DataArray type="Int32" Name="region" format="ascii">7 9 9</DataArray></CellData>
</Piece></UnstructuredGrid>{}</VTKFile>)",
      options, points, appended);
}

TEST(Box, FinestCellsAreJustBelowTheSizeAskedFor) {
  for (const double size : {3.0, 11.0, 17.5, 28.0}) {
    for (const std::string type : {"interval", "rectangle"}) {
      Loaded box = load({"Type=" + type});
      const CoarseMesh coarse = box.mesh(size);
      EXPECT_NEAR(box.size_of(coarse) / box->size(), 1, 1e-12);
      EXPECT_EQ(box->is_interval(), type == "interval");
      double width = coarse.vertices[1].x - coarse.vertices[0].x;
      EXPECT_GT(width, 2 * size);
      while (width > size) width /= 2;
      EXPECT_GT(width, 0.89 * size);
    }
  }
}

TEST(Box, AnswersQuestionsAboutPoints) {
  const Loaded box = load({"Type=rectangle", "Lower corner=0, 0", "Upper corner=30, 20"});
  EXPECT_DOUBLE_EQ(box->size(), 600);
  EXPECT_TRUE(mesh::same_point(box->nearest_point({3, 4}), {3, 4}));
  EXPECT_NEAR(mesh::distance(box->nearest_point({40, 5}), {30, 5}), 0, 1e-12);
  EXPECT_EQ(box->samples(24).size(), 24U);
  EXPECT_THAT(refusal([] { load({"Upper corner=-2000"}); }), HasSubstr("greater than the lower corner"));
  EXPECT_THAT(refusal([] { load({"Upper corner=1, 2"}); }), HasSubstr("Type = rectangle"));
  EXPECT_THAT(refusal([] { load({"Type=rectangle"}).mesh(1e-4); }), HasSubstr("the limit is"));
}

TEST(MeshFile, AllOfGmshsFormatsGiveTheSameCurvedDisc) {
  const Folder folder;
  save_discs(folder);
  for (const char* file : {"2.2_0.msh", "2.2_1.msh", "4.1_0.msh", "4.1_1.msh", "0.vtk", "1.vtk"}) {
    Loaded disc = load_mesh(folder / file, {"Length unit=km"});
    // The 16 corners alone would enclose 2.6% too little.
    EXPECT_NEAR(disc.size_of(disc.mesh(1)), 1600 * std::sin(mesh::pi / 16), 1e-4) << file;
    if (std::filesystem::path(file).extension() == ".vtk") continue;
    EXPECT_EQ(disc.names()[disc->region_at({-5, 0})], "west side") << file;
    EXPECT_EQ(disc.names()[disc->region_at({5, 0})], "all") << file;
    EXPECT_NEAR(load_mesh(folder / file, {"Regions=West side"})->size(), disc->size() / 2, 1e-4);
  }

  // Whatever the damage, the file is read or refused: nothing else is thrown, and nothing crashes.
  std::mt19937 random(3);
  for (const char* file : {"2.2_1.msh", "4.1_0.msh", "4.1_1.msh", "1.vtk"}) {
    const std::string whole = read_file(folder / file);
    const auto cut = folder.write("cut.msh", whole.substr(0, whole.size() / 2));
    EXPECT_THAT(refusal([&] { load_mesh(cut); }), HasSubstr("damaged"));
    for (int trial = 0; trial < 40; ++trial) {
      std::string damaged = whole;
      damaged[random() % whole.size()] = static_cast<char>(random());
      EXPECT_NO_THROW(refusal([&] { load_mesh(folder.write("damaged.msh", damaged)); }));
    }
  }
}

TEST(MeshFile, VtuIsReadInEveryEncoding) {
  const std::string points = bytes_of<float>({0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 1, 0, 1, 1, 0, 2, 1, 0});
  std::string packed(200, '\0');
  uLongf size = packed.size();
  compress(reinterpret_cast<Bytef*>(packed.data()), &size, reinterpret_cast<const Bytef*>(points.data()),
           points.size());
  packed.resize(size);
  const auto raw = [](const std::string& data) {
    return "<AppendedData encoding=\"raw\">_" + data + "</AppendedData>";
  };
  const std::string appended = R"(type="Float32" format="appended" offset="0">)";
  const Folder folder;
  for (const std::string& text :
       {vtu("", R"(type="Float64" format="ascii">0 0 0 1 0 0 2 0 0 0 1 0 1 1 0 2 1 0)"),
        vtu("", R"(type="Int8" format="binary">EgAAAA==AAAAAQAAAgAAAAEAAQEAAgEA)"),
        vtu("", appended, raw(bytes_of<std::uint32_t>({72}) + points)),
        vtu(R"(header_type="UInt64" compressor="vtkZLibDataCompressor")", appended,
            raw(bytes_of<std::uint64_t>({1, 32768, 72, size}) + packed))}) {
    Loaded grid = load_mesh(folder.write("grid.vtu", text), {"Length unit=km"});
    EXPECT_EQ(grid.mesh(1).cells.size(), 10U);
    EXPECT_THAT(grid.names(), ElementsAre("7", "9"));
    EXPECT_DOUBLE_EQ(grid->size(), 2);
    EXPECT_EQ(grid->region_at({1.5, 0.2}), 1);
  }
}

TEST(MeshFile, UnitsAndCrsGiveTrueSizes) {
  const Folder folder;
  const auto file =
      folder.write("utm.msh", msh({{495e3, 0}, {505e3, 0}, {505e3, 1e4}, {495e3, 1e4}}, {"3 1 2 3 4"}));
  EXPECT_NEAR(load_mesh(file, {"Length unit=m"})->size(), 100, 1e-9);
  const Loaded map = load_mesh(file, {"CRS=EPSG:32628"});
  EXPECT_NEAR(map->size(), 100 / (0.9996 * 0.9996), 1e-3);
  EXPECT_NEAR(places_at(*map.geometry, {{0, 0}})[0].lon, -15, 0.01);
  EXPECT_THAT(refusal([&] { load_mesh(file); }), HasSubstr("Set Geometry/Length unit"));
}

TEST(MeshFile, WhatCanBeRepairedIs) {
  const Folder folder;
  const auto read = [&](const std::vector<Point>& nodes, const std::vector<std::string>& elements) {
    return load_mesh(folder.write("a.msh", msh(nodes, elements)));
  };
  Loaded corner =
      read({{0, 0}, {1, 0}, {1, 1}, {0, 1}, {2, 1}, {2, 2}, {1, 2}, {9, 9}}, {"3 1 2 3 4", "3 7 6 5 3"});
  EXPECT_EQ(count_pieces(corner.mesh(1)), 2U);
  EXPECT_THAT(corner.told(), HasSubstr("taken to be km"));
  Loaded soup = read({{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}}, {"2 1 2 3", "3 4 5 6 6"});
  EXPECT_EQ(count_pieces(soup.mesh(1)), 1U);
  Loaded dart = read({{0, 0}, {4, 0}, {1, 1}, {0, 4}}, {"3 1 2 3 4"});
  EXPECT_NEAR(dart.size_of(dart.mesh(1)), 4, 1e-12);
  Loaded line = read({{0, 0}, {7, 0}, {1, 0}}, {"1 1 3", "1 2 3"});
  EXPECT_TRUE(line->is_interval());
  EXPECT_DOUBLE_EQ(line.size_of(line.mesh(1)), 7);
}

TEST(MeshFile, WhatCannotIsRefusedWithItsPlace) {
  const Folder folder;
  const auto problem = [&](const std::string& text) {
    return refusal([&] { load_mesh(folder.write("a.msh", text)); });
  };
  const std::vector<Point> nodes{{0, 0}, {2, 0}, {2, 2}, {0, 2}, {2, 1}, {4, 1}, {1, 1}};
  EXPECT_THAT(problem(msh(nodes, {"3 1 2 3 4", "2 2 6 5", "2 5 6 3"})), HasSubstr("hanging node at (2, 1)"));
  EXPECT_THAT(problem(msh(nodes, {"3 1 2 3 4", "2 1 2 7"})), HasSubstr("overlap"));
  EXPECT_THAT(problem(msh(nodes, {"2 2 5 3"})), HasSubstr("no area"));
  EXPECT_THAT(problem(msh(nodes, {"3 1 2 4 3"})), HasSubstr("twisted"));
  EXPECT_THAT(problem(msh(nodes, {"2 1 2 8"})), HasSubstr("a.msh:16: an element uses node 8"));
  EXPECT_THAT(problem(msh(nodes, {"4 1 2 3 4"})), HasSubstr("only a surface"));
  EXPECT_THAT(problem("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n9000000000\n"),
              HasSubstr("the limit is"));
}

TEST(MeshFile, NoFileIsRunAsAScript) {
  const Folder folder;
  const std::string script = "Printf(\"ran\") > \"" + (folder / "trace").string() + "\";\n";
  EXPECT_THAT(refusal([&] { load_mesh(folder.write("script.msh", script)); }),
              HasSubstr("is not a Gmsh mesh"));
  folder.write("a.msh.opt", script);
  EXPECT_DOUBLE_EQ(load_mesh(folder.write("a.msh", msh({{0, 0}, {1, 0}}, {"1 1 2"})))->size(), 1);
  EXPECT_FALSE(std::filesystem::exists(folder / "trace"));
}

TEST(MeshFile, AWrittenMeshReadsBackWithItsCrsAndRegions) {
  const Folder folder;
  for (const char* name : {"senegambia_regions.geojson", "senegal_river.geojson"}) {
    Loaded map = load_map(shipped_map(name));
    const CoarseMesh coarse = map.mesh(20);
    write_mesh(*map.geometry, coarse, folder / "a.msh");
    Loaded copy = load_mesh(folder / "a.msh");
    EXPECT_EQ(copy.told(), "");
    EXPECT_EQ(copy.names(), map.names());
    EXPECT_EQ(copy->projection()->wkt(), map->projection()->wkt());
    EXPECT_EQ(copy.mesh(20).cells, coarse.cells);
    EXPECT_NEAR(copy->size() / map.size_of(coarse), 1, 1e-7);
    int moved = 0;
    for (const Sample& sample : map->samples(50)) moved += copy->region_at(sample.point) != sample.region;
    EXPECT_LE(moved, 5);
  }
  std::string later = read_file(folder / "a.msh");
  later.replace(later.find("format_version 1"), 16, "format_version 2");
  EXPECT_THAT(refusal([&] { load_mesh(folder.write("a.msh", later)); }), HasSubstr("later plasmofront"));
}

}  // namespace
}  // namespace plasmofront::test
