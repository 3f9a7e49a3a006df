#include <fmt/format.h>

#include "driver/results_folder.h"
#include "scenarios.h"

namespace plasmofront::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::Not;

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

TEST(Ranks, OneTwoThreeAndFiveAgree) {
  const Folder folder;
  const Words words =
      rectangle_run(folder) + Words{"--set", "Model/Mosquitoes per human=x < 150 ? 10 : 5 + y / 30"};
  run_into(folder / "1", words);
  EXPECT_GT(csv_numbers(folder / "1/mesh_log.csv", "remeshes").back(), 1);
  EXPECT_THAT(csv_numbers(folder / "1/sites.csv", "arrival_year"), testing::Each(testing::Gt(0)));
  for (const int ranks : {2, 3, 5}) {
    const auto output = folder / std::to_string(ranks);
    run_into(output, words, ranks);
    expect_same_results(folder / "1", output);
    const auto cells = csv_numbers(output / "mesh_log.csv", "cells");
    const auto most = csv_numbers(output / "mesh_log.csv", "most_cells_on_a_rank");
    for (std::size_t row = 0; row < cells.size(); ++row) EXPECT_LE(most[row], cells[row] / ranks + 4);
  }
}

/// Two squares of 30 km that do not touch, each one cell and one region.
constexpr const char* two_islands = R"($MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
2
2 1 "West"
2 2 "East"
$EndPhysicalNames
$Nodes
8
1 0 0 0
2 30 0 0
3 30 30 0
4 0 30 0
5 31 0 0
6 61 0 0
7 61 30 0
8 31 30 0
$EndNodes
$Elements
2
1 3 2 1 1 1 2 3 4
2 3 2 2 2 5 6 7 8
$EndElements
)";

TEST(Ranks, SomeMayHaveNoCellsAndAnIslandStaysExactlyFree) {
  const Folder folder;
  folder.write("islands.msh", two_islands);
  folder.write("sites.csv", "name,x,y\nShore,29,20\nIsland,32,20\n");
  const auto file = folder.write("islands.prm", R"(
subsection Geometry
  set Type = mesh
  set File = islands.msh
  set Length unit = km
end
subsection Model
  set Treated fraction = 0.6
end
subsection Initial state
  set Introductions = 10, 10, 0
  set Introduction radius = 4
end
subsection Time
  set End year = 3
end
subsection Output
  set Sites = sites.csv
end
subsection Refinement
  set Interval = 0.5
end
)");
  for (const std::string scheme : {"explicit", "implicit"}) {
    const Words words{"run", file, "--overwrite", "--set", "Discretization/Time scheme=" + scheme};
    run_into(folder / "1", words);
    run_into(folder / "5", words, 5);
    expect_same_results(folder / "1", folder / "5");
    const auto shares = csv_numbers(folder / "5/regions.csv", "resistant_share");
    const auto names = csv_column(folder / "5/regions.csv", "region");
    for (std::size_t row = shares.size() - 2; row < shares.size(); ++row)
      EXPECT_TRUE(names[row] == "East" ? shares[row] == 0 : shares[row] > 0.9) << names[row] << shares[row];
  }
}

TEST(Ranks, AnErrorOnOneEndsAllWithOneMessage) {
  const Folder folder;
  const Words words = rectangle_run(folder) + Words{"--output", folder / "out", "--resume"};
  const auto bad_input = run_plasmofront(words + Words{"--set", "Model/Treated fraction=2"}, 3);
  EXPECT_EQ(bad_input.status, 2);
  EXPECT_EQ(occurrences(bad_input.text, "error: "), 1) << bad_input.text;

  // Only rank 0 writes this file, and it cannot replace a folder.
  run_into(folder / "out", rectangle_run(folder) + Words{"--set", "Time/End year=1"});
  fs::remove(folder / "out/front.csv");
  folder.write("out/front.csv/obstacle", "");
  const auto failed = run_plasmofront(words, 3);
  EXPECT_EQ(failed.status, 1);
  EXPECT_EQ(occurrences(failed.text, "error: "), 1) << failed.text;
  EXPECT_THAT(failed.text, HasSubstr("front.csv"));
}

TEST(Kernels, AllInstructionSetsAgree) {
  const Folder folder;
  const Words words = rectangle_run(folder) + Words{"--set", "Time/End year=3"};
  run_into(folder / "best", words);
  for (const std::string name : {"baseline", "avx2"}) {
    const auto outcome = run_command(Words{"env", "PLASMOFRONT_KERNELS=" + name} +
                                     plasmofront_command(words + Words{"--output", folder / name}));
    if (name != "baseline" && outcome.text.find("this processor runs") != std::string::npos) continue;
    ASSERT_EQ(outcome.status, 0) << outcome.text;
    expect_same_results(folder / "best", folder / name);
  }
}

