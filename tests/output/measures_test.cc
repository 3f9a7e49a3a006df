// The parts from which the outputs are made, against exact answers.
#include <gmock/gmock.h>

#include <cmath>

#include "fake_state.h"
#include "output/arrival_field.h"
#include "output/files.h"
#include "output/front_measure.h"
#include "output/map_frame.h"
#include "output/saved.h"
#include "output/speed_summary.h"
#include "plasmofront/errors.h"
#include "support/support.h"

namespace plasmofront::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

const Box square{{-120, -120}, {120, 120}};

TEST(Files, OrdinaryNamesAreUnchanged) {
  for (const char* name : {"Dakar", "Saint-Louis", "Kédougou", "Côte d'Ivoire", "Addis Ababa", "12"})
    EXPECT_EQ(csv_text(name), name);
}

TEST(Files, NoNameBecomesAFormulaOrAnotherCell) {
  EXPECT_EQ(csv_text("=1+1"), "'=1+1");
  EXPECT_EQ(csv_text("@SUM(A1)"), "'@SUM(A1)");
  EXPECT_EQ(csv_text(" -2"), " '-2");
  EXPECT_EQ(csv_text("a;+b"), "\"a;'+b\"");
  EXPECT_EQ(csv_text("Congo, \"Rep.\"\nof"), "\"Congo, \"\"Rep.\"\"\nof\"");
  EXPECT_EQ(csv_text("K\xE9y \xED\xA0\x80"), "K\uFFFDy \uFFFD\uFFFD\uFFFD");
}

TEST(Files, OnlyFilesWithAccentsGetAByteOrderMark) {
  EXPECT_EQ(csv_header("name", {"Dakar"}), "name\n");
  EXPECT_EQ(csv_header("name", {"Dakar", "Thiès"}), "\xEF\xBB\xBFname\n");
}

TEST(Files, AFullDiskIsNamed) {
  EXPECT_THAT([] { append_to_file("/dev/full", "row\n"); },
              ThrowsMessage<RunError>(AllOf(HasSubstr("/dev/full"), HasSubstr("the disk is full"))));
}

TEST(Files, AFailedWriteLeavesTheOldFile) {
  const Folder folder;
  write_file(folder / "new/a.csv", "old");
  std::filesystem::create_directory(folder / "new/.a.csv.part");
  EXPECT_THAT([&] { write_file(folder / "new/a.csv", "new"); }, ThrowsMessage<RunError>(HasSubstr("a.csv")));
  EXPECT_EQ(read_file(folder / "new/a.csv"), "old");
  EXPECT_THROW(write_file(folder / "new/a.csv/b.csv", ""), RunError);
}

TEST(Saved, NumbersComeBackExactly) {
  Saved saved;
  saved.numbers("a") = {0.1 + 0.2, NAN, 1e-300};
  const Saved read(saved.to_text());
  EXPECT_THAT(read.numbers("a"), testing::ElementsAre(0.1 + 0.2, testing::IsNan(), 1e-300));
  EXPECT_THROW(read.numbers("a", 2), InputError);
  EXPECT_THROW(Saved(saved.to_text().substr(0, 30)), InputError);
  EXPECT_THAT([] { return Saved(R"({"format_version": 2})"); },
              ThrowsMessage<InputError>(HasSubstr("later release")));
}

TEST(FrontMeasure, FindsTheRootsOfThePolynomialToRoundOff) {
  FakeState state({{-100, 0}, {100, 0}}, 7, 0, 3);
  state.level = [](Point point, double) { return (point.x + 41.3) * (point.x - 3.1) * (67.7 - point.x); };
  const FrontMeasure front = measure_front(state);
  ASSERT_EQ(front.pieces.size(), 3);
  EXPECT_NEAR(front.pieces[2].point.x, 67.7, 1e-12);
  EXPECT_TRUE(front.pieces[2].faces_right);
  EXPECT_FALSE(front.pieces[1].faces_right);
  EXPECT_NEAR(front.invaded, (100 - 41.3) + (67.7 - 3.1), 1e-11);
}

TEST(FrontMeasure, GivesACirclesAreaAndLengthOnADistortedMap) {
  for (const double radius : {12.0, 30.0, 95.0}) {
    FakeState state(square, 20, 20, 3, 0.2);
    state.map_scale = 1.25;
    state.level = [&](Point point, double) {
      return radius * radius - std::pow(point.x - 3, 2) - point.y * point.y;
    };
    const double ground = radius / state.map_scale;
    const FrontMeasure front = measure_front(state);
    EXPECT_NEAR(front.invaded / (M_PI * ground * ground), 1, 1e-4) << radius;
    EXPECT_NEAR(front.length / (2 * M_PI * ground), 1, 1e-4) << radius;
    EXPECT_NEAR(measure_front(state, FrontDetail::length_only).length / front.length, 1,
                radius < 20 ? 5e-3 : 1e-3);
  }
}

