// The files of real runs, read as a GIS, a spreadsheet and a browser read them.
#include <gmock/gmock.h>
#include <unistd.h>

#include <cmath>

#include "gis_reading.h"
#include "support/support.h"

namespace plasmofront::test {
namespace {

using testing::HasSubstr;
using testing::IsNan;
using testing::Not;

constexpr const char* island_run = R"(
subsection Geometry
  set Type = map
  set File = island.geojson
  set Name field = name
end
subsection Model
  set Treated fraction = 0.5
end
subsection Initial state
  set Type = introductions
  set Introductions = 179.8, -16.7, 2000
end
subsection Time
  set Start year = 2000
  set End year = 2003
end
subsection Discretization
  set Tolerance = 0.01
end
subsection Output
  set Sites = towns.csv
  set Observations = seen.csv
end
)";

constexpr const char* towns =
    "name,lon,lat\n"
    "=1+1,179.6,-16.5\n"
    "<img src=x onerror=document.body.remove()>,-179.8,-16.8\n"
    "Kédougou,-179.1,-17.4\n";

class IslandRun : public testing::Test {
 protected:
  IslandRun() {
    folder.write("island.geojson", date_line_island);
    folder.write("towns.csv", towns);
    folder.write("seen.csv", "site,year,share\n=1+1,2001.9,0.5\nKédougou,2002,0\n");
    folder.write("run.prm", island_run);
  }

  Outcome run(const std::string& output, int ranks, std::vector<std::string> options = {}) const {
    options.insert(options.begin(), {"run", folder / "run.prm", "--output", folder / output});
    return run_plasmofront(options, ranks);
  }

  /// To within the difference that another division of the mesh may make.
  void expect_same_column(const std::string& file, const std::string& column, double tolerance) const {
    EXPECT_THAT(csv_numbers(folder / "other" / file, column),
                testing::Pointwise(testing::NanSensitiveDoubleNear(tolerance),
                                   csv_numbers(folder / "out" / file, column)))
        << column;
  }

  void expect_gis_agrees_with_sites(const std::string& output) const {
    const auto arrivals = csv_numbers(folder / output / "sites.csv", "arrival_year");
    const auto raster = folder / output / "arrival.tif";
    EXPECT_NEAR(raster_value_at(raster, 179.6, -16.5), arrivals.at(0), 0.03);
    EXPECT_NEAR(raster_value_at(raster, -179.8, -16.8), arrivals.at(1), 0.03);
    EXPECT_THAT(arrivals.at(2), IsNan());
    EXPECT_THAT(raster_value_at(raster, -179.1, -17.4), IsNan());
  }

  const Folder folder;
};

TEST_F(IslandRun, OneRankAndAResumedRunOnTwoGiveTheSameFiles) {
  const Outcome whole = run("out", 1);
  ASSERT_EQ(whole.status, 0) << whole.text;
  EXPECT_THAT(whole.text, HasSubstr("Measured speed"));
  EXPECT_EQ(csv_column(folder / "out/sites.csv", "name").at(0), "'=1+1");
  expect_gis_agrees_with_sites("out");

  const Outcome first = run("other", 2, {"--set", "Time/End year=2002", "--set", "Checkpoint/Interval=1"});
  ASSERT_EQ(first.status, 0) << first.text;
  const Outcome second = run("other", 2, {"--resume"});
  ASSERT_EQ(second.status, 0) << second.text;
  expect_gis_agrees_with_sites("other");
  expect_same_column("front.csv", "invaded_km2", 0.1);
  expect_same_column("front.csv", "speed_km_per_year", 1e-3);
  expect_same_column("front.csv", "asymptotic_speed_km_per_year", 1e-6);
  expect_same_column("sites.csv", "arrival_year", 2e-4);
  expect_same_column("site_series.csv", "resistant_share", 1e-4);
  expect_same_column("misfit.csv", "simulated_share", 1e-4);
  expect_same_column("regions.csv", "resistant_share", 1e-5);
}

TEST_F(IslandRun, ABrowserDrawsTheReportWithNamesAsText) {
  if (run_command({"chromium", "--version"}).status != 0) GTEST_SKIP() << "Chromium is not installed.";
  const Outcome outcome =
      run("out", 1, {"--set", "Output/Write fields=false", "--set", "Time/End year=2002"});
  ASSERT_EQ(outcome.status, 0) << outcome.text;
  EXPECT_FALSE(std::filesystem::exists(folder / "out/arrival.tif"));

  std::vector<std::string> command{"chromium",
                                   "--headless",
                                   "--disable-gpu",
                                   "--disable-quic",
                                   "--no-first-run",
                                   "--disable-background-networking",
                                   "--disable-component-update",
                                   "--disable-sync",
                                   "--enable-logging=stderr",
                                   "--user-data-dir=" + (folder / "profile").string(),
                                   "--dump-dom",
                                   "file://" + (folder / "out/report.html").string()};
  if (geteuid() == 0) command.insert(command.begin() + 1, "--no-sandbox");
  const std::string page = run_command(command).text;
  EXPECT_THAT(page, Not(HasSubstr("CONSOLE")));
  EXPECT_THAT(page, HasSubstr("<td>&lt;img src=x onerror=document.body.remove()&gt;</td>"));
  EXPECT_THAT(page, HasSubstr("<span>=HYPERLINK(\"x\") &lt;/script&gt;&lt;!--</span>"));
  EXPECT_THAT(page, HasSubstr("<td>Kédougou</td><td>not reached</td>"));
  EXPECT_THAT(page, HasSubstr(">2002</output>"));
  EXPECT_THAT(page, HasSubstr("Over 2 observations"));
}

}  // namespace
}  // namespace plasmofront::test
