#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "scenarios.h"
#include "speed/cycle.h"
#include "speed/local_speed.h"
#include "speed/predicted_arrival.h"
#include "support/support.h"

namespace plasmofront::test {
namespace {

/// v* in km/year with 30% and 50% treated
constexpr double slow = 14.25615;
constexpr double fast = 32.824417;

std::vector<std::string> square(const std::string& treated, const std::string& introductions) {
  return {"Geometry/Type=rectangle",          "Geometry/Lower corner=-500,-500",
          "Geometry/Upper corner=500,500",    "Model/Treated fraction=" + treated,
          "Initial state/Type=introductions", "Initial state/Introductions=" + introductions};
}

Point on_map(const Scenario& scenario, double lon, double lat) {
  std::vector<Point> points{{lon, lat}};
  scenario.geometry->projection()->to_plane(points);
  return points.front();
}

std::vector<std::string> map_of(const std::filesystem::path& file, const std::string& introductions) {
  return {"Geometry/Type=map", "Geometry/File=" + file.string(), "Initial state/Type=introductions",
          "Initial state/Introductions=" + introductions};
}

// Positions and areas in these tests are those of converged simulations.
TEST(PredictedArrival, FollowsAFrontFromAStep) {
  const Scenario scenario = scenario_of({});
  const PredictedArrival arrival(scenario);
  EXPECT_EQ(arrival.year_at({-600, 0}), 0);
  EXPECT_NEAR(arrival.year_at({-444.78, 0}), 5, 0.1);
  EXPECT_NEAR(arrival.year_at({182.42, 0}), 50, 0.1);
}

TEST(PredictedArrival, FollowsASeasonalFront) {
  const Scenario scenario =
      scenario_of({"Model/Treated fraction=0.5", "Model/Mosquitoes per human=10*(1+0.8*sin(2*pi*year))"});
  EXPECT_NEAR(PredictedArrival(scenario).year_at({150.11, 0}), 20, 0.1);
}

TEST(PredictedArrival, KeepsTheSeasonsWhenOtherThingsChange) {
  // The year starts in a dry season, in which malaria could not persist.
  const std::string seasons = "Model/Mosquitoes per human=10*(1+0.95*sin(2*pi*(year-0.25)))";
  const Scenario yearly = scenario_of({"Model/Treated fraction=0.5", seasons});
  const double expected = PredictedArrival(yearly).year_at({0, 0});
  for (const Scenario& scenario :
       {scenario_of({"Model/Treated fraction=year < 23 ? 0.5 : 0.4", seasons}),
        scenario_of({"Model/Treated fraction=0.5", seasons + "*(year < 30 ? 1 : 0.5)"})})
    EXPECT_NEAR(PredictedArrival(scenario).year_at({0, 0}), expected, 0.02);
}

TEST(PredictedArrival, FollowsACircleInEveryDirection) {
  const Scenario scenario = scenario_of(square("0.5", "13, -7, 0"));
  const PredictedArrival arrival(scenario);
  for (const auto& [year, area] : {std::pair{3, 15238}, {6, 84289}, {10, 267332}}) {
    const double radius = std::sqrt(area / M_PI);
    for (int step = 0; step < 60; ++step) {
      EXPECT_NEAR(arrival.year_at({13 + radius * std::cos(step), -7 + radius * std::sin(step)}), year, 0.15);
    }
  }
}

TEST(PredictedArrival, TakesTheFirstOfSeveralIntroductions) {
  const Scenario scenario = scenario_of(square("0.5", "-300, 0, 0; 300, 0, 4"));
  const PredictedArrival arrival(scenario);
  EXPECT_NEAR(arrival.year_at({300, 100}) - arrival.year_at({-300, 100}), 4, 0.02);
  EXPECT_NEAR(arrival.year_at({300, 0}) - arrival.year_at({-300, 0}), 4, 1e-6);
}

TEST(PredictedArrival, ChangesSpeedWithThePlaceAndTheYear) {
  const Scenario patchy = scenario_of({"Model/Treated fraction=if(x<0, 0.3, 0.5)"});
  const PredictedArrival over_patches(patchy);
  EXPECT_NEAR(over_patches.year_at({0, 0}) - over_patches.year_at({-100, 0}), 100 / slow, 0.15);
  EXPECT_NEAR(over_patches.year_at({500, 0}) - over_patches.year_at({400, 0}), 100 / fast, 0.03);

  const Scenario steady = scenario_of({});
  const Scenario paused = scenario_of({"Model/Treated fraction=if(year<10, 0.3, if(year<17, 0, 0.3))"});
  const PredictedArrival with_pause(paused);
  EXPECT_NEAR(with_pause.year_at({0, 0}) - PredictedArrival(steady).year_at({0, 0}), 7, 1e-3);
  EXPECT_TRUE(std::isnan(with_pause.year_at({900, 0})));
}

TEST(PredictedArrival, StopsWhereResistanceCannotSpread) {
  const Scenario barred = scenario_of(square("if(abs(x-100)<8, 0.1, 0.5)", "0, 0, 0"));
  const PredictedArrival arrival(barred);
  EXPECT_GT(arrival.year_at({80, 0}), 3);
  EXPECT_TRUE(std::isnan(arrival.year_at({130, 0})));
  const Scenario untreated = scenario_of(square("0.1", "0, 0, 0"));
  EXPECT_TRUE(std::isnan(PredictedArrival(untreated).year_at({0, 0})));
}

// The grid's cells are 15 km wide: more than the inlet (7 km) and the peninsula (6 km).
TEST(PredictedArrival, GoesRoundNarrowWaterAndAlongNarrowLand) {
  const Folder folder;
  const auto file = folder.write("land.geojson", R"({"type": "MultiPolygon", "coordinates": [
    [[[0,-10],[20,-10],[20,10],[0,10],[0,5.05],[-3,5.05],[-3,5],[0,5],[0,0.03],[5,0.03],[5,-0.03],[0,-0.03],[0,-10]]],
    [[[-4,-5],[-2,-5],[-2,-3],[-4,-3],[-4,-5]]]]})");
  const Scenario scenario = scenario_of(map_of(file, "0.5, 0.2, 0"));
  const PredictedArrival arrival(scenario);
  const auto year = [&](double lon, double lat) { return arrival.year_at(on_map(scenario, lon, lat)); };
  // Round the inlet's head is as far as 9.07 degrees straight on.
  EXPECT_NEAR(year(0.5, -0.2), year(9.57, 0.2), 0.7);
  EXPECT_NEAR(year(-2.9, 5.02) - year(-0.9, 5.02), 2 * 110.9 / slow, 0.3);
  EXPECT_TRUE(std::isnan(year(-3, -4)));
}

