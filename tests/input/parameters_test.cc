// Parameter files, and the plugins that they name.
#include <gmock/gmock.h>

#include "input/registry.h"
#include "support/support.h"

namespace plasmofront {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

auto refused_with(const std::string& text) { return ThrowsMessage<InputError>(HasSubstr(text)); }

class Doubling final : public CoefficientSource {
 public:
  explicit Doubling(const Settings& settings) : value_(2 * settings.number("Half")) {}
  void evaluate(const std::vector<Place>& places, double, std::vector<double>& values) const override {
    values.assign(places.size(), value_);
  }

 private:
  double value_;
};

const Register<CoefficientSource, Doubling> doubling("test doubling", "", {{"Half", "1", "", ""}});

class ParameterFile : public testing::Test {
 protected:
  Parameters read(const std::string& text, const std::vector<std::string>& overrides = {}) {
    Problems problems;
    const auto assignments =
        read_assignments(folder_.write("in, here/run.prm", text), overrides, problems, messages_);
    return declared(assignments, problems);
  }

  static Parameters declared(const std::vector<Assignment>& assignments, Problems& problems) {
    Parameters parameters;
    load_plugin_libraries(assignments, problems);
    parameters.declare("Model", {{"Treated fraction", "0.3", "", "Who | is treated"},
                                 {"Strain/Death rate", "0.1", "1/day", ""}});
    parameters.declare("Output",
                       {{"Sites", "", "", ""}, {"Scripts", "", "", ""}, {"Write fields", "true", "", ""}});
    declare_plugin_parameters(parameters);
    parameters.assign(assignments, problems);
    problems.throw_if_any();
    return parameters;
  }

