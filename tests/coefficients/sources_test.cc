// Numbers, formulas and tables as coefficients.
#include <cmath>

#include "fixture.h"

namespace plasmofront::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

using Cases = std::vector<std::pair<std::string, std::string>>;
using Formula = CoefficientTest;
using Table = CoefficientTest;

double just_before(double year) { return std::nextafter(year, -HUGE_VAL); }

TEST_F(Formula, GivesTheValueOfItsArithmetic) {
  for (const char* text :
       {"0.25", "25%", "0,25", "@number 0.25", "@formula 1/4", "-2^2/-16", "2^-2", "2**-2", "x*1.e-3",
        "X / 1000 * (year > 2000)", "if(x > 0, 25%, 0.5)", "x < 0 ? 0.1 : y < 0 ? 0.2 : 0.25",
        "x > 0 ? (y > 0 ? 0.25 : 0.1) : 0.2", "min(1, abs(x), 0.25)", "mod(-0.75, 1)", "mod(year, 1) / 2",
        "ln(exp(0.25))", "sin (pi/6)^2", "x > 0 && log(x) > 1 ? 0.25 : 0"}) {
    use_geometry(text == std::string("x*1.e-3") || text[0] == 'X' ? "set Lower corner = 0"
                                                                  : "set Type = rectangle");
    EXPECT_NEAR(value(make(text), 2001.5, {250, 3}), 0.25, 1e-15) << text;
  }
}

TEST_F(Formula, EvaluatesManyPlacesAtOnce) {
  const Coefficients coefficients = make("0.5 + 0.4 * sin(x / 100 + year) * exp(-(y / 500)^2)");
  std::vector<Place> places(301);
  for (std::size_t n = 0; n < places.size(); ++n) places[n].point = {3.0 * n, 400.0 - n};
  std::vector<double> values;
  coefficients.evaluate(treated, places, 2003.2, values);
  for (std::size_t n = 0; n < places.size(); ++n) {
    const auto [x, y] = places[n].point;
    EXPECT_NEAR(values[n], 0.5 + 0.4 * std::sin(x / 100 + 2003.2) * std::exp(-y * y / 250000), 1e-14);
  }
}

TEST_F(Formula, KnowsHowItVaries) {
  for (const auto& [text, expected] :
       Cases{{"0.3", ""},
             {"0.3 + 0 * x * year", ""},
             {"year < 2050 ? 0.5 : 0", ""},
             {"max(0, year - 2020) / 100", ""},
             {"hypot(x - 7, y) < 0.01 ? 1 : 0.3", "space"},
             {"year < 2003 ? 0.5 : 0", "time"},
             {"0.5 + 0.1 * sin(2 * pi * year)", "yearly"},
             {"sin(pi * year)^2", "yearly"},
             {"mod(year, 1) < 0.25 ? 1 : 0", "yearly"},
             {"year - floor(year)", "yearly"},
             {"0.5 + 0.1 * sin(pi * year)", "time"},
             {"0.5 + 0.1 * sin(6.28 * year)", "time"},
             {"year < 2009.5 ? sin(pi * year)^2 : 0", "time"},
             {"sin(pi * year)^2 * (year < 2003 || year > 2003.0001)", "time"},
             {"0.5 + 0.1 * sin(2 * pi * (year - y / 900))", "space and yearly"},
             {"(x > 0) * sin(pi * year)^2", "space and yearly"},
             {"0.5 * sin(pi * year)^2 + (hypot(x - 7, y) < 0.01) * year / 1e4", "space and time"}})
    EXPECT_EQ(kind(text), expected) << text;
  end_ = start_;
  EXPECT_EQ(kind("sin(pi * year)^2"), "yearly");
}

TEST_F(Formula, JumpsExactlyAtItsYear) {
  for (const char* text : {"year < 2003 ? 0.5 : 0", "year <= 2003 ? 0.5 : 0", "if(year > 2003, 0, 0.5)",
                           "0.5 * (year / 7 < 2003 / 7)", "floor(year) >= 2003 ? 0 : 0.5",
                           "0.5 - 0.5 * min(1, max(0, sign(year - 2003)))"}) {
    const Coefficients coefficients = make(text);
    EXPECT_THAT(coefficients.jump_years(), ElementsAre(2003)) << text;
    EXPECT_EQ(value(coefficients, just_before(2003)), 0.5) << text;
    EXPECT_EQ(value(coefficients, 2003), 0) << text;
  }
}

