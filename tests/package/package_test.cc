// The installed package, used as a new user would.
#include <gmock/gmock.h>

#include "support/support.h"

namespace plasmofront::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::Not;

std::string succeed(const std::vector<std::string>& words) {
  const auto outcome = run_command(words);
  EXPECT_EQ(outcome.status, 0) << outcome.text;
  return outcome.text;
}

double number_after(const std::string& text, const std::string& label) {
  return std::stod(text.substr(text.find(label) + label.size()));
}

class Package : public testing::Test {
 protected:
  /// It is moved after it is installed, so that it cannot rely on any path.
  void SetUp() override {
    succeed({"cmake", "--install", program().parent_path(), "--prefix", folder / "first"});
    fs::rename(folder / "first", prefix);
  }

  const Folder folder;
  const fs::path prefix = folder / "prefix";
  const std::string installed = prefix / "bin/plasmofront";
};

TEST_F(Package, RunsSenegalWithoutTheSourceOrTheBuild) {
  succeed({installed, "new", "senegal", folder / "mine"});
  const bool has_catalyst = succeed({installed, "--version"}).find("Catalyst: yes") != std::string::npos;
  const auto log =
      succeed({"env", "LD_DEBUG=files", "PYTHONVERBOSE=1", installed, "run", folder / "mine/senegal.prm",
               "--output", folder / "out", "--set", "Output/Interval=25", "--set",
               has_catalyst ? "Catalyst/Scripts=map" : "Catalyst/Scripts="});
  EXPECT_EQ(log.find(source_directory().string() + "/"), std::string::npos);
  EXPECT_NEAR(csv_numbers(folder / "out/sites.csv", "arrival_year").front(), 1990.5, 0.2);
  EXPECT_TRUE(fs::exists(folder / "out/report.html"));
  if (has_catalyst) {
    EXPECT_EQ(std::distance(fs::directory_iterator(folder / "out/frames"), {}), 3);
  }
  EXPECT_THAT(succeed({installed, "study", "wave", "--quick", "--output", folder / "wave"}),
              HasSubstr("The results are in"));
}

TEST_F(Package, BuildsAndRunsTheExamples) {
  const fs::path build = folder / "examples";
  succeed({"cmake", "-S", prefix / "share/plasmofront/examples", "-B", build,
           "-DCMAKE_PREFIX_PATH=" + prefix.string(), "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror"});
  succeed({"cmake", "--build", build, "--parallel", "2"});

  EXPECT_NEAR(std::stod(succeed({build / "front_speed"})), 32.8244, 1e-4);
  EXPECT_THAT(succeed({"ldd", build / "front_speed"}), Not(HasSubstr("deal")));

  // By then resistance holds about half of the ring, at its equilibrium of I2 = 0.14.
  const double mean = number_after(succeed({build / "own_mesh"}), "year 5: mean I2 = ");
  EXPECT_THAT(mean, testing::AllOf(testing::Gt(0.3 * 0.14), testing::Lt(0.7 * 0.14)));
  EXPECT_NEAR(number_after(succeed({"mpirun", "--allow-run-as-root", "--oversubscribe", "-np", "2",
                                    build / "own_mesh"}),
                           "mean I2 = "),
              mean, 1e-6);

  succeed({installed, "run", build / "plugins.prm", "--output", folder / "out"});
  const auto speeds = csv_numbers(folder / "out/front.csv", "speed_km_per_year");
  EXPECT_LT(speeds.at(2), 14.3);
  EXPECT_NEAR(speeds.back(), 32.8, 1.5);
  const auto means = csv_numbers(folder / "out/mean_infected.csv", "mean_I2");
  ASSERT_EQ(means.size(), 9);
  EXPECT_GT(means.back(), means.front());
  EXPECT_THAT(succeed({installed, "parameters", build / "plugins.prm"}), HasSubstr("Highest share"));

  const auto unknown =
      run_command({installed, "check", build / "plugins.prm", "--set", "Refinement/Criterion=other"});
  EXPECT_EQ(unknown.status, 2);
  EXPECT_THAT(unknown.text, HasSubstr("share band"));
}

TEST(DebianPackage, HoldsTheProgramAndNamesWhatItNeeds) {
  const Folder folder;
  succeed({"cpack", "--config", program().parent_path() / "CPackConfig.cmake", "-B", folder.path()});
  fs::path package;
  for (const auto& entry : fs::directory_iterator(folder.path()))
    if (entry.path().extension() == ".deb") package = entry.path();
  EXPECT_THAT(succeed({"dpkg-deb", "--field", package, "Depends"}), HasSubstr("libdeal.ii"));
  succeed({"dpkg-deb", "--extract", package, folder / "root"});
  EXPECT_THAT(succeed({folder / "root/usr/bin/plasmofront", "new"}), HasSubstr("senegal"));
}

TEST(FetchContent, GivesTheTargets) {
  if (!fs::exists(source_directory() / ".git")) GTEST_SKIP() << "The source is not a git repository.";
  const Folder folder;
  const std::string source = source_directory();
  std::string commit = succeed({"git", "-C", source, "rev-parse", "HEAD"});
  commit.pop_back();
  folder.write("CMakeLists.txt", R"(cmake_minimum_required(VERSION 3.24)
project(user CXX C)
include(FetchContent)
FetchContent_Declare(plasmofront GIT_REPOSITORY "file://)" +
                                     source + "\" GIT_TAG " + commit + R"()
FetchContent_MakeAvailable(plasmofront)
add_executable(front_speed ${plasmofront_SOURCE_DIR}/examples/library/front_speed.cc)
target_link_libraries(front_speed plasmofront::model)
add_executable(own_mesh ${plasmofront_SOURCE_DIR}/examples/library/own_mesh.cc)
target_link_libraries(own_mesh plasmofront::plasmofront)
)");
  succeed({"cmake", "-S", folder.path(), "-B", folder / "build", "-G", "Ninja"});
  // Linking own_mesh would build the whole library again, so it is only compiled.
  succeed({"cmake", "--build", folder / "build", "--target", "front_speed",
           "CMakeFiles/own_mesh.dir/_deps/plasmofront-src/examples/library/own_mesh.cc.o"});
  EXPECT_NEAR(std::stod(succeed({folder / "build/front_speed"})), 32.8244, 1e-4);
}

}  // namespace
}  // namespace plasmofront::test