  test::Folder folder_;
  Messages messages_;
};

TEST_F(ParameterFile, IsReadInAnyCaseWithCommentsContinuationsAndIncludes) {
  folder_.write("in, here/more.prm", "set Write fields = No\n");
  const Parameters parameters = read(
      "\xEF\xBB\xBF# title\r\nSUBSECTION model\r\n\tset  treated   Fraction=45 \\\r\n  % # why\r\n"
      "subsection Strain\r\nset Death rate = 0,25\r\nend\r\nEnd\r\nsubsection Output\ninclude more.prm\n"
      "set Scripts = a\\#b, \"c, d\"\nend");
  EXPECT_EQ(parameters.number("Model/Treated fraction"), 0.45);
  EXPECT_EQ(parameters.number("Model/Strain/Death rate"), 0.25);
  EXPECT_EQ(parameters.origin("Model/Strain/Death rate"), "run.prm:6: Model/Strain/Death rate");
  EXPECT_FALSE(parameters.flag("Output/Write fields"));
  EXPECT_THAT(parameters.list("Output/Scripts"), ElementsAre("a#b", "c, d"));
}

TEST_F(ParameterFile, YieldsToTheCommandLineAndWarnsOfAValueSetTwice) {
  const Parameters parameters =
      read("subsection Model\nset Treated fraction = 0.1\nset Treated fraction = 0.2\nend\n",
           {"model / Treated fraction=year<=3"});
  EXPECT_EQ(parameters.text("Model/Treated fraction"), "year<=3");
  EXPECT_THAT(messages_.warnings(), ElementsAre(HasSubstr("run.prm:2 has no effect")));
}

TEST_F(ParameterFile, ReportsAllFaultsWithTheirLines) {
  EXPECT_THAT(
      [&] {
        read(
            "subsection Model\nset Treated fracton = 1\nSites = 2\nset Sites = a\nend\nend\nsubsection "
            "Output\n",
            {"x"});
      },
      ThrowsMessage<InputError>(AllOf(
          HasSubstr(
              "run.prm:2: there is no parameter 'Model/Treated fracton'. Did you mean 'Treated fraction'?"),
          HasSubstr("run.prm:3: cannot read"), HasSubstr("Did you mean 'Output/Sites'?"),
          HasSubstr("run.prm:6: this 'end'"), HasSubstr("run.prm:7: subsection 'Output' has no 'end'"),
          HasSubstr("--set: cannot read 'x'"))));
  EXPECT_THAT([&] { read("include run.prm\ninclude run.prm\n"); }, refused_with("include itself"));
  EXPECT_THAT([&] { read("set Format version = 2\n"); }, refused_with("newer release"));
}

TEST_F(ParameterFile, NamesAValueOfTheWrongKind) {
  const std::string path = "Model/Treated fraction";
  const Parameters parameters = read("", {path + "=1.5"});
  EXPECT_THAT(
      [&] {
        parameters.number(path, {0, 1});
      },
      refused_with("--set: " + path + ": 1.5 is out of range"));
  EXPECT_THAT([&] { parameters.integer(path); }, refused_with("whole number"));
  EXPECT_THAT([&] { parameters.flag(path); }, refused_with("neither"));
  EXPECT_THAT([&] { parameters.choice(path, {"a", "b"}); }, refused_with("'a', 'b'"));
  EXPECT_THAT(parameters.reference(), HasSubstr("| Treated fraction | `0.3` |  | Who \\| is treated |"));
}

TEST_F(ParameterFile, IsSavedSoThatItReadsTheSameFromAnyFolder) {
  const auto sites = std::filesystem::canonical(folder_.write("in, here/towns #1.csv", ""));
  const auto script = std::filesystem::canonical(folder_.write("in, here/map.py", ""));
  const Parameters first =
      read("subsection Output\nset Sites = towns \\#1.csv\nset Scripts = map, map.py\nend\n");
  ASSERT_EQ(first.file("Output/Sites"), sites);
  EXPECT_THAT(first.to_prm(), AllOf(HasSubstr("set Format version = 1"), HasSubstr("0.3")));

  Problems problems;
  const Parameters second =
      declared(parse_assignments(first.to_prm(), "saved", "/", problems, messages_), problems);
  EXPECT_EQ(second.file("Output/Sites"), sites);
  EXPECT_THAT(second.list("Output/Scripts"), ElementsAre("map", script));
  EXPECT_FALSE(second.was_set("Model/Treated fraction"));
  EXPECT_EQ(second.to_prm(), first.to_prm());
}

TEST_F(ParameterFile, KeepsAQuotedPathWhole) {
  const Parameters parameters =
      read("", {"Output/Scripts=\"a, b/c.py\"", "Model/Treated fraction=\"min(1, x/2)\""});
  EXPECT_THAT(parameters.list("Output/Scripts"), ElementsAre("a, b/c.py"));
  EXPECT_EQ(parameters.text("Model/Treated fraction"), "min(1, x/2)");
}

TEST_F(ParameterFile, TakesAnEditedDefaultAsSet) {
  EXPECT_TRUE(read(std::string("set Model/Treated fraction = 0.4 ") + default_mark)
                  .was_set("Model/Treated fraction"));
}

TEST_F(ParameterFile, GivesAPluginItsOwnParameters) {
  const Parameters parameters = read("", {"Coefficients/test doubling/Half=4"});
  Surroundings around;
  around.parameters = &parameters;
  std::vector<double> values;
  make_plugin<CoefficientSource>("Test Doubling", "here", around)->evaluate({Place{}}, 0, values);
  EXPECT_THAT(values, ElementsAre(8));
  EXPECT_THAT(
      [&] { make_plugin<CoefficientSource>("tabel", "here", around); },
      ThrowsMessage<InputError>(AllOf(HasSubstr("Did you mean 'table'?"), HasSubstr("'formula', 'number'"))));
}

TEST_F(ParameterFile, RefusesLibrariesThatAreMissingOrBuiltOtherwise) {
  const std::string other_type = std::string(PLASMOFRONT_BUILD_TYPE) == "Debug" ? "Release" : "Debug";
  const auto stamped = [](const std::string& stamp) { return "\177ELF<plasmofront-build>" + stamp + '\0'; };
  for (const auto& library : std::vector<std::pair<std::string, std::string>>{
           {"text", "is not a plugin library"},
           {stamped("0.0.1 " PLASMOFRONT_BUILD_TYPE), "was built for plasmofront '0.0.1"},
           {stamped(PLASMOFRONT_VERSION " " + other_type), other_type + "', but this is"},
           {stamped(PLASMOFRONT_VERSION " " PLASMOFRONT_BUILD_TYPE), "cannot be loaded"}}) {
    folder_.write("in, here/libmine.so", library.first);
    EXPECT_THAT([&] { read("set Plugins/Libraries = libmine.so"); }, refused_with(library.second));
  }
  EXPECT_THAT([&] { read("set Plugins/Libraries = libmien.so"); },
              ThrowsMessage<InputError>(
                  AllOf(HasSubstr("Did you mean 'libmine.so'?"), HasSubstr("'test doubling'"))));
}

TEST(Plugins, KeepTheFirstOfTwoWithOneName) {
  const std::size_t count = plugins<CoefficientSource>().size();
  const Register<CoefficientSource, Doubling> again("Table", "");
  EXPECT_EQ(plugins<CoefficientSource>().size(), count);
  EXPECT_THAT(take_name_clashes(), ElementsAre("Table"));
}

}  // namespace
}  // namespace plasmofront