TEST_F(Formula, FindsEveryJumpAndNoOther) {
  EXPECT_THAT(make("year >= 2003.1 && year < 2003.10001").jump_years(), ElementsAre(2003.1, 2003.10001));
  EXPECT_THAT(make("year < (x < 0 ? 2003 : 2005)").jump_years(), ElementsAre(2003, 2005));
  EXPECT_THAT(make("year < 2010").jump_years(), ElementsAre(2010));
  EXPECT_THAT(make("sin(pi * mod(year, 1))^2").jump_years(), IsEmpty());
  EXPECT_EQ(make("floor(12 * mod(year, 1)) / 12").jump_years().size(), 120U);
  EXPECT_EQ(value(make("year > 2000"), 2000), 1);
  start_ = 0;
  end_ = 1;
  EXPECT_THAT(make("sin(2 * pi * year) > 0.5").jump_years(), ElementsAre(1. / 12, 5. / 12));
  EXPECT_THAT(make("year^2 > 0.5").jump_years(), ElementsAre(DoubleNear(M_SQRT1_2, 1e-15)));
  EXPECT_THAT(make("x < 10 * year").jump_years(), IsEmpty());
  EXPECT_THAT(messages_.warnings(), ElementsAre(HasSubstr("different year at each place")));
}

TEST_F(Formula, NamesItsFault) {
  for (const auto& fault : Cases{{"", "a number is missing"},
                                 {"30", "write 30%"},
                                 {"0.3 * yaer", "Did you mean 'year'?"},
                                 {"0,3 * x", "not 0,3"},
                                 {"max(0,5, x / 1e4)", "one number or two"},
                                 {"(0.3", "run.prm:1: Model/Treated fraction: cannot read"},
                                 {"year % 1", "mod(a, b)"},
                                 {"x = 3", "'=='"},
                                 {"2001 < year < 2003", "chained"},
                                 {"year == 2003", "floor(year)"},
                                 {"lat / 90", "only on a map"},
                                 {"(year - 2000) / 5", "in year 2005.01"},
                                 {"(1000 - x) / 1999", "at x = -1000"},
                                 {"sqrt(x) < 1", "is not a number"},
                                 {"mod(year * 1e6, 1)", "jumps too often"},
                                 {std::string(101, '(') + "0.3" + std::string(101, ')'), "nested"},
                                 {std::string(10001, '1') + "*x", "longer than"},
                                 {"@nothing 1", "'raster'"}})
    EXPECT_THAT([&] { make(fault.first); }, refused_with(fault.second)) << fault.first.substr(0, 30);
  EXPECT_THAT([&] { make("0", "Mosquito diffusion"); }, refused_with("above 0"));
}

TEST_F(Formula, SaysWhenItsChangeMissesTheRun) {
  make("year < 15 ? 0.5 : 0");
  EXPECT_THAT(messages_.notes(), ElementsAre(HasSubstr("does not change between 2000 and 2010")));
}

TEST_F(Formula, MayMakeADensityZero) {
  EXPECT_EQ(make("x > 0 ? 50 : 0", "Human density").at({Place{}}, 2000).front().human_density, 0);
  EXPECT_EQ(make("0", "Mosquitoes per human").at({Place{}}, 2000).front().mosquitoes_per_human, 0);
}

TEST_F(Formula, CanComeFromAPlugin) {
  struct Scaled : CoefficientSource {
    explicit Scaled(const Settings& settings)
        : value(settings.number("Factor") * std::stod(settings.argument())) {}
    void evaluate(const std::vector<Place>& places, double, std::vector<double>& values) const override {
      values.assign(places.size(), value);
    }
    double value;
  };
  static const Register<CoefficientSource, Scaled> scaled("number scaled", "", {{"Factor", "2", "", ""}});
  EXPECT_EQ(value(make("@Number scaled 0.25"), 2000), 0.5);
  make("0.3\nset Coefficients/number scaled/Factor = 3");
  EXPECT_THAT(messages_.warnings(), ElementsAre(HasSubstr("Factor has no effect")));
}

TEST_F(Formula, CanBeReplacedByTheCallersSource) {
  struct Ramp : CoefficientSource {
    void evaluate(const std::vector<Place>& places, double year, std::vector<double>& values) const override {
      values.assign(places.size(), year - 2000);
    }
    std::vector<double> jump_years(double, double) const override { return {2001}; }
  };
  Coefficients coefficients = make("year < 2003");
  coefficients.replace("treated fraction", std::make_shared<Ramp>());
  EXPECT_EQ(value(coefficients, 2000.5), 0.5);
  EXPECT_THAT(coefficients.jump_years(), ElementsAre(2001));
  EXPECT_THAT([&] { value(coefficients, 2001.5); }, refused_with("in year 2001.5"));
}

