#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <random>
#include <set>
#include <thread>

#include "output/fields/catalyst_settings.h"
#include "scenarios.h"

namespace plasmofront::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;

std::vector<fs::path> checkpoints_of(const fs::path& output) {
  std::set<fs::path> found;
  std::error_code none;
  for (const auto& entry : fs::directory_iterator(output / "checkpoints", none))
    if (entry.path().filename().string()[0] == '0') found.insert(entry.path());
  return {found.begin(), found.end()};
}

/// Starts the program, sends the signal once `is_due` holds, and returns the status of waitpid().
int signal_when(const Words& arguments, int signal, const std::function<bool()>& is_due) {
  auto words = plasmofront_command(arguments);
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (auto& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  posix_spawn_file_actions_t quiet;
  posix_spawn_file_actions_init(&quiet);
  for (const int stream : {1, 2}) posix_spawn_file_actions_addopen(&quiet, stream, "/dev/null", O_WRONLY, 0);
  pid_t process = 0;
  EXPECT_EQ(posix_spawn(&process, pointers[0], &quiet, nullptr, pointers.data(), environ), 0);
  posix_spawn_file_actions_destroy(&quiet);
  int status = 0;
  while (!is_due()) {
    if (waitpid(process, &status, WNOHANG) != 0) return status;
    std::this_thread::sleep_for(std::chrono::microseconds(50));
  }
  // As `timeout` does, which signals the process and then its group.
  kill(process, signal);
  std::this_thread::sleep_for(std::chrono::microseconds(200));
  kill(process, signal);
  waitpid(process, &status, 0);
  return status;
}

int newest_number(const fs::path& output) {
  const auto found = checkpoints_of(output);
  return found.empty() ? 0 : std::stoi(found.back().filename());
}

std::set<std::string> names_in(const fs::path& folder) {
  std::set<std::string> names;
  for (const auto& entry : fs::directory_iterator(folder)) names.insert(entry.path().filename());
  return names;
}

/// The years in solution.pvd.
std::vector<double> listed_times(const fs::path& output) {
  const std::string text = read_file(output / "solution.pvd");
  const std::string key = "timestep=\"";
  std::vector<double> years;
  for (auto at = text.find(key); at != std::string::npos; at = text.find(key, at + 1))
    years.push_back(std::stod(text.substr(at + key.size())));
  return years;
}

std::string refusal_of(const Words& words) {
  const auto outcome = run_plasmofront(words);
  EXPECT_EQ(outcome.status, 2) << outcome.text;
  return outcome.text;
}

TEST(Resume, AfterSigkillAtTwentyRandomMoments) {
  const Folder folder;
  const Words words =
      rectangle_run(folder) + Words{"--set", "Checkpoint/Interval=0.3", "--set", "Output/Interval=0.5",
                                    "--set", "Output/Write fields=true"};
  run_into(folder / "unbroken", words);
  std::mt19937 random(11);
  int killed_in_a_write = 0;
  for (int trial = 0; trial < 20; ++trial) {
    const auto output = folder / std::to_string(trial);
    const int number = trial == 0 ? 0 : static_cast<int>(random() % 14);
    const auto delay = std::chrono::microseconds(random() % 20000);
    const int status = signal_when(words + Words{"--output", output}, SIGKILL, [&] {
      if (!fs::exists(output) || newest_number(output) < number) return false;
      if (trial % 2 == 1) return fs::exists(output / "checkpoints/unfinished");
      std::this_thread::sleep_for(delay);
      return true;
    });
    EXPECT_TRUE(WIFSIGNALED(status));
    killed_in_a_write += fs::exists(output / "checkpoints/unfinished") ? 1 : 0;
    run_into(output, words + Words{"--resume"}, trial % 7 == 3 ? 2 : 1);
    expect_same_results(folder / "unbroken", output);
    EXPECT_EQ(listed_times(output), listed_times(folder / "unbroken"));
    if (trial % 7 != 3) {
      EXPECT_EQ(names_in(output / "solution"), names_in(folder / "unbroken/solution"));
    }
  }
  EXPECT_GT(killed_in_a_write, 0);
}

TEST(Resume, AfterSigkillDrawsEachFrameOnce) {
  if (!catalyst_is_available()) GTEST_SKIP() << "The Catalyst module was not built.";
  const Folder folder;
  const Words words =
      rectangle_run(folder) + Words{"--set", "Checkpoint/Interval=2",     "--set", "Catalyst/Scripts=map",
                                    "--set", "Catalyst/Picture width=400"};
  run_into(folder / "unbroken", words);
  const auto output = folder / "killed";
  EXPECT_TRUE(WIFSIGNALED(signal_when(words + Words{"--output", output}, SIGKILL,
                                      [&] { return fs::exists(output / "frames/map_0003.png"); })));
  run_into(output, words + Words{"--resume"});
  const auto frames = names_in(folder / "unbroken/frames");
  ASSERT_EQ(frames.size(), 7);
  ASSERT_EQ(names_in(output / "frames"), frames);
  for (const auto& frame : frames)
    EXPECT_TRUE(read_file(output / "frames" / frame) == read_file(folder / "unbroken/frames" / frame))
        << frame;
}

TEST(Resume, AfterSigintAndSigtermIn1D) {
  const Folder folder;
  const Words words = interval_run(folder) + Words{"--set", "Discretization/Time step=0.02",
                                                   "--set", "Model/Mosquitoes per human=10+5*sin(2*pi*year)",
                                                   "--set", "Model/Extinction threshold=1e-12"};
  run_into(folder / "unbroken", words);
  for (const int signal : {SIGINT, SIGTERM}) {
    const auto output = folder / std::to_string(signal);
    const int status = signal_when(words + Words{"--output", output}, signal, [&] {
      return fs::exists(output / "report.html") || fs::exists(output / "front.csv");
    });
    EXPECT_TRUE(WIFEXITED(status) && WEXITSTATUS(status) == 1);
    EXPECT_EQ(checkpoints_of(output).size(), 1);
    EXPECT_THAT(run_into(output, words + Words{"--resume"}, 2), HasSubstr("Going on from"));
    expect_same_results(folder / "unbroken", output);
  }
}

TEST(Resume, ExtendsARunOnOtherNumbersOfRanks) {
  const Folder folder;
  const Words words = rectangle_run(folder);
  run_into(folder / "unbroken", words);
  run_into(folder / "out", words + Words{"--set", "Time/End year=2"}, 3);
  run_into(folder / "out", words + Words{"--resume", "--set", "Time/End year=4"}, 2);
  run_into(folder / "out", words + Words{"--resume"});
  run_into(folder / "out", words + Words{"--resume"});
  expect_same_results(folder / "unbroken", folder / "out");
}

TEST(Resume, ExtendsAShortRunToALongOneExactly) {
  const Folder folder;
  const Words words = interval_run(folder) +
                      Words{"--set", "Geometry/Upper corner=6000", "--set", "Output/Write fields=false"};
  run_into(folder / "unbroken", words + Words{"--set", "Time/End year=120"});
  run_into(folder / "out", words + Words{"--set", "Time/End year=20"});
  run_into(folder / "out", words + Words{"--set", "Time/End year=120", "--resume"});
  expect_same_results(folder / "unbroken", folder / "out");
}

TEST(Resume, DropsAFormerEndBetweenOutputTimes) {
  const Folder folder;
  const Words words = interval_run(folder) + Words{"--set", "Time/End year=4"};
  run_into(folder / "out", words + Words{"--set", "Time/End year=2.5"});
  run_into(folder / "out", words + Words{"--resume"});
  for (const auto& years : {listed_times(folder / "out"), csv_numbers(folder / "out/front.csv", "year"),
                            csv_numbers(folder / "out/mesh_log.csv", "year")})
    EXPECT_THAT(years, ElementsAre(0, 1, 2, 3, 4));
}

TEST(Resume, KeepsWhatAnOutputWroteBeforeItWasSwitchedOff) {
  const Folder folder;
  const Words words{"run",
                    source_directory() / "tests/files/checkpoint-version-1/map.prm",
                    "--resume",
                    "--set",
                    "Output/Write fields=true",
                    "--set",
                    "Output/Interval=1"};
  run_into(folder / "out", words + Words{"--set", "Time/End year=1"});
  EXPECT_TRUE(fs::exists(folder / "out/isochrones.geojson"));
  run_into(folder / "out", words + Words{"--set", "Time/End year=2", "--set", "Output/Write fields=false"});
  EXPECT_FALSE(fs::exists(folder / "out/isochrones.geojson"));
  run_into(folder / "out", words + Words{"--set", "Time/End year=3"});
  EXPECT_THAT(listed_times(folder / "out"), ElementsAre(0, 1, 3));
}

TEST(Resume, HarmsNeitherACheckpointNorFinishedResults) {
  const Folder folder;
  const Words words = interval_run(folder) + Words{"--resume"};
  run_into(folder / "out", words);
  EXPECT_THAT(refusal_of(words + Words{"--output", checkpoints_of(folder / "out").back()}),
              HasSubstr("--branch-from"));
  fs::remove_all(folder / "out/checkpoints");
  EXPECT_THAT(refusal_of(words + Words{"--output", folder / "out", "--set", "Time/End year=1"}),
              HasSubstr("--overwrite"));
  EXPECT_EQ(csv_numbers(folder / "out/front.csv", "year").size(), 7);
}

TEST(Resume, RefusesAnIntroductionOnAnIslandThatTheMeshLacks) {
  const Folder folder;
  const auto map = folder.write("map.geojson", R"({"type":"MultiPolygon","coordinates":[
      [[[10,5],[11.5,5],[11.5,6.5],[10,6.5],[10,5]]], [[[12,5.5],[12.06,5.5],[12.06,5.56],[12,5.56],[12,5.5]]]]})");
  const Words words{"run", folder.write("map.prm", "set Geometry/Type = map\n"), "--set",
                    "Geometry/File=" + map.string(), "--resume"};
  EXPECT_THAT(run_into(folder / "out", words + Words{"--set", "Initial state/Introductions=10.2, 5.2, 0",
                                                     "--set", "Time/End year=1"}),
              HasSubstr("leaves out 1 island"));
  EXPECT_THAT(refusal_of(words + Words{"--output", folder / "out", "--set",
                                       "Initial state/Introductions=10.2, 5.2, 0; 12.03, 5.53, 3"}),
              HasSubstr("in the year 3 lies on an island"));
}

