#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "output/fields/grid_maker.h"
#include "output/fields/sampling.h"
#include "plasmofront/model.h"
#include "visualization/scenarios.h"

namespace plasmofront::test {
namespace {

using testing::AllOf;
using testing::DoubleNear;
using testing::Each;
using testing::ElementsAre;
using testing::Ge;
using testing::HasSubstr;
using testing::Le;
using testing::UnorderedElementsAre;

const std::vector<double> cubic_nodes{0, 0.5 - std::sqrt(0.05), 0.5 + std::sqrt(0.05), 1};

TEST(CellSampling, FollowsThePolynomialBetweenNodes) {
  const auto cubic = [](double x, double y) { return (x * x * x - 2 * x + 1) * (3 * y * y * y + y); };
  std::vector<double> at_nodes;
  for (const double y : cubic_nodes)
    for (const double x : cubic_nodes) at_nodes.push_back(cubic(x, y));
  const CellSampling sampling(cubic_nodes, 3, 2);
  std::vector<double> values;
  sampling.append(at_nodes, values);
  ASSERT_EQ(values.size(), 100U);
  for (std::size_t point = 0; point < 100; ++point)
    EXPECT_NEAR(values[point], cubic(sampling.positions()[point % 10], sampling.positions()[point / 10]),
                1e-13);
}

TEST(CellSampling, KeepsTheArrivalYearsOfACellThatIsHalfReached) {
  std::vector<double> values;
  CellSampling(cubic_nodes, 2, 1).append({1990, 1992, NAN, NAN}, values);
  const auto none = testing::IsNan();
  EXPECT_THAT(values, ElementsAre(1990, 1991, 1992, none, none, none, none));
}

TEST(Fields, ParaViewReadsTheValuesOfARunThatResumedOnOtherRanks) {
  SKIP_WITHOUT_PARAVIEW();
  const Folder folder;
  const std::string sites = "Output/Sites=" + folder.write("sites.csv", "name,x,y\nA,30,20\n").string();
  auto outcome = run_plasmofront(run_arguments(folder, quarter_circle, {sites, "Time/End year=0.5"}), 1);
  ASSERT_EQ(outcome.status, 0) << outcome.text;
  auto arguments = run_arguments(folder, quarter_circle, {sites});
  arguments.emplace_back("--resume");
  outcome = run_plasmofront(arguments, 2);
  ASSERT_EQ(outcome.status, 0) << outcome.text;

  outcome = run_command(pvpython("read_fields.py", {folder / "out/solution.pvd", "30", "20"}));
  ASSERT_EQ(outcome.status, 0) << outcome.text;
  auto found = numbers_by_name(outcome.text);
  ASSERT_THAT(found["time"], ElementsAre(0, 0.5, 1, 1.5));
  EXPECT_EQ(found["year"], found["time"]);
  EXPECT_THAT(found["area"], Each(DoubleNear(8100, 0.01)));
  EXPECT_THAT(found["extremes"], Each(AllOf(Ge(0), Le(1))));

  ModelParameters parameters;
  parameters.treated_fraction = 0.7;
  const Proportions start = equilibrium(derive_rates(parameters), Strain::sensitive);
  EXPECT_NEAR(found["I1"].at(0), start.humans_sensitive, 1e-6);
  EXPECT_NEAR(found["R"].at(0), start.immune_uninfected, 1e-6);
  EXPECT_NEAR(found["J"].at(0), start.immune_infected, 1e-6);
  EXPECT_NEAR(found["i1"].at(0), start.mosquitoes_sensitive, 1e-6);
  EXPECT_EQ(found["I2"].at(0), 0);
  EXPECT_EQ(found["i2"].at(0), 0);
  EXPECT_GT(found["resistant_share"].at(3), 0.95);
  EXPECT_NEAR(found["local_speed_km_per_year"].at(3), 53.097371, 1e-4);
  EXPECT_GT(found["level"].at(2), 0);
  EXPECT_TRUE(std::isnan(found["arrival_year"].at(0)));
  for (const char* name : {"arrival_year", "predicted_arrival_year"})
    EXPECT_NEAR(found[name].at(3), csv_numbers(folder / "out/sites.csv", name).at(0), 0.01) << name;
}

TEST(Fields, ARegionsNameStaysTextInFilesAndPictures) {
  SKIP_WITHOUT_PARAVIEW();
  const Folder folder;
  const std::string name = "</Array>&'Thiès' $\\frac$ {x}";
  folder.write("map.geojson", R"({"type": "FeatureCollection", "features": [
    {"type": "Feature", "properties": {"name": "West"}, "geometry": {"type": "Polygon",
     "coordinates": [[[0, 0], [0.1, 0], [0.1, 0.5], [0, 0.5], [0, 0]]]}},
    {"type": "Feature", "properties": {"name": "</Array>&'Thiès' $\\frac$ {x}"}, "geometry": {"type": "Polygon",
     "coordinates": [[[0.1, 0], [0.5, 0], [0.5, 0.5], [0.1, 0.5], [0.1, 0]]]}}]})");
  auto outcome = run_plasmofront(run_arguments(
      folder, "",
      {"Geometry/Type=map", "Geometry/File=" + (folder / "map.geojson").string(),
       "Initial state/Type=introductions", "Initial state/Introductions=0.2, 0.2, 0", "Time/End year=1",
       "Output/Sites=" + folder.write("sites.csv", "name,lon,lat\n" + name + ",0.3,0.3\n").string(),
       "Catalyst/Scripts=map", "Catalyst/Picture width=400"}));
  ASSERT_EQ(outcome.status, 0) << outcome.text;
  EXPECT_THAT(file_names(folder / "out/frames"), UnorderedElementsAre("map_0000.png", "map_0001.png"));
  outcome = run_command(pvpython("read_fields.py", {folder / "out/solution.pvd", "0", "0"}));
  EXPECT_THAT(outcome.text, HasSubstr("name: " + name + "\n"));
}

