// Whole runs. The positions in km are from a sixth-order finite difference solver on a 0.25 km grid.
#include <gmock/gmock.h>

#include <cmath>

#include "harness.h"

namespace plasmofront::test {
namespace {

using Lines = std::vector<std::string>;
using testing::HasSubstr;
using testing::ThrowsMessage;

Lines operator+(Lines first, const Lines& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

const Lines everyone_treated{"Model/Treated fraction=1", "Time/End year=15"};
constexpr double everyone_treated_after_5_years = -87.11;

template <class Action>
void for_each_node(const Harness& run, const Action& action) {
  for (std::size_t node = 0; node < run.state().grid.points.size(); ++node)
    action(run.state().grid.points[node], run.state().solution.at(node));
}

TEST(PlaneFront, BothSchemesAndAllDegreesMeetTheTolerance) {
  for (const std::string scheme : {"explicit", "implicit"})
    for (int degree = 1; degree <= highest_degree; ++degree) {
      Harness run(everyone_treated + Lines{"Discretization/Time scheme=" + scheme,
                                           "Discretization/Degree=" + std::to_string(degree)});
      EXPECT_NEAR(run.run_to(5).front(), everyone_treated_after_5_years, 0.005 * 413) << scheme << degree;
      EXPECT_EQ(run.solver->is_implicit(), scheme == "implicit");
      EXPECT_THAT(run.messages.warnings(), testing::IsEmpty());
    }
}

TEST(PlaneFront, RefinementNeedsUnder40PercentOfTheNodesAtEqualAccuracy) {
  const Lines fine{"Model/Treated fraction=0.5", "Discretization/Tolerance=0.0005"};
  Harness adaptive(fine);
  Harness uniform(fine + Lines{"Refinement/Criterion=uniform"});
  EXPECT_NEAR(adaptive.run_to(25).front(), 292.67, 0.0005 * 793);
  EXPECT_NEAR(adaptive.front(), uniform.run_to(25).front(), 0.05);
  EXPECT_LT(adaptive.solver->totals().node_years, 0.4 * uniform.solver->totals().node_years);
  EXPECT_NEAR(adaptive.at({-355.33, 0}, Field::arrival_year), 5, 0.02);
}

TEST(PlaneFront, TheGoalOrientedCriterionHoldsTheFrontAndKellyDoesNot) {
  const auto error_with = [](const std::string& criterion) {
    return Harness(everyone_treated + Lines{"Refinement/Criterion=" + criterion}).run_to(5).front() -
           everyone_treated_after_5_years;
  };
  EXPECT_LT(std::abs(error_with("goal oriented")), 0.005 * 413);
  EXPECT_GT(error_with("kelly"), 0.05 * 413);
  EXPECT_GT(error_with("gradient"), 0.05 * 413);
  EXPECT_TRUE(Harness({"Refinement/Criterion=kelly"}).warned_of("does not follow"));
}

TEST(PlaneFront, SeasonsDiluteTheInfectedMosquitoes) {
  Harness run({"Model/Treated fraction=0.5", "Model/Mosquitoes per human=10*(1+0.8*sin(2*pi*year))",
               "Discretization/Tolerance=0.001"});
  EXPECT_NEAR(run.run_to(5).front(), -347.56, 0.45);
}

TEST(PlaneFront, IsTheSameOnADistortedSquare) {
  const Lines common{"Model/Treated fraction=0.7", "Initial state/Step position=40", "Time/End year=2"};
  const CoarseMesh mesh = square_mesh(200, 3, 0.25);
  const double expected = Harness(common + Lines{"Geometry/Lower corner=0", "Geometry/Upper corner=200",
                                                 "Discretization/Tolerance=0.0002"})
                              .run_to(2)
                              .front();
  Harness square(common, &mesh);
  square.run_to(2);
  for (const double y : {1., 77., 150.}) EXPECT_NEAR(square.front(y), expected, 0.5) << y;
  for_each_node(square, [](Point, const Proportions& state) {
    for (const double value : {state.humans_sensitive, state.humans_resistant, state.mosquitoes_sensitive,
                               state.mosquitoes_resistant})
      ASSERT_TRUE(value >= 0 && value <= 1);
  });
}

CoarseMesh line_with_cell_of(double tiny) {
  return {
      1, {{-1000, 0}, {-300, 0}, {-300 + tiny, 0}, {1000, 0}}, {{0, 1, 0, 1}, {1, 2, 1, 2}, {2, 3, 2, 3}}};
}

TEST(TinyCells, AreSubSteppedOrSolvedImplicitly) {
  for (const double tiny : {1., 1e-4}) {
    const CoarseMesh mesh = line_with_cell_of(tiny);
    Harness run(everyone_treated, &mesh);
    EXPECT_NEAR(run.run_to(5).front(), everyone_treated_after_5_years, 0.005 * 413);
    EXPECT_EQ(run.solver->is_implicit(), tiny < 1);
  }
}

TEST(Invariants, AnEquilibriumStaysFixed) {
  const CoarseMesh mesh = square_mesh(300, 3, 0.25);
  const Proportions rest = equilibrium(derive_rates({}), Strain::sensitive);
  for (const std::string scheme : {"explicit", "implicit"}) {
    Harness run({"Initial state/Introductions=100, 100, 1", "Discretization/Time scheme=" + scheme}, &mesh);
    for_each_node(run.run_to(0.5), [&](Point, const Proportions& state) {
      ASSERT_NEAR(state.humans_sensitive, rest.humans_sensitive, 1e-12);
      ASSERT_NEAR(state.immune_infected, rest.immune_infected, 1e-12);
      ASSERT_NEAR(state.mosquitoes_sensitive, rest.mosquitoes_sensitive, 1e-12);
      ASSERT_EQ(state.humans_resistant, 0);
    });
  }
}

TEST(Invariants, AnIslandStaysExactlyFreeOfResistance) {
  CoarseMesh mesh = square_mesh(200, 2, 0.2);
  const CoarseMesh island = mesh;
  for (const Point vertex : island.vertices) mesh.vertices.push_back({vertex.x + 201, vertex.y});
  for (auto cell : island.cells) {
    for (auto& vertex : cell) vertex += island.vertices.size();
    mesh.cells.push_back(cell);
  }
  for (const std::string scheme : {"explicit", "implicit"}) {
    Harness run(
        {"Initial state/Introductions=150, 100, 0", "Model/Treated fraction=0.6", "Refinement/Interval=0.3",
         "Discretization/Tolerance=0.02", "Discretization/Time scheme=" + scheme},
        &mesh);
    EXPECT_GT(run.run_to(2.5).at({199, 100}, Field::front_level), 0);
    EXPECT_GT(run.solver->totals().remeshes, 0);
    for_each_node(run, [](Point point, const Proportions& state) {
      if (point.x > 200.5) {
        ASSERT_EQ(state.humans_resistant + state.mosquitoes_resistant, 0);
      }
    });
  }
}

TEST(Events, AnIntroductionActsAtItsExactTimeAndPlace) {
  Harness early({"Initial state/Introductions=0, 0", "Model/Treated fraction=0.5"});
  Harness late({"Initial state/Introductions=333.3, 1.234", "Model/Treated fraction=0.5"});
  EXPECT_EQ(late.run_to(1.2).at({333.3, 0}, Field::humans_resistant), 0);
  EXPECT_NEAR(late.run_to(5.234).front() - 333.3, early.run_to(4).front(), 0.2);
}

TEST(Events, ASmallIntroductionIsNotLostBetweenTheNodes) {
  const Lines common{"Initial state/Introductions=3.3, 0", "Model/Treated fraction=0.5",
                     "Initial state/Introduction radius=0.2", "Geometry/Lower corner=-200",
                     "Geometry/Upper corner=200"};
  EXPECT_NEAR(Harness(common).run_to(4).front(),
              Harness(common + Lines{"Discretization/Tolerance=0.0001"}).run_to(4).front(), 0.4);
}

TEST(Events, TheSensitiveStrainReturnsAfterTheDrugIsWithdrawn) {
  const Lines policy{"Model/Treated fraction=year < 4.3 ? 0.6 : 0", "Time/End year=30",
                     "Initial state/Step position=0"};
  Harness adaptive(policy);
  Harness uniform(policy + Lines{"Refinement/Criterion=uniform", "Discretization/Tolerance=0.0005"});
  const double furthest = adaptive.run_to(4.3).front();
  EXPECT_LT(adaptive.run_to(30).front(), furthest - 200);
  EXPECT_NEAR(adaptive.front(), uniform.run_to(30).front(), 0.005 * (2 * furthest - adaptive.front()));
}

TEST(Events, AJumpInTheMosquitoDensityDilutesAtOnce) {
  Harness run({"Model/Mosquitoes per human=year < 0.37 ? 10 : 40", "Time/End year=1"});
  const double before = run.at({500, 0}, Field::mosquitoes_sensitive);
  EXPECT_NEAR(run.run_to(0.37).at({500, 0}, Field::mosquitoes_sensitive), before / 4, 1e-12);
}

const Lines hotspot{"Initial state/Introductions=0, 0", "Model/Treated fraction=x > 250 ? 1 : 0.3",
                    "Time/End year=12", "Geometry/Lower corner=-100", "Geometry/Upper corner=500"};

TEST(Patches, TheFarTailIgnitesAFastRegionAndTheUserIsWarned) {
  Harness run(hotspot);
  Harness fine(hotspot + Lines{"Refinement/Criterion=uniform", "Discretization/Tolerance=0.0001"});
  const double arrival = run.run_to(12).at({300, 0}, Field::arrival_year);
  EXPECT_NEAR(arrival, fine.run_to(12).at({300, 0}, Field::arrival_year), 0.05);
  EXPECT_TRUE(std::isnan(run.at({170, 0}, Field::arrival_year)) ||
              run.at({170, 0}, Field::arrival_year) > arrival);
  EXPECT_TRUE(run.warned_of("less than one infected person"));
}

TEST(Patches, AnExtinctionThresholdPreventsThatWhateverTheStep) {
  const Lines threshold = hotspot + Lines{"Model/Extinction threshold=1e-6"};
  Harness run(threshold);
  EXPECT_LT(run.run_to(12).front(), 200);
  EXPECT_NEAR(run.front(), Harness(threshold + Lines{"Discretization/Time step=0.5"}).run_to(12).front(),
              0.5);
  EXPECT_THAT(run.messages.warnings(), testing::IsEmpty());
}

TEST(Patches, AFrontIntoASlowerRegionGivesNoWarning) {
  EXPECT_THAT(
      Harness({"Model/Treated fraction=x > -300 ? 0.3 : 1", "Time/End year=6"}).run_to(6).messages.warnings(),
      testing::IsEmpty());
}

TEST(Patches, LandWithoutPeopleOrMosquitoesIsABarrier) {
  for (const std::string parameter : {"Human density", "Mosquitoes per human"}) {
    Harness run({"Model/" + parameter + "=x > -400 && x < -392 ? 0 : 10", "Model/Treated fraction=0.7",
                 "Time/End year=6"});
    EXPECT_GT(run.run_to(6).at({-403, 0}, Field::front_level), 0);
    EXPECT_EQ(run.at({-380, 0}, Field::humans_resistant), 0) << parameter;
  }
}

TEST(Patches, WithoutTheSensitiveStrainTheFrontIsAtHalfTheEquilibrium) {
  ModelParameters parameters;
  parameters.treated_fraction = 1;
  parameters.mosquitoes_per_human = 3;
  const Rates rates = derive_rates(parameters);
  ASSERT_LT(reproduction_number(rates, Strain::sensitive), 1);
  Harness run(everyone_treated + Lines{"Model/Mosquitoes per human=3"});
  const double earlier = run.run_to(10).front();
  EXPECT_NEAR(run.at({earlier, 0}, Field::humans_resistant),
              equilibrium(rates, Strain::resistant).humans_resistant / 2,
              0.005 * run.at({-900, 0}, Field::humans_resistant));
  const double expected = finite_time_speed(invasion(rates), 12.5 * days_per_year) * 5 * days_per_year;
  EXPECT_NEAR(run.run_to(15).front() - earlier, expected, 0.005 * expected);
}

TEST(Patches, ThatHoldsWhereTheSensitiveStrainCouldReturnButIsGone) {
  Harness run(
      {"Model/Mosquitoes per human=4", "Model/Treated fraction=year < 3 ? 1 : 0.3", "Time/End year=6"});
  const double before = run.run_to(3).front();
  EXPECT_NEAR(run.run_to(6).front() - before, before + 500, 30);
}

TEST(Events, InfectionsOutlastASeasonWithoutMosquitoes) {
  const Lines drought{"Model/Treated fraction=0.5",
                      "Model/Mosquitoes per human=year < 10 || year >= 10.3 ? 10 : 0", "Time/End year=11",
                      "Refinement/Interval=0.01"};
  EXPECT_NEAR(Harness(drought).run_to(11).at({-900, 0}, Field::humans_resistant),
              Harness(drought + Lines{"Refinement/Criterion=uniform"})
                  .run_to(11)
                  .at({-900, 0}, Field::humans_resistant),
              1e-4);
}

TEST(Patches, AHotSpotThatOnlyTheNodesFindGivesAWarning) {
  const CoarseMesh mesh = square_mesh(4000, 8);
  const Lines tiny{"Initial state/Introductions=530, 500, 0",
                   "Model/Treated fraction=hypot(x - 500, y - 500) < 0.5 ? 1 : 0.3"};
  EXPECT_TRUE(Harness(tiny, &mesh).warned_of("small part"));
}

TEST(Guards, CoarseValuesSetByHandGiveAWarningWithTheError) {
  Harness run(everyone_treated +
              Lines{"Discretization/Degree=1", "Discretization/Cell size=2", "Discretization/Time step=0.5"});
  EXPECT_TRUE(run.warned_of("about 1.9%"));
  EXPECT_NEAR((run.run_to(5).front() - everyone_treated_after_5_years) / 413, 0.019, 0.005);
}

TEST(Guards, AnUnstableRunStops) {
  // The stages adapt to any step, so no input is known to be unstable, and the fault is planted.
  for (const double fault : {std::nan(""), 5., -5.}) {
    Harness run(everyone_treated);
    const_cast<MeshState&>(run.run_to(1).state()).solution.humans()[20] = fault;
    EXPECT_THAT([&] { run.run_to(2); }, ThrowsMessage<RunError>(HasSubstr("unstable in the year 1.0")));
  }
}

TEST(Guards, TooManyNodesAreRefusedBeforeMeshing) {
  EXPECT_THAT(
      [] {
        Harness({"Geometry/Type=rectangle", "Geometry/Lower corner=-9000, -9000",
                 "Geometry/Upper corner=9000, 9000", "Discretization/Cell size=0.01"});
      },
      ThrowsMessage<InputError>(HasSubstr("Node limit")));
}

TEST(Marking, FractionsOfCellsAndLevelsAreObeyed) {
  const CoarseMesh mesh = square_mesh(400, 2, 0.2);
  Harness run({"Initial state/Introductions=150, 100, 0", "Refinement/Criterion=kelly",
               "Refinement/Marking=fraction of cells", "Refinement/Refine threshold=0.1",
               "Refinement/Coarsen threshold=0.6", "Refinement/Levels=2", "Time/End year=3"},
              &mesh);
  std::array<int, 3> below_finest{};
  for (const auto& cell : run.run_to(3).state().cells()) ++below_finest.at(cell.finest_level - cell.level);
  EXPECT_THAT(below_finest, testing::Each(testing::Gt(0)));
  const auto source = run.state().locate(*run.state().anchor({150, 100}, 0))->cell;
  EXPECT_EQ(run.state().cells()[source].level, run.state().cells()[source].finest_level);
}

}  // namespace
}  // namespace plasmofront::test
