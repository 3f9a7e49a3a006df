// The output plugins, driven as a run drives them but on a state whose answers are known.
#include <gmock/gmock.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "fake_state.h"
#include "gis_reading.h"
#include "input/registry.h"
#include "output/run_context.h"
#include "scenario/scenario.h"
#include "support/support.h"

namespace plasmofront::test {
namespace {

using testing::Contains;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsNan;
using testing::Not;
using Settings = std::vector<std::string>;

constexpr int steps_per_year = 32;

class FakeRun {
 public:
  FakeRun(const std::filesystem::path& directory, const Settings& settings) {
    Problems problems;
    declare_scenario_parameters(parameters_);
    parameters_.assign(read_assignments({}, settings, problems, messages), problems);
    scenario = load_scenario(parameters_, problems, messages);
    problems.throw_if_any();
    surroundings_.parameters = &parameters_;
    surroundings_.messages = &messages;
    surroundings_.geometry = scenario.geometry.get();
    surroundings_.scenario = &scenario;
    surroundings_.output_directory = directory;
    surroundings_.run = &context;
  }

  void make_outputs() {
    for (const char* name : {"front", "sites", "regions", "profile", "gis", "summary", "report"})
      outputs_.push_back(make_plugin<Output>(name, "test", surroundings_));
  }

  void start(FakeState& state) {
    make_outputs();
    state.now = scenario.start_year;
    call(&Output::observe, state);
    call(&Output::write, state);
  }

  void resume(const FakeState& state, const std::vector<std::string>& saved) {
    make_outputs();
    for (std::size_t index = 0; index < saved.size(); ++index) outputs_[index]->restore(saved[index]);
    call(&Output::observe, state);
  }

  void advance(FakeState& state, double year) {
    while (state.now < year) {
      state.now += 1.0 / steps_per_year;
      call(&Output::observe, state);
      if (state.now == std::floor(state.now) || state.now == scenario.end_year) call(&Output::write, state);
    }
  }

  void finish(FakeState& state) {
    advance(state, scenario.end_year);
    call(&Output::finish, state);
  }

  void run(FakeState& state) {
    start(state);
    finish(state);
  }

  std::vector<std::string> save(const FakeState& state) {
    std::vector<std::string> saved;
    saved.reserve(outputs_.size());
    for (const auto& output : outputs_) saved.push_back(output->save(state));
    return saved;
  }

  Messages messages;
  Scenario scenario;
  RunContext context;

 private:
  void call(void (Output::*hook)(const State&), const State& state) {
    for (const auto& output : outputs_) ((*output).*hook)(state);
  }

  Parameters parameters_;
  Surroundings surroundings_;
  std::vector<std::unique_ptr<Output>> outputs_;
};

Settings operator+(Settings settings, const std::string& more) {
  settings.push_back(more);
  return settings;
}

/// A front that starts at x = -50 and moves at 15 km a year.
class OnInterval : public testing::Test {
 protected:
  OnInterval() {
    state.depth = [](Point point, double year) { return -50 + 15 * year - point.x; };
  }