TEST(PredictedArrival, FollowsTheBranchesOfARiver) {
  const Folder folder;
  const auto file = folder.write("river.geojson", R"({"type": "MultiLineString", "coordinates": [
    [[0,0],[2,0]], [[2,0],[5,0]], [[2,0],[2,1],[0,1]]]})");
  const Scenario scenario = scenario_of(map_of(file, "0, 0, 0"));
  const PredictedArrival arrival(scenario);
  EXPECT_NEAR(arrival.year_at(on_map(scenario, 0, 1)), arrival.year_at(on_map(scenario, 5, 0)), 0.1);
}

// Confined land, such as Dakar's peninsula or the crossing at the Gambia's mouth, is beyond the theory.
TEST(PredictedArrival, IsCloseToTheSimulationInOpenCountryInSenegal) {
  const Scenario scenario = scenario_of(
      map_of(source_directory() / "mesh/maps/senegambia_regions.geojson", "-17.4441, 14.6937, 0"));
  const PredictedArrival arrival(scenario);
  const auto towns = source_directory() / "params/towns.csv";
  const std::vector<std::string> names = csv_column(towns, "name");
  const std::map<std::string, double> simulated{{"Kaolack", 14.95}, {"Kolda", 27.93}, {"Bandafassi", 46.72}};
  for (const auto& [name, year] : simulated) {
    const auto row = std::find(names.begin(), names.end(), name) - names.begin();
    const Point point =
        on_map(scenario, csv_numbers(towns, "lon").at(row), csv_numbers(towns, "lat").at(row));
    EXPECT_NEAR(arrival.year_at(point), year, 0.3) << name;
  }
}

TEST(LocalSpeed, SharesFloquetSolutionsWithoutLosingAccuracy) {
  std::vector<std::string> settings = square("0.6+x/2000", "0, 0, 0");
  settings.emplace_back("Model/Mosquitoes per human=10*(1+(0.5+y/1250)*sin(2*pi*year))");
  const Scenario scenario = scenario_of(settings);
  std::vector<Point> points;
  for (int row = 0; row < 50; ++row) {
    for (int column = 0; column < 50; ++column) points.push_back({20.0 * column - 490, 20.0 * row - 490});
  }
  const std::vector<Place> places = places_at(*scenario.geometry, points);
  const std::vector<Invasion> fronts = LocalSpeed(scenario).at(places, 3.3);
  for (std::size_t index = 0; index < places.size(); index += 97) {
    const double exact = invasion_of(cycles_at(scenario, {places[index]}, 0, 730).front()).speed;
    EXPECT_NEAR(fronts[index].speed / exact, 1, 0.01);
  }
}

}  // namespace
}  // namespace plasmofront::test