TEST(Resume, NoticesOneEditedPixel) {
  const Folder folder;
  const auto write_raster = [&](int odd_pixel) {
    std::string text = "ncols 300\nnrows 150\nxllcorner 0\nyllcorner 0\ncellsize 2\n";
    for (int pixel = 0; pixel < 300 * 150; ++pixel)
      text += pixel == 0 || pixel == odd_pixel ? "0.59 " : "0.6 ";
    return "Model/Treated fraction=" + folder.write("f.asc", text).string();
  };
  const Words words = rectangle_run(folder) + Words{"--resume", "--set", "Time/End year=0.1", "--set"};
  run_into(folder / "out", words + Words{write_raster(0)});
  EXPECT_THAT(refusal_of(words + Words{write_raster(12345), "--output", folder / "out"}),
              HasSubstr("Model has changed"));
}

TEST(Resume, FallsBackFromADamagedCheckpoint) {
  const Folder folder;
  const Words words = interval_run(folder) + Words{"--set", "Checkpoint/Interval=2"};
  run_into(folder / "unbroken", words);
  for (const std::string name : {"cells-0.bin", "state.json", "manifest.txt"}) {
    const auto output = folder / ("damaged-" + name);
    fs::copy(folder / "unbroken", output, fs::copy_options::recursive);
    ASSERT_EQ(checkpoints_of(output).size(), 2);
    const auto file = checkpoints_of(output).back() / name;
    if (name == "state.json")
      fs::resize_file(file, fs::file_size(file) / 2);
    else
      std::fstream(file, std::ios::in | std::ios::out | std::ios::binary).seekp(23) << '9';
    EXPECT_THAT(run_into(output, words + Words{"--resume"}),
                testing::ContainsRegex(name + " is cut short or altered.*year-4"));
    expect_same_results(folder / "unbroken", output);
  }
  for (const auto& checkpoint : checkpoints_of(folder / "unbroken")) fs::remove(checkpoint / "vertices.bin");
  const auto outcome = run_plasmofront(words + Words{"--resume", "--output", folder / "unbroken"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.text, HasSubstr("No sound checkpoint"));
}

TEST(Resume, RefusesAnotherGeometryStartOrPast) {
  const Folder folder;
  run_into(folder / "out", interval_run(folder));
  for (const auto& [change, cause] : std::map<std::string, std::string>{
           {"Geometry/Upper corner=900", "geometry"},
           {"Initial state/Step position=0", "initial state"},
           {"Model/Treated fraction=0.2", "--branch-from"},
           {"Model/Treated fraction=year > 2.001 && year < 2.007 ? 1 : 0.6", "--branch-from"},
           {"Time/End year=3", "End year"},
           {"Discretization/Degree=2", "degree 4"}}) {
    const auto outcome = run_plasmofront(interval_run(folder) +
                                         Words{"--resume", "--output", folder / "out", "--set", change});
    EXPECT_EQ(outcome.status, 2) << change;
    EXPECT_THAT(outcome.text, HasSubstr(cause));
  }
}

TEST(Branch, WithdrawingTheDrugGivesTheRunThatPlannedIt) {
  const Folder folder;
  const Words words = interval_run(folder);
  const Words later{"--set", "Time/End year=14"};
  run_into(folder / "trunk", words + Words{"--set", "Checkpoint/Interval=4"});
  const auto trunk = read_file(folder / "trunk/front.csv");
  run_into(folder / "planned", words + later + Words{"--set", "Model/Treated fraction=year < 4 ? 0.6 : 0"});
  run_into(folder / "branch", words + later +
                                  Words{"--set", "Model/Treated fraction=0", "--branch-from",
                                        checkpoints_of(folder / "trunk").front()});
  const auto planned = csv_numbers(folder / "planned/front.csv", "front_km");
  EXPECT_LT(planned.back(), planned[4] - 150);
  EXPECT_THAT(csv_numbers(folder / "branch/front.csv", "front_km"),
              testing::Pointwise(testing::DoubleNear(1), planned));
  EXPECT_EQ(read_file(folder / "trunk/front.csv"), trunk);
}

TEST(Branch, ResistanceThatWasDyingOutReturnsWithTheDrug) {
  const Folder folder;
  const Words words = interval_run(folder) + Words{"--set", "Initial state/Introductions=-450, 0"};
  folder.write("policy.csv", "year,treated\n0,0\n");
  run_into(folder / "trunk",
           words + Words{"--set", "Model/Treated fraction=" + (folder / "policy.csv:treated").string(),
                         "--set", "Time/End year=20"});
  const Words later = words + Words{"--set", "Time/End year=26"};
  const Words branch = later + Words{"--set", "Model/Treated fraction=1", "--branch-from", folder / "trunk"};
  run_into(folder / "planned", later + Words{"--set", "Model/Treated fraction=year < 20 ? 0 : 1"});
  run_into(folder / "branch", branch);
  EXPECT_THAT(csv_numbers(folder / "branch/sites.csv", "arrival_year"),
              testing::Pointwise(testing::DoubleNear(0.05),
                                 csv_numbers(folder / "planned/sites.csv", "arrival_year")));

  folder.write("policy.csv", "year,treated\n0,1\n");
  EXPECT_THAT(run_plasmofront(branch + Words{"--output", folder / "edited"}).text,
              HasSubstr("has been edited"));
}

TEST(Branch, AFlatTailDrivesTheFrontAfterTheMosquitoesSlowDown) {
  const Folder folder;
  const Words words =
      interval_run(folder) + Words{"--set", "Time/End year=30", "--set", "Output/Write fields=false"};
  const Words planned = words + Words{"--set", "Model/Mosquito diffusion=year < 10 ? 1 : 0.25"};
  // More treatment after the year 30 makes this run carry the whole tail.
  run_into(folder / "whole", planned + Words{"--set", "Model/Treated fraction=year < 30.5 ? 0.6 : 1", "--set",
                                             "Time/End year=31"});
  run_into(folder / "planned", planned);
  run_into(folder / "trunk", words + Words{"--set", "Time/End year=10"});
  run_into(folder / "branch",
           words + Words{"--set", "Model/Mosquito diffusion=0.25", "--branch-from", folder / "trunk"});
  const double expected = csv_numbers(folder / "whole/front.csv", "front_km").at(30);
  for (const char* run : {"planned", "branch"})
    EXPECT_NEAR(csv_numbers(folder / run / "front.csv", "front_km").at(30), expected,
                0.005 * (expected + 500))
        << run;
}

TEST(Branch, SaysWhatItIsAndResumesAsItRan) {
  const Folder folder;
  const Words words = interval_run(folder) + Words{"--set", "Model/Extinction threshold=1e-40", "--set",
                                                   "Geometry/Upper corner=3000"};
  run_into(folder / "trunk", words + Words{"--set", "Model/Treated fraction=0.25"});
  const Words branch = words + Words{"--set", "Model/Treated fraction=1", "--set", "Time/End year=30",
                                     "--set", "Checkpoint/Interval=10",   "--set", "Checkpoint/Keep=9"};
  run_into(folder / "unbroken", branch + Words{"--branch-from", folder / "trunk"});
  fs::copy(folder / "unbroken", folder / "out", fs::copy_options::recursive);
  while (checkpoints_of(folder / "out").size() > 2) fs::remove_all(checkpoints_of(folder / "out").back());
  run_into(folder / "out", branch + Words{"--resume"});
  expect_same_results(folder / "unbroken", folder / "out");
  for (const char* file : {"summary.json", "parameters.prm", "report.html"})
    EXPECT_THAT(read_file(folder / "out" / file), HasSubstr("coefficients hold from the year 6 on")) << file;
  EXPECT_THAT(csv_numbers(folder / "out/sites.csv", "predicted_arrival_year"),
              testing::Each(testing::IsNan()));
}

TEST(Branch, FindsTheFilesOfAProjectThatWasMoved) {
  const Folder folder;
  folder.write("old/policy.csv", "year,treated\n0,0.6\n");
  run_into(folder / "old/trunk",
           {"run", folder.write("old/a.prm",
                                "set Model/Treated fraction = policy.csv:treated\nset Time/End year = 2\n")});
  fs::rename(folder / "old", folder / "new");
  const Words branch{"run",   folder / "new/a.prm", "--set",         "Model/Treated fraction=0",
                     "--set", "Time/End year=3",    "--branch-from", folder / "new/trunk"};
  EXPECT_THAT(run_into(folder / "new/branch", branch), HasSubstr("computed again"));
  fs::remove(folder / "new/policy.csv");
  EXPECT_THAT(refusal_of(branch + Words{"--output", folder / "new/other"}),
              HasSubstr("Put their input files back"));
}

TEST(StoredCheckpoints, OfFormatVersion1StillOpen) {
  const Folder folder;
  const fs::path stored = source_directory() / "tests/files/checkpoint-version-1";
  for (const std::string name : {"interval", "policy", "map"}) {
    const Words words{"run", stored / (name + ".prm"), "--set", "Time/End year=4"};
    fs::copy(stored / name, folder / name, fs::copy_options::recursive);
    EXPECT_THAT(run_into(folder / name, words + Words{"--resume"}), HasSubstr("in the year 2."));
    run_into(folder / (name + "-new"), words);
    const std::string column = name == "map" ? "invaded_km2" : "front_km";
    const auto expected = csv_numbers(folder / (name + "-new/front.csv"), column);
    EXPECT_THAT(csv_numbers(folder / name / "front.csv", column),
                testing::Pointwise(testing::DoubleNear(0.01 * expected.back()), expected));
  }
}

}  // namespace
}  // namespace plasmofront::test