TEST(Senegal, TownsAreReachedWhenAFineRasterSays) {
  const Folder folder;
  const auto text = run_into(folder / "out",
                             {"run", source_directory() / "params/senegal.prm", "--set",
                              "Catalyst/Scripts=", "--set", "Output/Write fields=false"},
                             2);
  EXPECT_THAT(text, HasSubstr("Tambacounda"));
  const auto names = csv_column(folder / "out/sites.csv", "name");
  const auto years = csv_numbers(folder / "out/sites.csv", "arrival_year");
  // From finite volumes on a 0.5 km raster.
  for (const auto& [town, year] : std::map<std::string, double>{
           {"Kaolack", 2002.95}, {"Kolda", 2015.93}, {"Matam", 2023.91}, {"Bandafassi", 2034.72}})
    EXPECT_NEAR(years.at(std::find(names.begin(), names.end(), town) - names.begin()), year,
                0.1 + 0.005 * (year - 1988))
        << town;
}

TEST(Results, AreNotOverwrittenUnlessAsked) {
  const Folder folder;
  const Words words = interval_run(folder) + Words{"--output", folder / "out"};
  ASSERT_EQ(run_plasmofront(words).status, 0);
  const auto before = read_file(folder / "out/front.csv");
  folder.write("out/notes.txt", "mine");
  const Words shorter = words + Words{"--set", "Time/End year=2"};
  EXPECT_THAT(run_plasmofront(shorter).text, HasSubstr("--overwrite"));
  EXPECT_EQ(run_plasmofront(shorter + Words{"--overwrite", "--set", "Model/Biting rate=-1"}).status, 2);
  {
    const ResultsFolder other_run(folder / "out");
    EXPECT_THAT(run_plasmofront(shorter + Words{"--overwrite"}).text, HasSubstr("another run is writing"));
  }
  EXPECT_EQ(read_file(folder / "out/front.csv"), before);
  EXPECT_EQ(run_plasmofront(shorter + Words{"--overwrite"}).status, 0);
  EXPECT_EQ(csv_numbers(folder / "out/front.csv", "year"), (std::vector<double>{0, 1, 2}));
  EXPECT_EQ(read_file(folder / "out/notes.txt"), "mine");
}

