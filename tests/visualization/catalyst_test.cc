#include <fmt/core.h>
#include <gdal.h>
#include <gmock/gmock.h>

#include <cmath>

#include "output/fields/display.h"
#include "output/fields/programs.h"
#include "visualization/scenarios.h"

namespace plasmofront::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::UnorderedElementsAre;

/// The red, green and blue of a PNG file.
struct Picture {
  explicit Picture(const std::filesystem::path& file) {
    GDALAllRegister();
    GDALDatasetH data = GDALOpen(file.c_str(), GA_ReadOnly);
    if (data == nullptr) throw std::runtime_error("cannot read " + file.string());
    width = GDALGetRasterXSize(data);
    height = GDALGetRasterYSize(data);
    bytes.resize(3 * width * height);
    EXPECT_EQ(GDALDatasetRasterIO(data, GF_Read, 0, 0, width, height, bytes.data(), width, height, GDT_Byte,
                                  3, nullptr, 3, 3 * width, 1),
              CE_None);
    GDALClose(data);
  }

  /// The pixels between the title and the legend for which `counts(red, green, blue)` holds.
  template <class Predicate>
  double count(const Predicate& counts) const {
    double sum = 0;
    for (int pixel = width / 16 * width; pixel < (height - width / 12) * width; ++pixel)
      sum += counts(bytes[3 * pixel], bytes[3 * pixel + 1], bytes[3 * pixel + 2]);
    return sum;
  }

  int width = 0;
  int height = 0;
  std::vector<unsigned char> bytes;
};

std::filesystem::path numbered(const Folder& folder, const char* pattern, int number) {
  return folder / "out" / fmt::format(fmt::runtime(pattern), number);
}

/// A domain of 90 km by 90 km is 350 pixels wide in a frame of 500.
constexpr double km2_per_pixel = 8100.0 / (350 * 350);

class CatalystOnRanks : public testing::TestWithParam<int> {};

TEST_P(CatalystOnRanks, FramesAndFrontShowWhatFrontCsvSays) {
  SKIP_WITHOUT_PARAVIEW();
  const Folder folder;
  auto outcome = run_plasmofront(
      run_arguments(folder, quarter_circle, {"Catalyst/Scripts=map, arrival, mesh, front"}), GetParam());
  ASSERT_EQ(outcome.status, 0) << outcome.text;
  EXPECT_THAT(outcome.text, Not(HasSubstr("vtk")));
  EXPECT_EQ(file_names(folder / "out/frames").size(), 12U);
  const auto invaded = csv_numbers(folder / "out/front.csv", "invaded_km2");
  ASSERT_EQ(invaded.size(), 4U);

  outcome = run_command(pvpython("read_fronts.py", {numbered(folder, "front/front_{:04}.vtp", 2),
                                                    numbered(folder, "front/front_{:04}.vtp", 3)}));
  auto fronts = numbers_by_name(outcome.text);
  ASSERT_THAT(fronts["time"], ElementsAre(1, 1.5)) << outcome.text;
  EXPECT_THAT(fronts["cells"], ElementsAre(1, 1));

  double before = -1;
  for (int step = 0; step < 4; ++step) {
    // Half-way along the map's colour scale, blue has fallen to 108.
    const Picture map(numbered(folder, "frames/map_{:04}.png", step));
    const double shown =
        km2_per_pixel * map.count([](int red, int, int blue) { return red > 200 && blue < 108; });
    EXPECT_GE(shown, before);
    before = shown;
    if (step < 2) continue;
    // The front's line and the dashes hide a strip of about 1 km.
    const double radius = std::sqrt(4 * invaded[step] / M_PI);
    const double strip = M_PI / 2 * radius;
    EXPECT_NEAR(shown, invaded[step], strip);
    const Picture arrival(numbered(folder, "frames/arrival_{:04}.png", step));
    const auto grey = [](int red, int green, int blue) {
      return red == 0xec && green == 0xeb && blue == 0xe7;
    };
    EXPECT_NEAR(km2_per_pixel * arrival.count(grey), 8100 - invaded[step], strip + 180);
    EXPECT_NEAR(fronts["nearest"].at(step - 2), radius, 0.5);
    EXPECT_NEAR(fronts["farthest"].at(step - 2), radius, 0.5);
  }
  const Picture mesh(numbered(folder, "frames/mesh_{:04}.png", 2));
  EXPECT_GT(km2_per_pixel * mesh.count([](int red, int, int blue) { return blue > red + 100; }), 1000);
}

INSTANTIATE_TEST_SUITE_P(OneAndTwo, CatalystOnRanks, testing::Values(1, 2));