  const Folder folder;
  FakeState state{{{-100, 0}, {100, 0}}, 100, 0, 3};
  const Settings settings{
      "Geometry/Lower corner=-100", "Geometry/Upper corner=100", "Initial state/Step position=-50",
      "Output/Sites=" + folder.write("towns.csv", "name,x,y\nFar,90,0\nThiès,-10,0\nHome,-80,0\n").string(),
      "Output/Observations=" +
          folder.write("seen.csv", "site,year,share\nThiès,2.51,0.5\nHome,0,0.9\nFar,70,1\n").string()};
};

TEST_F(OnInterval, TheFrontHasASpeedUntilItHasLeft) {
  state.depth = [](Point point, double year) { return -50 + 14 * year - point.x; };
  FakeRun(folder / "out", settings + "Time/End year=12").run(state);
  const auto positions = csv_numbers(folder / "out/front.csv", "front_km");
  const auto speeds = csv_numbers(folder / "out/front.csv", "speed_km_per_year");
  ASSERT_EQ(speeds.size(), 13);
  EXPECT_NEAR(positions[5], 20, 1e-4);
  EXPECT_THAT(speeds[0], IsNan());
  EXPECT_NEAR(speeds[10], 14, 1e-4);
  EXPECT_THAT(positions[11], IsNan());
  EXPECT_NEAR(speeds[11], 14, 14.0 / 32);
  EXPECT_THAT(speeds[12], IsNan());
  EXPECT_NEAR(csv_numbers(folder / "out/front.csv", "asymptotic_speed_km_per_year")[5], 14.256150, 1e-5);
  EXPECT_EQ(csv_numbers(folder / "out/front.csv", "invaded_km").back(), 200);
}

TEST_F(OnInterval, ARetreatIsComparedWithTheSensitiveStrainsSpeed) {
  state.depth = [](Point point, double year) { return 50 - 15 * year - point.x; };
  FakeRun(folder / "out", settings + "Time/End year=2" + "Model/Treated fraction=0").run(state);
  ModelParameters untreated;
  untreated.treated_fraction = 0;
  EXPECT_NEAR(csv_numbers(folder / "out/front.csv", "speed_km_per_year")[2], -15, 1e-4);
  EXPECT_NEAR(csv_numbers(folder / "out/front.csv", "asymptotic_speed_km_per_year")[2],
              -days_per_year * invasion(derive_rates(untreated), Strain::sensitive).speed, 1e-5);
}

TEST_F(OnInterval, SitesAndObservationsAreTimedWithinTheStep) {
  FakeRun run(folder / "out", settings + "Time/End year=4");
  run.run(state);
  EXPECT_THAT(csv_numbers(folder / "out/sites.csv", "arrival_year"),
              ElementsAre(IsNan(), DoubleNear(40.0 / 15, 1e-5), 0));
  const double at_thies = FakeState::share_at_depth(15 * 2.51 - 40);
  const double at_home = FakeState::share_at_depth(30);
  EXPECT_THAT(csv_numbers(folder / "out/misfit.csv", "simulated_share"),
              testing::UnorderedElementsAre(DoubleNear(at_thies, 1e-4), DoubleNear(at_home, 1e-6), IsNan()));
  EXPECT_NEAR(
      csv_numbers(folder / "out/site_series.csv", "resistant_share")[0] / FakeState::share_at_depth(-140), 1,
      1e-6);

  const auto summary = nlohmann::json::parse(read_file(folder / "out/summary.json"));
  EXPECT_EQ(summary["domain_size"], 200);
  EXPECT_EQ(summary["complete"], true);
  EXPECT_EQ(summary["misfit"]["compared"], 2);
  EXPECT_NEAR(summary["misfit"]["root_mean_square"], std::hypot(at_thies - 0.5, at_home - 0.9) / std::sqrt(2),
              1e-4);
  EXPECT_NEAR(summary["measured"]["speed_km_per_year"], 15, 1e-4);
  EXPECT_NEAR(summary["analytic"]["speed_km_per_year"], 14.256150, 1e-5);

  const auto& lines = run.context.closing_lines;
  ASSERT_GE(lines.size(), 6);
  EXPECT_THAT(lines[2], testing::StartsWith("  Thiès          2.7"));
  EXPECT_THAT(lines[3], testing::StartsWith("  Far    not reached"));
  EXPECT_THAT(lines, Contains(HasSubstr("15.00 km/year; v* = 14.26")));
}

TEST_F(OnInterval, TheProfileHasEachNodeOnceAndKeepsTheTail) {
  FakeRun(folder / "out", settings + "Time/End year=0").run(state);
  const auto resistant = csv_numbers(folder / "out/profile.csv", "I2");
  ASSERT_EQ(resistant.size(), 301);
  EXPECT_EQ(resistant.back(), 0.2 * FakeState::share_at_depth(-150));
  EXPECT_EQ(csv_numbers(folder / "out/profile.csv", "x_km").back(), 100);
}

void expect_same_files(const std::filesystem::path& one, const std::filesystem::path& other) {
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(one)) {
    EXPECT_TRUE(read_file(file) == read_file(other / file.path().filename())) << file;
    ++count;
  }
  EXPECT_EQ(count, 8);
}

TEST_F(OnInterval, AResumedRunDropsWhatCameAfterItsCheckpoint) {
  const Settings six_years = settings + "Time/End year=6";
  FakeRun(folder / "whole", six_years).run(state);
  FakeRun broken(folder / "out", six_years);
  broken.start(state);
  broken.advance(state, 2.75);
  const auto saved = broken.save(state);
  broken.advance(state, 5);
  EXPECT_EQ(nlohmann::json::parse(read_file(folder / "out/summary.json"))["complete"], false);

  state.now = 2.75;
  FakeRun resumed(folder / "out", six_years);
  resumed.resume(state, saved);
  EXPECT_THAT(csv_numbers(folder / "out/front.csv", "year"), ElementsAre(0, 1, 2));
  resumed.finish(state);
  expect_same_files(folder / "whole", folder / "out");
}

TEST_F(OnInterval, AnExtendedBranchLosesTheRowOfItsFormerEnd) {
  FakeRun(folder / "whole", settings + "Time/End year=5").run(state);
  FakeRun first(folder / "first", settings + "Time/End year=2.5");
  first.run(state);
  FakeRun branch(folder / "branch", settings + "Time/End year=5");
  branch.context.resumed_from = folder / "first";
  branch.resume(state, first.save(state));
  branch.finish(state);
  expect_same_files(folder / "whole", folder / "branch");
}

TEST_F(OnInterval, ASiteAddedOnResumingGetsItsEarlierArrival) {
  state.arrival = [](Point point) { return std::max(0.0, (point.x + 50) / 15); };
  FakeRun first(folder / "out", settings + "Time/End year=4");
  first.run(state);
  const auto sites = folder.write("more.csv", "name,x,y\nNew,-21,0\nThiès,-10,0\n");
  FakeRun resumed(folder / "out",
                  settings + "Time/End year=5" + ("Output/Sites=" + sites.string()) + "Output/Observations=");
  resumed.resume(state, first.save(state));
  resumed.finish(state);
  EXPECT_THAT(csv_numbers(folder / "out/sites.csv", "arrival_year"),
              ElementsAre(DoubleNear(29.0 / 15, 1e-6), DoubleNear(40.0 / 15, 1e-5)));
  const auto shares = csv_numbers(folder / "out/site_series.csv", "resistant_share");
  ASSERT_EQ(shares.size(), 12);
  EXPECT_THAT(shares[8], IsNan());
  EXPECT_NEAR(shares[9], FakeState::share_at_depth(20), 1e-6);
  EXPECT_THAT(resumed.messages.notes(), Contains(HasSubstr("added since the checkpoint")));
}

TEST_F(OnInterval, TheReportOfALongRunKeepsABoundedNumberOfFrames) {
  FakeState coarse({{-100, 0}, {100, 0}}, 4, 0, 1);
  coarse.depth = state.depth;
  FakeRun(folder / "out", settings + "Time/End year=301").run(coarse);
  const std::string page = read_file(folder / "out/report.html");
  const std::size_t start = page.find("{\"map\"");
  const auto map = nlohmann::json::parse(page.substr(start, page.find("</script>", start) - start))["map"];
  ASSERT_EQ(map["frames"].size(), 77);
  EXPECT_EQ(map["years"][75], 300);
  EXPECT_EQ(map["years"][76], 301);
}

TEST(OnRectangle, ACircleKeepsItsSpeedAsItRunsIntoTheCoast) {
  const Folder folder;
  FakeState state({{-60, -90}, {60, 90}}, 14, 20, 3);
  state.depth = [](Point point, double year) { return 20 + 15 * year - std::hypot(point.x, point.y); };
  FakeRun(folder.path(),
          {"Geometry/Type=rectangle", "Geometry/Lower corner=-60,-90", "Geometry/Upper corner=60,90",
           "Initial state/Type=introductions", "Initial state/Introductions=0,0,0", "Time/End year=6"})
      .run(state);
  const auto speeds = csv_numbers(folder / "front.csv", "speed_km_per_year");
  for (const std::size_t year : {1, 2, 4}) EXPECT_NEAR(speeds[year], 15, 0.05) << year;
  for (const std::size_t year : {3, 5, 6})
    EXPECT_NEAR(speeds[year], 15, 0.45) << "as it meets a side, " << year;
  EXPECT_NEAR(csv_numbers(folder / "front.csv", "invaded_km2")[2] / (M_PI * 50 * 50), 1, 5e-4);
  EXPECT_NEAR(csv_numbers(folder / "regions.csv", "invaded_share")[2], M_PI * 50 * 50 / (120 * 180), 0.003);
  // The logistic edge adds pi³ / (3 lambda²) to the disc.
  EXPECT_NEAR(csv_numbers(folder / "regions.csv", "resistant_share")[0],
              (M_PI * 20 * 20 + std::pow(M_PI, 3) / 0.12) / (120 * 180), 0.001);
  EXPECT_NEAR(csv_numbers(folder / "regions.csv", "prevalence")[2], 0.3, 1e-6);
  EXPECT_FALSE(std::filesystem::exists(folder / "arrival.tif"));
  EXPECT_FALSE(std::filesystem::exists(folder / "profile.csv"));
}

/// A circle grows at 15 km a year on an island that the date line runs through.
class OnMap : public testing::Test {
 protected:
  OnMap() {
    const auto map = folder.write("island.geojson", date_line_island);
    FakeRun run(folder.path(),
                {"Geometry/Type=map", "Geometry/File=" + map.string(), "Geometry/Name field=name",
                 "Initial state/Type=introductions", "Initial state/Introductions=179.8,-16.7,2000",
                 "Time/Start year=2000", "Time/End year=2004"});
    const Point centre = run.scenario.initial_state.introductions.at(0).point;
    FakeState state(run.scenario.geometry->bounds(), 20, 16, 3);
    state.arrival = [=](Point point) {
      return 2000 + std::hypot(point.x - centre.x, point.y - centre.y) / 15;
    };
    state.depth = [&](Point point, double year) { return 15 * (year - state.arrival(point)); };
    run.run(state);
  }