TEST(Results, NeverReplaceTheUsersOwnFiles) {
  const Folder folder;
  folder.write("checkpoints/other.txt", "");
  const auto outcome =
      run_plasmofront(rectangle_run(folder) + Words{"--output", folder.path(), "--overwrite"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(read_file(folder / "sites.csv"), HasSubstr("name,x,y"));
  EXPECT_THAT(run_plasmofront(rectangle_run(folder) + Words{"--output", folder / "sites.csv/out"}).text,
              HasSubstr("cannot write results"));
}

TEST(Results, TheSavedParametersRepeatTheRun) {
  const Folder folder;
  run_into(folder / "first", interval_run(folder) + Words{"--set", "Model/Mosquito diffusion=2"});
  run_into(folder / "second", {"run", folder / "first/parameters.prm"});
  expect_same_results(folder / "first", folder / "second", 0);
}

TEST(Commands, CheckReportsAllProblemsAtOnceOrTheCost) {
  const Folder folder;
  const Words check{"check", rectangle_run(folder)[1]};
  EXPECT_THAT(run_plasmofront(check).text, testing::ContainsRegex("[0-9]+ nodes.* MB of memory"));
  const auto outcome = run_plasmofront(
      check + Words{"--set", "Model/Treated fracton=1", "--set", "Discretization/Degree=7", "--set",
                    "Output/Sites=missing.csv", "--set", "Refinement/Criterion=kely", "--set",
                    "Output/Plugins=nothing", "--set", "Initial state/Introductions=9000, 0, 0"});
  EXPECT_EQ(outcome.status, 2);
  for (const char* part : {"Treated fraction", "Degree", "missing.csv", "kelly", "nothing", "9000"})
    EXPECT_THAT(outcome.text, HasSubstr(part));
}

TEST(Commands, AWrittenMeshGivesTheSameRun) {
  const Folder folder;
  const Words shorter{
      "--set", "Time/End year=1998", "--set", "Catalyst/Scripts=", "--set", "Output/Write fields=false"};
  const std::string scenario = source_directory() / "params/senegal.prm";
  ASSERT_EQ(run_plasmofront({"mesh", scenario, "--output", folder / "map.msh"}).status, 0);
  EXPECT_EQ(run_plasmofront({"mesh", scenario, "--output", folder / "map.msh"}).status, 2);
  run_into(folder / "map", Words{"run", scenario} + shorter);
  const auto file = folder.write("mesh.prm",
                                 "subsection Geometry\n set Type = mesh\n set File = map.msh\nend\n"
                                 "subsection Initial state\n set Introductions = -17.4441, 14.6937, "
                                 "1988\nend\nsubsection Time\n set Start year = 1988\nend\n");
  run_into(folder / "mesh", Words{"run", file} + shorter);
  const double area = csv_numbers(folder / "map/front.csv", "invaded_km2").back();
  EXPECT_NEAR(csv_numbers(folder / "mesh/front.csv", "invaded_km2").back(), area, 1e-3 * area);
  EXPECT_THAT(csv_column(folder / "mesh/regions.csv", "region"), testing::Contains("Kédougou"));
}

/// A square of 160 km as a Gmsh file with 8 by 8 quadrilaterals, or twice as many triangles.
std::string square_file(bool triangles) {
  std::string text = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n81\n";
  for (int node = 0; node < 81; ++node)
    text += fmt::format("{} {} {} 0\n", node + 1, 20 * (node % 9), 20 * (node / 9));
  text += fmt::format("$EndNodes\n$Elements\n{}\n", triangles ? 128 : 64);
  for (int cell = 0; cell < 64; ++cell) {
    const int a = cell / 8 * 9 + cell % 8 + 1;
    text += triangles ? fmt::format("{} 2 2 1 1 {} {} {}\n{} 2 2 1 1 {} {} {}\n", cell + 1, a, a + 1, a + 10,
                                    cell + 65, a, a + 9, a + 10)
                      : fmt::format("{} 3 2 1 1 {} {} {} {}\n", cell + 1, a, a + 1, a + 10, a + 9);
  }
  return text + "$EndElements\n";
}

TEST(Meshes, TrianglesAndQuadrilateralsGiveTheSameFront) {
  const Folder folder;
  std::vector<double> areas;
  for (const bool triangles : {true, false}) {
    folder.write("square.msh", square_file(triangles));
    const auto file = folder.write(
        "square.prm",
        "subsection Geometry\n set Type = mesh\n set File = square.msh\n set Length unit = km\nend\n"
        "subsection Model\n set Treated fraction = 0.6\nend\nsubsection Initial state\n set Introductions = "
        "30, 40, 0\nend\n");
    run_into(folder / "out", {"run", file, "--overwrite", "--set", "Time/End year=3", "--set",
                              "Discretization/Tolerance=0.001"});
    areas.push_back(csv_numbers(folder / "out/front.csv", "invaded_km2").back());
  }
  EXPECT_GT(areas[0], 8000);
  EXPECT_NEAR(areas[0], areas[1], 0.002 * areas[1]);
}

TEST(Commands, EveryShippedScenarioCanBeCopiedAndIsSound) {
  for (const auto& entry : fs::directory_iterator(source_directory() / "params")) {
    if (entry.path().extension() != ".prm") continue;
    const Folder folder;
    ASSERT_EQ(run_plasmofront({"new", entry.path().stem(), folder.path()}).status, 0);
    const auto outcome =
        run_plasmofront({"check", folder / entry.path().filename(), "--set", "Catalyst/Scripts="});
    EXPECT_EQ(outcome.status, 0) << outcome.text;
  }
  EXPECT_THAT(run_plasmofront({"new", "senegl"}).text, HasSubstr("Did you mean 'senegal'"));
}

TEST(Commands, SpeedAndHelpStartNoMpiAndARunLoadsNoParaView) {
  const Folder folder;
  const auto loaded_by = [](const Words& words) {
    return run_command(Words{"env", "LD_DEBUG=files"} + plasmofront_command(words)).text;
  };
  const auto run = loaded_by(interval_run(folder) + Words{"--output", folder / "out"});
  EXPECT_THAT(run, HasSubstr("mca_pml"));
  EXPECT_THAT(run, Not(HasSubstr("libvtk")));
  EXPECT_THAT(loaded_by({"--help"}), testing::AllOf(HasSubstr("libstdc++"), Not(HasSubstr("libdeal"))));
  for (const char* command : {"speed", "--version"}) {
    const auto text = loaded_by({command});
    EXPECT_THAT(text, HasSubstr("libplasmofront"));
    EXPECT_THAT(text, Not(testing::ContainsRegex("mca_pml|libvtk")));
  }
}

TEST(Documentation, TheParameterReferenceIsCurrent) {
  EXPECT_EQ(read_file(source_directory() / "docs/parameters.md"), run_plasmofront({"parameters"}).text)
      << "Run: build/plasmofront parameters > docs/parameters.md";
}

}  // namespace
}  // namespace plasmofront::test