TEST(FrontMeasure, LeavesOutTheCoastAlsoWhereTheFrontRunsAlongNodes) {
  FakeState state(square, 12, 12, 1);
  state.level = [](Point point, double) { return 20 - point.x; };
  const FrontMeasure front = measure_front(state);
  EXPECT_NEAR(front.length, 240, 1e-9);
  EXPECT_NEAR(front.invaded, 140 * 240, 1e-8);
}

TEST(FrontMeasure, FollowsANetworkRoundItsBends) {
  FakeState state({{{{0, 0}, {30, 0}}}, {{{30, 40}, {30, 0}}}, {{{30, 0}, {60, 0}}}, {{{0, 90}, {9, 90}}}},
                  2);
  state.level = [](Point point, double) { return point.y > 80 ? 1 : 25 - point.y - 2 * (point.x - 30); };
  const FrontMeasure front = measure_front(state);
  EXPECT_NEAR(front.invaded, 30 + 25 + 12.5 + 9, 1e-12);
  EXPECT_NEAR(farthest_invaded(state, front, {{0, {1. / 3, 0}}}), 20 + 25, 1e-12);
}

TEST(ArrivalField, ReachesUpToTheFrontInAPartlyReachedCell) {
  FakeState state({{0, 0}, {12, 12}}, 1, 1, 3);
  state.arrival = [](Point point) { return (point.x + point.y) / 10; };
  state.level = [&](Point point, double year) { return year - state.arrival(point); };
  state.now = 1;
  ArrivalField field(state);
  ASSERT_TRUE(field.enter(0));
  for (int step = 0; step < 30; ++step) {
    const Point unit{0.011 + step / 31.0, 0.1};
    const double exact = state.arrival(state.cells()[0].at(unit));
    EXPECT_THAT(field.at(unit), testing::NanSensitiveDoubleNear(exact < 1 ? exact : NAN, 0.07)) << step;
  }
  state.level = [](Point, double) { return -1; };
  field.enter(0);
  EXPECT_NEAR(field.at({0.1, 0.1}), 0.24, 1e-12) << "it stays after a retreat";
  EXPECT_TRUE(std::isnan(field.at({0.9, 0.9})));
}

TEST(MapFrame, CoversEveryPixelWithItsShare) {
  FakeState state(square, 20, 20, 3, 0.2);
  state.depth = [](Point point, double) { return 60 - std::hypot(point.x - 30, point.y - 20); };
  const auto grid = PixelGrid::covering(square, 97);
  const auto pixels = paint_share(state, grid);
  ASSERT_EQ(pixels.size(), 97 * 97);
  for (std::size_t index = 0; index < pixels.size(); ++index)
    ASSERT_NEAR((pixels[index] - 1) / 253.0, FakeState::share_at_depth(state.depth(grid.centre(index), 0)),
                0.01);
}

TEST(MapFrame, PutsOneHalfAtTheFrontWhereTheSensitiveStrainCannotPersist) {
  const Box line{{0, 0}, {100, 0}};
  FakeState state(line, 20, 0, 3);
  state.depth = [](Point point, double) { return 50 - point.x; };
  state.level = [](Point point, double) { return 0.2 * FakeState::share_at_depth(50 - point.x) - 0.15; };
  const auto pixels = paint_share(state, PixelGrid::covering(line, 100));
  for (std::size_t x = 0; x < 100; ++x) EXPECT_EQ(pixels[x] > 127, state.level({x + 0.5, 0}, 0) > 0) << x;
}

TEST(SpeedSummary, LeavesOutTheYearsBeforeATurnAndAfterTheFrontHasGone) {
  std::vector<FrontRecord> records;
  for (const double speed : {no_value, 9.0, 9.0, 9.0, 9.0, -1.0, -2.0, -3.0, -5.0, -40.0, no_value}) {
    const auto year = static_cast<double>(records.size());
    records.push_back({year, no_value, 0, year < 9 ? 1.0 : 0.0, year, speed, -6, no_value});
  }
  const SpeedSummary on_map = summarise_speed(records, false).value_or(SpeedSummary{});
  EXPECT_EQ(on_map.from_year, 6);
  EXPECT_EQ(on_map.to_year, 8);
  EXPECT_EQ(on_map.measured, -4);
  EXPECT_EQ(summarise_speed(records, true).value_or(SpeedSummary{}).measured, -5);
  EXPECT_FALSE(summarise_speed({}, true));
}

}  // namespace
}  // namespace plasmofront::test