  /// With the lengths of a degree on the ellipsoid at this latitude.
  static double arrival_at(double lon, double lat) {
    const double east = 111.35 * std::cos((lat - 16.7) / 2 * M_PI / 180) * std::remainder(lon - 179.8, 360);
    return 2000 + std::hypot(east, 110.67 * (lat + 16.7)) / 15;
  }

  double pixel_at(double lon, double lat) const { return raster_value_at(folder / "arrival.tif", lon, lat); }

  const Folder folder;
};

TEST_F(OnMap, TheGisFilesAreRightOnBothSidesOfTheDateLineAndNamesStayText) {
  EXPECT_NEAR(pixel_at(179.5, -16.4), arrival_at(179.5, -16.4), 0.03);
  EXPECT_NEAR(pixel_at(-179.8, -16.9), arrival_at(-179.8, -16.9), 0.03);
  EXPECT_THAT(pixel_at(-179.3, -16.9), IsNan());

  const auto features = nlohmann::json::parse(read_file(folder / "isochrones.geojson"))["features"];
  ASSERT_EQ(features.size(), 4);
  for (const auto& feature : features)
    for (const auto& line : feature["geometry"]["coordinates"])
      for (std::size_t index = 0; index < line.size(); ++index) {
        const double lon = line[index][0];
        ASSERT_NEAR(arrival_at(lon, line[index][1]), feature["properties"]["year"], 0.05);
        ASSERT_LE(std::abs(lon), 180);
        ASSERT_NEAR(lon, line[0][0], 2) << "a line must not jump round the Earth";
      }

  EXPECT_THAT(read_file(folder / "regions.csv"), HasSubstr(R"csv(,"'=HYPERLINK(""x"") </script><!--",)csv"));
  const std::string page = read_file(folder / "report.html");
  EXPECT_THAT(page, HasSubstr("\\u003c/script\\u003e\\u003c!--"));
  EXPECT_THAT(page, Not(HasSubstr("<!--")));
}

}  // namespace
}  // namespace plasmofront::test
