#include <gmock/gmock.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "scenarios.h"
#include "speed/speed_answer.h"
#include "support/support.h"

namespace plasmofront::test {
namespace {

using testing::HasSubstr;
using testing::Not;
using Json = nlohmann::json;

constexpr const char* half_treated = "Model/Treated fraction=0.5";
constexpr const char* mosquito_season = "Model/Mosquitoes per human=10*(1+0.8*sin(2*pi*year))";

Json ask(const std::vector<std::string>& settings, SpeedQuestion question = {}) {
  question.as_json = true;
  return Json::parse(speed_answer(scenario_of(settings), question));
}

double number(const Json& answer, const std::string& pointer) {
  return answer.at(Json::json_pointer(pointer));
}

double speed(const std::vector<std::string>& settings) { return number(ask(settings), "/speed_km_per_year"); }

std::string refusal(const SpeedQuestion& question) {
  try {
    ask({}, question);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(SpeedAnswer, TheProgramPrintsOnlyJson) {
  const Outcome outcome = run_plasmofront({"speed", "--json", "--set", "Model/Treated fraction=1"});
  ASSERT_EQ(outcome.status, 0) << outcome.text;
  EXPECT_NEAR(number(Json::parse(outcome.text), "/speed_km_per_year"), 86.411441, 1e-6);
  const Outcome bad = run_plasmofront({"speed", "--set", "Model/Treated fraction=1.5"});
  EXPECT_EQ(bad.status, 2);
  EXPECT_THAT(bad.text, HasSubstr("Treated fraction"));
}

TEST(SpeedAnswer, HasTheDefaultFigures) {
  const Json answer = ask({});
  EXPECT_NEAR(number(answer, "/speed_km_per_year"), 14.2561504, 1e-7);
  EXPECT_NEAR(number(answer, "/alpha_1"), 10.7408226, 1e-7);
  EXPECT_NEAR(number(answer, "/alpha_2"), 17.8516648, 1e-7);
  EXPECT_NEAR(number(answer, "/decay_rate_per_km"), 0.213792, 1e-6);
  EXPECT_NEAR(number(answer, "/threshold_treated_fraction"), 0.175886216, 1e-9);
  EXPECT_EQ(answer["equilibria"]["sensitive"]["stability"], "unstable");
  EXPECT_EQ(answer["equilibria"]["resistant"]["stability"], "stable");
  EXPECT_FALSE(answer.contains("regions"));
}

TEST(SpeedAnswer, StatesEachRegimePlainly) {
  SpeedQuestion everything;
  everything.elasticities = true;
  everything.speed_limit = "10";
  everything.spread = "10%";
  everything.samples = "20";
  for (const auto& [setting, words] : std::vector<std::pair<std::string, std::string>>{
           {"Biting rate=0.01", "No malaria"},
           {"Mosquitoes per human=0", "No malaria"},
           {"Treated fraction=0.1", "Resistance cannot spread"},
           {"Treated fraction=0.3", "Resistance spreads at 14.26 km/year"},
           {"Mosquitoes per human=0.8", "Only the resistant strain persists"},
           {"Resistant strain/Mosquito death rate=0.1",
            "no threshold f* between 0 and 1: resistance spreads"},
           {"Recovery rate with drug=0.006", "no threshold f* between 0 and 1: resistance does not spread"},
           {"Treated fraction=0.3+year/100", "only that of the moment"}}) {
    for (const SpeedQuestion& question : {SpeedQuestion{}, everything}) {
      const std::string text = speed_answer(scenario_of({"Model/" + setting}), question);
      EXPECT_THAT(text, HasSubstr(words));
      EXPECT_THAT(text, Not(testing::ContainsRegex("[ -](nan|inf)\\b")));
    }
  }
}

TEST(SpeedAnswer, GivesFloquetValuesForSeasons) {
  const Json answer = ask({half_treated, mosquito_season});
  EXPECT_EQ(answer["kind"], "floquet");
  EXPECT_NEAR(number(answer, "/speed_km_per_year"), 33.6433, 3e-4);
  const double threshold = number(answer, "/threshold_treated_fraction");
  EXPECT_EQ(speed({"Model/Treated fraction=" + std::to_string(threshold - 1e-5), mosquito_season}), 0);
  EXPECT_GT(speed({"Model/Treated fraction=" + std::to_string(threshold + 1e-5), mosquito_season}), 0);
}

TEST(SpeedAnswer, SeasonsWithJumpsDoNotDependOnTheStartOfTheYear) {
  const Folder folder;
  std::string table = "month,q\n";
  for (int month = 1; month <= 12; ++month)
    table += std::to_string(month) + (month > 6 && month < 11 ? ",30\n" : ",3\n");
  const std::string season = "Model/Mosquitoes per human=" + folder.write("q.csv", table).string() + ":q";
  const double from_january = speed({half_treated, season});
  EXPECT_GT(std::abs(from_january - 32.824), 0.1);
  EXPECT_NEAR(speed({half_treated, season, "Time/Start year=0.6180"}), from_january, 1e-3);
}

TEST(SpeedAnswer, ReportsTheOriginAndTheRegions) {
  const Json answer = ask({"Model/Treated fraction=0.5+x/2500"});
  EXPECT_NEAR(number(answer, "/speed_km_per_year"), 14.25615, 1e-4);
  EXPECT_NEAR(number(answer, "/regions/0/speed_km_per_year"), 32.8244, 0.01);
  EXPECT_EQ(number(answer, "/regions/0/lowest_speed_km_per_year"), 0);
  EXPECT_NEAR(number(answer, "/regions/0/highest_speed_km_per_year"), speed({"Model/Treated fraction=0.9"}),
              0.5);
}

TEST(SpeedAnswer, SweepsOneOrTwoParameters) {
  const Folder folder;
  SpeedQuestion question;
  question.sweeps = {"model/treated fraction=0:1:11"};
  question.sweep_table = folder / "new/sweep.csv";
  ask({}, question);
  std::vector<double> speeds = csv_numbers(question.sweep_table, "speed_km_per_year");
  ASSERT_EQ(speeds.size(), 11);
  EXPECT_EQ(speeds[1], 0);
  EXPECT_NEAR(speeds[3], 14.256150, 1e-6);
  EXPECT_THAT(read_file(folder / "new/sweep.svg"), HasSubstr("f* = 0.176"));
  EXPECT_THAT(refusal(question), HasSubstr("--overwrite"));

  question.overwrite = true;
  question.sweeps.emplace_back("Mosquito diffusion=0.01:100:9:log");
  ask({}, question);
  speeds = csv_numbers(question.sweep_table, "speed_km_per_year");
  ASSERT_EQ(speeds.size(), 99);
  EXPECT_EQ(csv_numbers(question.sweep_table, "mosquito_diffusion").back(), 100);
  EXPECT_NEAR(speeds.back(), 864.11441, 1e-5);
  EXPECT_THAT(read_file(folder / "new/sweep.svg"), HasSubstr("no spread"));
}

TEST(SpeedAnswer, NamesWhatIsWrongWithASweep) {
  for (const auto& [text, words] : std::vector<std::pair<std::string, std::string>>{
           {"Treated fraction", "NAME=LOW:HIGH"},
           {"Treeted fraction=0:1", "Did you mean 'Treated fraction'"},
           {"Mosquito death rate=0.1:0.2", "Name the strain"},
           {"Treated fraction=0:2", "between 0 and 1"},
           {"Treated fraction=1:0", "less than"},
           {"Treated fraction=0:1:log", "above 0"},
           {"Treated fraction=0:1:0.1", "whole number"},
           {"Treated fraction=0:lots", "not a number"}}) {
    SpeedQuestion question;
    question.sweeps = {text};
    EXPECT_THAT(refusal(question), HasSubstr(words));
  }
}

TEST(SpeedAnswer, InvertsTheSpeed) {
  const auto largest = [](const std::string& limit, const std::vector<std::string>& settings) {
    SpeedQuestion question;
    question.speed_limit = limit;
    return ask(settings, question)["speed_limit"]["largest_treated_fraction"];
  };
  EXPECT_NEAR(largest("32.824417", {}).get<double>(), 0.5, 1e-7);
  EXPECT_NEAR(largest("0", {}).get<double>(), 0.175886216, 1e-9);
  EXPECT_EQ(largest("100", {}), 1);
  EXPECT_TRUE(largest("1", {"Model/Resistant strain/Mosquito death rate=0.1"}).is_null());
  EXPECT_NEAR(largest("33.6433", {mosquito_season}).get<double>(), 0.5, 1e-4);
}

TEST(SpeedAnswer, SeasonalElasticitiesNearTheClosedFormsAsSeasonsFade) {
  SpeedQuestion question;
  question.elasticities = true;
  const Json constant = ask({}, question)["elasticities"].flatten();
  const Json faint =
      ask({"Model/Mosquitoes per human=10+0.01*sin(2*pi*year)"}, question)["elasticities"].flatten();
  EXPECT_EQ(constant["/speed/Mosquito diffusion"], 0.5);
  for (const auto& item : constant.items()) {
    EXPECT_NEAR(faint.at(item.key()).get<double>(), item.value().get<double>(), 1e-3) << item.key();
  }
}

TEST(SpeedAnswer, UncertaintyIsSeededAndHasTheKnownDistribution) {
  SpeedQuestion question;
  question.ranges = {"Treated fraction=0:1"};
  const Json first = ask({}, question)["uncertainty"];
  // Four standard errors of 20000 draws
  EXPECT_NEAR(number(first, "/chance_of_spread"), 1 - 0.175886, 0.011);
  EXPECT_NEAR(number(first, "/speed_km_per_year/median"), 32.824, 1.4);
  EXPECT_EQ(number(first, "/speed_km_per_year/lower"), 0);
  EXPECT_NEAR(number(first, "/threshold_treated_fraction/upper"), 0.175886, 1e-6);
  EXPECT_EQ(ask({}, question)["uncertainty"], first);
  question.seed = "2";
  EXPECT_NE(ask({}, question)["uncertainty"]["chance_of_spread"], first["chance_of_spread"]);

  question.ranges.clear();
  EXPECT_THAT(refusal(question), HasSubstr("--range"));
  question.spread = "25%";
  EXPECT_EQ(ask({}, question)["uncertainty"]["ranges"].size(), 10);
}

}  // namespace
}  // namespace plasmofront::test
