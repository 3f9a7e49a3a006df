#include <gtest/gtest.h>

#include <cmath>
#include <string>
#include <vector>

#include "support/support.h"

namespace plasmofront {
namespace {

using Texts = std::vector<std::string>;

TEST(BenchmarkStudy, MeasuresTheErrorAgainstTheReference) {
  const test::Folder folder;
  const auto outcome =
      test::run_plasmofront({"study", "benchmark", "--quick", "--output", (folder / "out").string()});
  ASSERT_EQ(outcome.status, 0) << outcome.text;

  const auto table = folder / "out/runs.csv";
  ASSERT_EQ(test::csv_column(table, "case"), (Texts{"paper_100", "start", "start"}));
  const double error = test::csv_numbers(table, "error").at(0);
  EXPECT_GT(error, 0);
  EXPECT_LE(error, 1);
  EXPECT_GT(test::csv_numbers(table, "mean_nodes").at(0), 100);
  EXPECT_NE(test::read_file(folder / "out/benchmark.md").find("| plasmofront speed"), std::string::npos);
}

TEST(RefinementStudy, LeadingEdgeIsAsAccurateAsUniformWithFewerNodes) {
  const test::Folder folder;
  const auto outcome =
      test::run_plasmofront({"study", "refinement", "--quick", "--output", (folder / "out").string()});
  ASSERT_EQ(outcome.status, 0) << outcome.text;

  // The last two are a coarser uniform mesh, and the one with the others' cell size.
  const auto table = folder / "out/runs.csv";
  ASSERT_EQ(test::csv_column(table, "criterion"),
            (Texts{"leading edge", "goal oriented", "kelly", "gradient", "uniform", "uniform"}));
  const auto errors = test::csv_numbers(table, "error");
  const auto nodes = test::csv_numbers(table, "mean_nodes");
  EXPECT_LT(std::abs(errors.at(5)), std::abs(errors.at(4)));
  EXPECT_NEAR(errors.at(0), errors.at(5), 1e-3);
  EXPECT_LT(nodes.at(0), nodes.at(5));
  for (const char* plot : {"out/error_against_nodes.png", "out/error_against_time.png"})
    EXPECT_EQ(test::read_file(folder / plot).substr(1, 3), "PNG");
}

}  // namespace
}  // namespace plasmofront