std::ptrdiff_t entry_count(const std::filesystem::path& collection) {
  const std::string text = read_file(collection);
  return std::count(text.begin(), text.end(), '\n') - 5;
}

TEST(Fields, ResumingDropsWhatAKilledRunWroteAfterItsCheckpoint) {
  const Folder folder;
  ASSERT_EQ(run_plasmofront(run_arguments(folder, short_interval, {"Time/End year=1"})).status, 0);
  for (const char* name :
       {"grid_0002.pvtu", "grid_0002.1.vtu", "grid_0007.vtu", ".grid_0008.vtu.part", "mine.vtu"})
    folder.write(std::string("out/solution/") + name, "half");
  auto arguments = run_arguments(folder, short_interval);
  arguments.emplace_back("--resume");
  const auto outcome = run_plasmofront(arguments);
  ASSERT_EQ(outcome.status, 0) << outcome.text;
  EXPECT_THAT(file_names(folder / "out/solution"),
              UnorderedElementsAre("scene.json", "mine.vtu", "grid_0000.vtu", "grid_0001.vtu",
                                   "grid_0002.vtu", "grid_0003.vtu"));
  EXPECT_EQ(entry_count(folder / "out/solution.pvd"), 4);
}

TEST(Fields, ABranchHasTheEarlierFilesAndLeavesItsTrunkAlone) {
  const Folder trunk;
  const Folder branch;
  ASSERT_EQ(run_plasmofront(run_arguments(trunk, short_interval, {"Time/End year=1"})).status, 0);
  auto arguments = run_arguments(branch, short_interval, {"Model/Treated fraction=0.6"});
  arguments.insert(arguments.end(), {"--branch-from", trunk / "out"});
  const auto outcome = run_plasmofront(arguments);
  ASSERT_EQ(outcome.status, 0) << outcome.text;
  EXPECT_EQ(entry_count(trunk / "out/solution.pvd"), 2);
  EXPECT_EQ(entry_count(branch / "out/solution.pvd"), 4);
  EXPECT_EQ(read_file(branch / "out/solution/grid_0001.vtu"),
            read_file(trunk / "out/solution/grid_0001.vtu"));
}

}  // namespace
}  // namespace plasmofront::test