TEST(Catalyst, DrawsA1dRunUnderMpirunAndTheFramesBecomeFilms) {
  SKIP_WITHOUT_PARAVIEW();
  const Folder folder;
  auto outcome =
      run_plasmofront(run_arguments(folder, short_interval, {"Catalyst/Scripts=profile, map, front"}), 2);
  ASSERT_EQ(outcome.status, 0) << outcome.text;
  outcome = run_command(pvpython("read_fronts.py", {numbered(folder, "front/front_{:04}.vtp", 3)}));
  const double position = csv_numbers(folder / "out/front.csv", "front_km").at(3);
  EXPECT_THAT(numbers_by_name(outcome.text)["farthest"], ElementsAre(testing::DoubleNear(position, 0.1)));
  const auto shaded = [&](int step) {
    return Picture(numbered(folder, "frames/profile_{:04}.png", step))
        .count([](int red, int green, int blue) { return red == 0xfb && green == 0xe3 && blue == 0xc4; });
  };
  EXPECT_GT(shaded(3), 2 * shaded(0));
  EXPECT_GT(shaded(0), 0);

  if (find_program("ffmpeg").empty()) GTEST_SKIP() << "FFmpeg is not installed.";
  for (const std::string name : {"100%d: wave.gif", "wave.mp4"}) {
    const std::vector<std::string> movie{"movie",   folder / "out", "--pipeline",
                                         "profile", "--output",     folder / name};
    outcome = run_plasmofront(movie);
    ASSERT_EQ(outcome.status, 0) << outcome.text;
    outcome =
        run_command({"ffprobe", "-v", "error", "-count_frames", "-show_entries",
                     "stream=width,nb_read_frames", "-of", "csv=p=0", "file:" + (folder / name).string()});
    EXPECT_EQ(outcome.text, "500,4\n");
    outcome = run_plasmofront(movie);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.text, HasSubstr("--overwrite"));
  }
}

TEST(Catalyst, BrokenScriptsGiveTheirErrorsAndSpoilNothingElse) {
  SKIP_WITHOUT_PARAVIEW();
  const Folder folder;
  const std::string start =
      "from paraview import catalyst, servermanager, simple\n"
      "options = catalyst.Options()\n"
      "grid = simple.TrivialProducer(registrationName='grid')\n"
      "rank = servermanager.vtkProcessModule.GetProcessModule().GetPartitionId()\n"
      "def catalyst_execute(info):\n";
  const std::string scripts = fmt::format(
      "Catalyst/Scripts={}, {}, {}, front", folder.write("typo.py", "def broken(:\n").string(),
      folder.write("late.py", start + "    assert rank == 0 or info.time < 1, 'one rank only'\n").string(),
      folder.write("quits.py", start + "    raise SystemExit(0)\n").string());
  const auto outcome = run_plasmofront(run_arguments(folder, quarter_circle, {scripts}), 2);
  EXPECT_EQ(outcome.status, 1);
  for (const char* text : {"typo.py", "SyntaxError", "late.py\", line 6", "one rank only", "SystemExit"})
    EXPECT_THAT(outcome.text, HasSubstr(text));
  EXPECT_EQ(csv_numbers(folder / "out/front.csv", "year").size(), 4U);
  EXPECT_EQ(file_names(folder / "out/front").size(), 4U);
  EXPECT_TRUE(exists(folder / "out/summary.json"));
}

TEST(Catalyst, AScriptThatParaViewExportedRunsUnchangedAndViewSetsUpTheMap) {
  SKIP_WITHOUT_PARAVIEW();
  const RenderDisplay display;
  ASSERT_EQ(display.problem(), "");
  const Folder first;
  ASSERT_EQ(run_plasmofront(run_arguments(first, quarter_circle, {"Time/End year=1"})).status, 0);
  auto outcome =
      run_command(pvpython("export_script.py", {first / "out/solution.pvd", first / "exported.py"}));
  ASSERT_EQ(outcome.status, 0) << outcome.text;

  const Folder second;
  outcome = run_plasmofront(
      run_arguments(second, quarter_circle, {"Catalyst/Scripts=" + (first / "exported.py").string()}), 2);
  ASSERT_EQ(outcome.status, 0) << outcome.text;
  // The contour is empty at the start, and then has no folder of pieces.
  EXPECT_THAT(file_names(second / "out/datasets"),
              UnorderedElementsAre("share_00.png", "share_02.png", "contour_00.pvtp", "contour_02.pvtp",
                                   "contour_02"));
  EXPECT_NE(Picture(second / "out/datasets/share_00.png").bytes,
            Picture(second / "out/datasets/share_02.png").bytes);

  // In place of the GUI, which would never end, ParaView's Python runs the script that it is given.
  const auto stand_in = first.write(
      "bin/paraview", fmt::format("#!/bin/sh\nexec pvpython --no-mpi --disable-registry '{}' \"$2\" '{}'\n",
                                  (source_directory() / "tests/visualization/capture_view.py").string(),
                                  (first / "view.png").string()));
  permissions(stand_in, std::filesystem::perms::owner_all);
  outcome = run_command(
      {"env", "PATH=" + (first / "bin:").string() + std::getenv("PATH"), program(), "view", first / "out"});
  ASSERT_EQ(outcome.status, 0) << outcome.text;
  EXPECT_THAT(outcome.text, Not(HasSubstr("ERR")));
  EXPECT_GT(Picture(first / "view.png").count([](int red, int, int blue) { return red > 200 && blue < 108; }),
            5000);
}

