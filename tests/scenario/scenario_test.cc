// Whole scenarios: their start, sites and observations, and those that are shipped.
#include "scenario/scenario.h"

#include <gmock/gmock.h>

#include "support/support.h"

namespace plasmofront {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;

auto refused_with(const std::string& text) { return ThrowsMessage<InputError>(HasSubstr(text)); }

class Loading : public testing::Test {
 protected:
  Loading() {
    folder_.write("map.geojson",
                  R"({"type":"Feature","properties":{"name":"Square"},"geometry":{"type":"Polygon",
        "coordinates":[[[-17,13],[-15,13],[-15,15],[-17,15],[-17,13]]]}})");
  }

  Scenario load(const std::string& text) {
    Problems problems;
    messages_ = Messages();
    Parameters parameters;
    declare_scenario_parameters(parameters);
    parameters.assign(parse_assignments(text, "run.prm", folder_.path(), problems, messages_), problems);
    Scenario scenario = load_scenario(parameters, problems, messages_);
    problems.throw_if_any();
    saved_ = parameters.to_prm();
    return scenario;
  }

  Scenario on_map(const std::string& text) {
    return load(text + "\nset Geometry/Type = map\nset Geometry/File = map.geojson\n");
  }

  static void expect_at(const Scenario& scenario, Point point, double lon, double lat) {
    const Place place = places_at(*scenario.geometry, {point}).front();
    EXPECT_NEAR(place.lon, lon, 2e-3);
    EXPECT_NEAR(place.lat, lat, 2e-3);
  }

  const std::string introduce_ = "set Initial state/Introductions = ";
  test::Folder folder_;
  Messages messages_;
  std::string saved_;
};

TEST_F(Loading, AnEmptyFileIsThePapersExperiment) {
  const Scenario scenario = load("");
  EXPECT_TRUE(scenario.geometry->is_interval());
  EXPECT_EQ(scenario.initial_state.step_position, -500);
  EXPECT_EQ(scenario.end_year, 50);
  EXPECT_EQ(scenario.coefficients->at({Place{}}, 0).front().treated_fraction, 0.3);
  load(std::string(saved_));
  EXPECT_THAT(messages_.notes(), IsEmpty());
  EXPECT_THAT(messages_.warnings(), IsEmpty());
}

TEST_F(Loading, IntroductionsImplyTheirTypeAlsoWhenSaved) {
  load(introduce_ + "20, 5; -3,5, 1;");
  EXPECT_THAT(messages_.notes(), ElementsAre(HasSubstr("taken to be 'introductions'")));
  const InitialState state = load(std::string(saved_)).initial_state;
  EXPECT_THAT(messages_.warnings(), IsEmpty());
  EXPECT_FALSE(state.step_position);
  ASSERT_EQ(state.introductions.size(), 2U);
  EXPECT_EQ(state.introductions[0].point.x, -3.5);
  EXPECT_EQ(state.introductions[1].year, 5);
  EXPECT_EQ(state.introductions[1].radius, 10);
}

TEST_F(Loading, SaysWhenAValueHasNoEffect) {
  load(introduce_ + "0, 0\nset Initial state/Type = step");
  EXPECT_THAT(messages_.warnings(), ElementsAre(HasSubstr("Introductions has no effect")));
  load(introduce_ + "0, 0; 0, 60\nset Initial state/Step position = 3");
  EXPECT_THAT(messages_.warnings(),
              ElementsAre(HasSubstr("Step position has no effect"), HasSubstr("after the End year")));
  load(introduce_ + "-5, 0\nset Model/Human density = x > 0");
  EXPECT_THAT(messages_.warnings(), ElementsAre(HasSubstr("density is zero")));
}

TEST_F(Loading, ReadsIntroductionsWithTheirOwnSizes) {
  folder_.write("first.csv",
                "Latitude;Longitude;Year;Radius (km);Fraction\n14;-16;3;2,5;5%\n14;-17,03;1;;\n");
  const Scenario scenario = on_map(introduce_ + "first.csv\nset Initial state/Introduction radius = 4");
  const auto& introductions = scenario.initial_state.introductions;
  ASSERT_EQ(introductions.size(), 2U);
  expect_at(scenario, introductions[0].point, -17, 14);
  expect_at(scenario, introductions[1].point, -16, 14);
  EXPECT_EQ(introductions[0].radius, 4);
  EXPECT_EQ(introductions[0].fraction, 0.01);
  EXPECT_EQ(introductions[1].radius, 2.5);
  EXPECT_EQ(introductions[1].fraction, 0.05);
  EXPECT_THAT(messages_.notes(), Contains(HasSubstr("is moved 3.2 km")));
}