TEST_F(Table, GivesEachRegionItsValue) {
  use_map();
  folder_.write("f.csv",
                "code;ADM1;f;same\n1;EAST;30%;0,5\n2;Thies;0,2;0,5\n3;West;0,1;0,5\n4;Elsewhere;7;\n");
  const Coefficients coefficients = make("f.csv:f");
  EXPECT_EQ(value(coefficients, 2000, {-16.5, 14.5}), 0.1);
  EXPECT_EQ(value(coefficients, 2000, {-15.5, 14.5}), 0.2);
  EXPECT_EQ(value(coefficients, 2000, {-14.5, 14.5}), 0.3);
  EXPECT_THAT(messages_.notes(), Contains(HasSubstr("'Elsewhere'")));
  EXPECT_EQ(kind("f.csv:f"), "space");
  EXPECT_EQ(kind("f.csv:same"), "");
}

TEST_F(Table, HoldsAValueUntilTheNextYear) {
  use_map();
  folder_.write(
      "f.csv",
      "region,year,f\nWest,2003,0\nWest,1990,0.5\nWest,2004,0\nThiès,2000,0.5\nEast,2000,0.5\nEast,2020,1\n");
  const Coefficients coefficients = make("f.csv:f");
  EXPECT_THAT(coefficients.jump_years(), ElementsAre(2003));
  EXPECT_EQ(value(coefficients, just_before(2003), {-16.5, 14.5}), 0.5);
  EXPECT_EQ(value(coefficients, 2003, {-16.5, 14.5}), 0);
  EXPECT_EQ(kind("f.csv:f"), "space and time");
  end_ = 2002;
  EXPECT_EQ(kind("f.csv:f"), "");
}

TEST_F(Table, WarnsOfOneMisspeltRow) {
  use_map();
  folder_.write("f.csv",
                "region,year,f\nWest,2000,1\nThiès,2000,1\nEast,2000,1\nEaster,2000,1\nTheis,2003,0\n");
  make("f.csv:f");
  EXPECT_THAT(messages_.warnings(), ElementsAre(HasSubstr("f.csv:6: the domain has no region 'Theis'")));
}

TEST_F(Table, RepeatsMonthsEveryYear) {
  folder_.write("f.csv", "Month,f\nFeb,0.2\n11,0.7\n");
  const Coefficients coefficients = make("f.csv:f");
  EXPECT_EQ(kind("f.csv:f"), "yearly");
  EXPECT_EQ(value(coefficients, 2004.01), 0.7);
  const auto& jumps = coefficients.jump_years();
  ASSERT_EQ(jumps.size(), 20U);
  for (std::size_t n = 0; n < jumps.size(); ++n) {
    EXPECT_NEAR(std::fmod(jumps[n], 1), n % 2 == 0 ? 1. / 12 : 10. / 12, 1e-12);
    EXPECT_EQ(value(coefficients, jumps[n]), n % 2 == 0 ? 0.2 : 0.7);
    EXPECT_EQ(value(coefficients, just_before(jumps[n])), n % 2 == 0 ? 0.7 : 0.2);
  }
}

TEST_F(Table, WarnsOfMonthsThatSeemToBeMissing) {
  folder_.write("quarters.csv", "month,f\n1,0.2\n4,0.7\n7,NA\n10,0.1\n");
  EXPECT_EQ(value(make("quarters.csv:f, fill=0"), 2003.4), 0.7);
  folder_.write("ramp.csv", "year,month,f\n2005,1,0.1\n2005,2,0.2\n2005,3,0.3\n");
  EXPECT_EQ(value(make("ramp.csv:f, fill=0"), 2008), 0.3);
  EXPECT_THAT(messages_.warnings(), testing::IsEmpty());

  folder_.write("season.csv", "month,f\n7,0.2\n8,0.7\n");
  make("season.csv:f, fill=0");
  std::string series = "year,month,f\n";
  for (int month = 1; month <= 12; ++month) series += "2000," + std::to_string(month) + ",0.5\n";
  folder_.write("series.csv", series);
  make("series.csv:f");
  EXPECT_THAT(messages_.warnings(),
              ElementsAre(HasSubstr("no row 'in month 9'"), HasSubstr("no row 'from year 2001'")));
}