TEST(Catalyst, WithoutAnyDisplayOnlyThePicturesAreLost) {
  SKIP_WITHOUT_PARAVIEW();
  const Folder folder;
  auto command = plasmofront_command(run_arguments(folder, short_interval, {"Catalyst/Scripts=map, front"}));
  // Open MPI wants to find an ssh, though a single process never uses it.
  command.insert(command.begin(),
                 {"env", "-u", "DISPLAY", "PATH=" + folder.path().string(), "OMPI_MCA_plm=isolated"});
  const auto outcome = run_command(command);
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.text, HasSubstr("xvfb"));
  EXPECT_EQ(file_names(folder / "out/front").size(), 4U);
}

TEST(Catalyst, ARunWithoutItNeverLoadsParaView) {
  const Folder folder;
  auto command = plasmofront_command(run_arguments(folder, short_interval));
  command.insert(command.begin(), {"env", "LD_DEBUG=files"});
  const auto outcome = run_command(command);
  ASSERT_EQ(outcome.status, 0);
  EXPECT_NE(outcome.text.find("libplasmofront.so"), std::string::npos);
  EXPECT_EQ(outcome.text.find("libvtk"), std::string::npos);
  EXPECT_EQ(outcome.text.find("libplasmofront_catalyst"), std::string::npos);
}

TEST(Catalyst, LiveLetsParaViewWatchAndPause) {
  SKIP_WITHOUT_PARAVIEW();
  if (run_command({"unshare", "--map-root-user", "--net", "true"}).status != 0)
    GTEST_SKIP() << "Cannot make a network namespace, and ParaView would listen on every interface.";
  const Folder folder;
  auto command = pvpython("live_receiver.py",
                          plasmofront_command(run_arguments(
                              folder, short_interval,
                              {"Catalyst/Live=true", "Catalyst/Live port=22345", "Output/Interval=0.05"})));
  command.insert(command.begin(), {"timeout", "600", "unshare", "--map-root-user", "--net"});
  const auto outcome = run_command(command);
  if (outcome.text.find("not isolated") != std::string::npos)
    GTEST_SKIP() << "A new network namespace has more than loopback here.";
  auto seen = numbers_by_name(outcome.text);
  ASSERT_THAT(seen["status"], ElementsAre(0)) << outcome.text;
  EXPECT_THAT(seen["running_while_paused"], ElementsAre(1));
  // The step during which the pause arrives still ends.
  EXPECT_THAT(seen["steps_while_paused"], ElementsAre(testing::Le(2)));
  EXPECT_THAT(seen["year"], ElementsAre(testing::Gt(0)));
  EXPECT_THAT(seen["greatest_share"], ElementsAre(testing::Gt(0.99)));
  EXPECT_EQ(csv_numbers(folder / "out/front.csv", "year").size(), 61U);
}

TEST(Catalyst, BadInputIsRefusedWithItsCure) {
  const Folder folder;
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {run_arguments(folder, quarter_circle, {"Catalyst/Scripts=arival"}), "Did you mean 'arrival'?"},
      {run_arguments(folder, quarter_circle, {"Catalyst/Scripts=profile"}), "1D"},
      {run_arguments(folder, quarter_circle, {"Catalyst/Scripts=map, absent.py"}), "absent.py"},
      {{"movie", folder.path()}, "Catalyst/Scripts=map"},
      {{"view", folder.path()}, "Write fields"}};
  for (const auto& [arguments, cure] : cases) {
    const auto outcome = run_plasmofront(arguments);
    EXPECT_EQ(outcome.status, 2) << cure;
    EXPECT_THAT(outcome.text, HasSubstr(cure));
  }
}

}  // namespace
}  // namespace plasmofront::test