TEST_F(Loading, RefusesAStartThatCannotBe) {
  EXPECT_THAT([&] { on_map(introduce_ + "-18, 14, 0"); },
              refused_with("(-18, 14) in year 0 lies 108 km off the map"));
  EXPECT_THAT([&] { on_map(introduce_ + "14, -16, 0"); }, refused_with("swapped"));
  EXPECT_THAT([&] { on_map(introduce_ + "16, 14, 0"); }, refused_with("West and south are negative"));
  EXPECT_THAT([&] { on_map(introduce_ + "3e5, 1.5e6, 0"); }, refused_with("in degrees"));
  EXPECT_THAT([&] { on_map(introduce_ + "-16, 14"); }, refused_with("'lon, lat, year'"));
  EXPECT_THAT([&] { load(introduce_ + "0, -1"); }, refused_with("before the Start year"));
  EXPECT_THAT([&] { load(introduce_ + "1010, 0"); }, refused_with("10 km outside"));
  EXPECT_THAT([&] { load(introduce_ + "0, 0\nset Initial state/Introduction radius = 0.05"); },
              refused_with("0.1"));
  EXPECT_THAT([&] { load("set Initial state/Type = introductions"); }, refused_with("no introductions"));
  EXPECT_THAT([&] { load("set Initial state/Step position = 2000"); }, refused_with("outside the domain"));
  EXPECT_THAT([&] { load("set Time/Start year = 1988"); }, refused_with("50, the default, is before"));
}

TEST_F(Loading, MovesNearSitesAndLeavesFarOnesOut) {
  folder_.write("sites.csv", "name,lon,lat\nInland,-16,14\nPier,-17.02,13.5\nAbroad,2,48\nTurned,14,-16\n");
  const Scenario scenario = on_map(introduce_ + "-16, 14, 0\nset Output/Sites = sites.csv");
  ASSERT_EQ(scenario.sites.size(), 2U);
  expect_at(scenario, scenario.sites[1].point, -17, 13.5);
  EXPECT_THAT(messages_.notes(), Contains(HasSubstr("sites.csv:3: the site 'Pier'")));
  EXPECT_THAT(messages_.warnings(), ElementsAre(HasSubstr("swapped"), HasSubstr("'Abroad', 'Turned'")));

  folder_.write("sites.csv", "name,lat,lon\nInland,-16,14\n");
  EXPECT_THAT([&] { on_map("set Output/Sites = sites.csv"); }, refused_with("swapped"));
}

TEST_F(Loading, MatchesObservationsToSites) {
  folder_.write("sites.csv", "name,x\nFar,5000\nA,0\nKédougou,10\n");
  const auto observe = [&](const std::string& rows) {
    folder_.write("seen.csv", "site,year,share\n" + rows);
    return load("set Output/Sites = sites.csv\nset Output/Observations = seen.csv").observations;
  };
  const auto observations = observe("KEDOUGOU,4,12%\nFar,4,0.5\nA,3,\n");
  ASSERT_EQ(observations.size(), 1U);
  EXPECT_EQ(observations[0].site, 1U);
  EXPECT_EQ(observations[0].year, 4);
  EXPECT_EQ(observations[0].share, 0.12);
  EXPECT_THAT(messages_.notes(), ElementsAre(HasSubstr("no share"), HasSubstr("outside the domain")));
  EXPECT_THAT([&] { observe("Kedugou,4,0.1\n"); }, refused_with("Did you mean 'Kédougou'?"));
  EXPECT_THAT([&] { observe("A,4,51\n"); }, refused_with("write 51%"));
}

TEST_F(Loading, ReportsAllProblemsAtOnceEvenWithoutAGeometry) {
  const std::string faults =
      "set Model/Treated fraction = 1.5\nset Model/Biting rate = 2 * yaer\nset Model/Human density = "
      "people.tif\n"
      "set Model/Extinction threshold = -1\nset Output/Sites = none.csv\n" +
      introduce_ + "first.csv\n";
  const auto all = AllOf(HasSubstr("Treated fraction"), HasSubstr("'yaer'"), HasSubstr("people.tif"),
                         HasSubstr("Extinction threshold"), HasSubstr("none.csv"), HasSubstr("first.csv"));
  EXPECT_THAT([&] { load(faults); }, ThrowsMessage<InputError>(all));
  EXPECT_THAT([&] { load(faults + "set Geometry/Type = globe\nset Time/End year = soon"); },
              ThrowsMessage<InputError>(AllOf(all, HasSubstr("'globe'"), HasSubstr("'soon'"))));
}

}  // namespace
}  // namespace plasmofront