TEST_F(Table, WarnsOfRegionsAndTimesThatItDoesNotUse) {
  use_map();
  folder_.write("f.csv", "zone,year,f\nSN-W,2000,0.7\nSN-E,2004,0.2\n");
  make("f.csv:f");
  folder_.write("g.csv", "name,f,since,source\nWest,0.1,2003,a\nThiès,0.2,2003,b\nEast,0.3,2004,c\n");
  make("g.csv:f");
  folder_.write("h.csv", "year,drug,f\n2000,CQ,0.7\n2004,SP,0.2\n");
  make("h.csv:f");
  EXPECT_THAT(messages_.warnings(),
              ElementsAre(HasSubstr("'zone' has no effect"), HasSubstr("'since' has no effect")));
}

TEST_F(Table, TakesAPerCentSignForAUnitButNotInAQuantile) {
  folder_.write("f.csv", "year,50%,upper 95% CI,treated (%),cover 0-100%\n2000,0.5,0.6,0.7,30\n");
  EXPECT_DOUBLE_EQ(value(make("f.csv:cover 0-100%"), 2000), 0.3);
  EXPECT_EQ(value(make("f.csv:50%"), 2000), 0.5);
  EXPECT_EQ(value(make("f.csv:upper 95% CI"), 2000), 0.6);
  EXPECT_DOUBLE_EQ(value(make("f.csv:treated"), 2000), 0.007);
}

TEST_F(Table, CombinesYearsAndMonths) {
  folder_.write("f.csv", "year,month,f\n2000,1,0.1\n2000,7,0.2\n2001,1,0.1\n2001,juillet,0.2\n2002,1,0.1\n");
  EXPECT_THAT(make("f.csv:f").jump_years(), ElementsAre(2000.5, 2001, 2001.5, 2002));
  EXPECT_EQ(kind("f.csv:f"), "time");
  end_ = 2002;
  EXPECT_EQ(kind("f.csv:f"), "yearly");
}

TEST_F(Table, NeedsAFillForWhatIsMissing) {
  use_map();
  folder_.write("f.csv", "name,f\nWets,0.1\nWest,NA\nThiès,0.2\nEast,-9\n");
  EXPECT_THAT([&] { make("f.csv:f"); }, refused_with("f.csv:5: column 'f'"));
  EXPECT_THAT([&] { make("f.csv:f, nodata=-9"); },
              testing::ThrowsMessage<InputError>(AllOf(HasSubstr("no value for 'West', 'East'"),
                                                       HasSubstr("'Wets'"), HasSubstr("fill=nearest"))));
  EXPECT_EQ(value(make("f.csv:f, nodata=-9, fill=0,4"), 2000, {-14.5, 14.5}), 0.4);
  EXPECT_EQ(value(make("f.csv:f, nodata=-9, fill = nearest"), 2000, {-14.5, 14.5}), 0.2);
  EXPECT_THAT(messages_.warnings(), Contains(HasSubstr("may misspell")));

  folder_.write("late.csv", "year,f\n2002,0.1\n2004,\n2006,0.3\n");
  EXPECT_THAT([&] { make("late.csv:f"); }, refused_with("'from year 2000', 'from year 2004'"));
  EXPECT_THAT(make("late.csv:f, fill=0").jump_years(), ElementsAre(2002, 2004, 2006));
  EXPECT_THAT(make("late.csv:f, fill=nearest").jump_years(), ElementsAre(2006));
}

TEST_F(Table, NamesItsFault) {
  use_map();
  folder_.write("f.csv", "name,treated\nWest,0.1\nWEST,0.2\n");
  folder_.write("other.csv", "name,treated\nParis,0.1\n");
  folder_.write("months.csv", "month,treated\n0,0.1\n");
  for (const auto& fault : Cases{{"f.csv", "as in 'f.csv:treated'"},
                                 {"f.csv:traeted", "Did you mean 'treated'?"},
                                 {"g.csv:treated", "does not exist"},
                                 {"f.csv:treated", "f.csv:2 and f.csv:3"},
                                 {"f.csv:treated, fil=0", "Did you mean 'fill'?"},
                                 {"f.csv:treated, fill=2", "the fill 2 is out of range"},
                                 {"other.csv:treated, fill=0", "no value for any region"},
                                 {"months.csv:treated", "is no month"}})
    EXPECT_THAT([&] { make(fault.first); }, refused_with(fault.second)) << fault.first;
}

}  // namespace
}  // namespace plasmofront::test
