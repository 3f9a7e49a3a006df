// Runs all tests of the program, or those of the source file that TEST_SOURCE_FILE names.
#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <string>

namespace {

std::string filter_for(const std::filesystem::path& source) {
  std::string filter;
  const auto& tests = *testing::UnitTest::GetInstance();
  for (int s = 0; s < tests.total_test_suite_count(); ++s) {
    const auto& suite = *tests.GetTestSuite(s);
    for (int t = 0; t < suite.total_test_count(); ++t) {
      const auto& test = *suite.GetTestInfo(t);
      if (std::filesystem::path(test.file()).filename() == source.filename())
        filter += std::string(suite.name()) + "." + test.name() + ":";
    }
  }
  return filter;
}

}  // namespace

int main(int argc, char** argv) {
  testing::InitGoogleMock(&argc, argv);
  if (const char* source = std::getenv("TEST_SOURCE_FILE")) GTEST_FLAG_SET(filter, filter_for(source));
  const int status = RUN_ALL_TESTS();
  return testing::UnitTest::GetInstance()->test_to_run_count() == 0 ? 1 : status;
}
