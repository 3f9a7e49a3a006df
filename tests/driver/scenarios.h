// Small scenarios for tests that run the program.
#pragma once

#include <gmock/gmock.h>

#include <cmath>
#include <string>
#include <vector>

#include "support/support.h"

namespace plasmofront::test {

using Words = std::vector<std::string>;

inline Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// `run FILE` for a front in a rectangle, with two sites.
inline Words rectangle_run(const Folder& folder) {
  folder.write("sites.csv", "name,x,y\nNear,100,70\nFar,230,110\n");
  return {"run", folder.write("rectangle.prm", R"(
subsection Geometry
  set Type = rectangle
  set Lower corner = 0, 0
  set Upper corner = 600, 300
end
subsection Model
  set Treated fraction = 0.6
end
subsection Initial state
  set Introductions = 60, 50, 0
end
subsection Time
  set End year = 6
end
subsection Output
  set Sites = sites.csv
  set Write fields = false
end
)")};
}

/// `run FILE` for the paper's plane front.
inline Words interval_run(const Folder& folder) {
  folder.write("line_sites.csv", "name,x\nNear,-450\nFar,-350\n");
  return {"run", folder.write("interval.prm", R"(
subsection Model
  set Treated fraction = 0.6
end
subsection Time
  set End year = 6
end
subsection Output
  set Sites = line_sites.csv
end
)")};
}

inline std::string run_into(const std::filesystem::path& output, const Words& words, int ranks = 1) {
  const auto outcome = run_plasmofront(words + Words{"--output", output}, ranks);
  EXPECT_EQ(outcome.status, 0) << outcome.text;
  return outcome.text;
}

inline void expect_same_results(const std::filesystem::path& a, const std::filesystem::path& b,
                                double relative = 1e-8) {
  const std::vector<std::pair<std::string, std::string>> columns{{"front.csv", "year"},
                                                                 {"front.csv", "speed_km_per_year"},
                                                                 {"sites.csv", "arrival_year"},
                                                                 {"regions.csv", "invaded_share"},
                                                                 {"regions.csv", "resistant_share"},
                                                                 {"mesh_log.csv", "nodes"}};
  for (const auto& [file, column] : columns) {
    const auto expected = csv_numbers(a / file, column);
    const auto found = csv_numbers(b / file, column);
    ASSERT_EQ(found.size(), expected.size()) << file;
    for (std::size_t row = 0; row < found.size(); ++row)
      EXPECT_THAT(found[row],
                  testing::NanSensitiveDoubleNear(
                      expected[row], std::isnan(expected[row]) ? 0 : relative * std::abs(expected[row])))
          << file << ", " << column << ", row " << row;
  }
}

}  // namespace plasmofront::test
