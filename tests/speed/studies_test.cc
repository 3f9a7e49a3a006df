#include <gmock/gmock.h>

#include "support/support.h"

namespace plasmofront::test {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;

Outcome quick_study(const std::string& name, const Folder& folder,
                    const std::vector<std::string>& more = {}) {
  std::vector<std::string> arguments{"study", name, "--quick", "--output", folder.path().string()};
  arguments.insert(arguments.end(), more.begin(), more.end());
  return run_plasmofront(arguments);
}

TEST(Studies, PaperPutsItsNumbersBesideOurs) {
  const Folder folder;
  const Outcome outcome = quick_study("paper", folder);
  ASSERT_EQ(outcome.status, 0) << outcome.text;
  EXPECT_THAT(csv_numbers(folder / "numbers.csv", "plasmofront"), testing::Contains(DoubleNear(17.6, 0.05)));
  EXPECT_NEAR(csv_numbers(folder / "runs.csv", "simulated_speed_km_per_year").at(0), 86.411, 0.864);
  EXPECT_THAT(read_file(folder / "figure_2.png"), testing::StartsWith("\x89PNG"));

  const Outcome again = quick_study("paper", folder);
  EXPECT_EQ(again.status, 2);
  EXPECT_THAT(again.text, HasSubstr("--overwrite"));
}

TEST(Studies, RandomSetsMoveAtThePredictedSpeed) {
  const Folder folder;
  const Outcome outcome = quick_study("conjecture", folder);
  ASSERT_EQ(outcome.status, 0) << outcome.text;
  const std::vector<double> differences = csv_numbers(folder / "sets.csv", "difference");
  EXPECT_GE(differences.size(), 2);
  EXPECT_THAT(differences, testing::Each(DoubleNear(0, 0.005)));
}

TEST(Studies, TheWaveDecaysAtThePredictedRate) {
  const Folder folder;
  const Outcome outcome = quick_study("wave", folder, {"--set", "Model/Treated fraction=0.5"});
  ASSERT_EQ(outcome.status, 0) << outcome.text;
  ASSERT_EQ(csv_column(folder / "measures.csv", "quantity").at(4), "decay_rate_per_km");
  EXPECT_NEAR(csv_numbers(folder / "measures.csv", "measured").at(4) / 0.263636, 1, 0.02);
  EXPECT_LT(csv_numbers(folder / "wave.csv", "I1").front(), 1e-6);
  EXPECT_GT(csv_numbers(folder / "wave.csv", "I1").back(), 0.01);

  const Outcome none = quick_study("wave", folder, {"--overwrite", "--set", "Model/Treated fraction=0.1"});
  EXPECT_EQ(none.status, 2);
  EXPECT_THAT(none.text, HasSubstr("no wave"));
}

}  // namespace
}  // namespace plasmofront::test
