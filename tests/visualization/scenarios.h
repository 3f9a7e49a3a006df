// Small scenarios, and ParaView's own view of what they write.
#pragma once

#include <gtest/gtest.h>

#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "output/fields/catalyst_settings.h"
#include "support/support.h"

#define SKIP_WITHOUT_PARAVIEW() \
  if (!plasmofront::catalyst_is_available()) GTEST_SKIP() << "The Catalyst module was not built."

namespace plasmofront::test {

/// A quarter of a circular front, with output times 0, 0.5, 1 and 1.5.
inline const std::string quarter_circle = R"(
subsection Geometry
  set Type = rectangle
  set Lower corner = 0, 0
  set Upper corner = 90, 90
end
subsection Model
  set Treated fraction = 0.7
end
subsection Initial state
  set Type = introductions
  set Introductions = 0, 0, 0
end
subsection Time
  set End year = 1.5
end
subsection Discretization
  set Tolerance = 0.02
  set Cell size = 8
end
subsection Output
  set Interval = 0.5
end
subsection Catalyst
  set Picture width = 500
end
)";

/// A step that moves to the right, with output times 0, 1, 2 and 3.
inline const std::string short_interval = R"(
subsection Geometry
  set Lower corner = 0
  set Upper corner = 300
end
subsection Model
  set Treated fraction = 0.7
end
subsection Initial state
  set Step position = 50
end
subsection Time
  set End year = 3
end
subsection Catalyst
  set Picture width = 500
end
)";

/// The arguments that run the scenario into `folder`/out, with each of `changes` after a --set.
inline std::vector<std::string> run_arguments(const Folder& folder, const std::string& scenario,
                                              const std::vector<std::string>& changes = {}) {
  std::vector<std::string> words{"run", folder.write("case.prm", scenario), "--output", folder / "out"};
  for (const auto& change : changes) words.insert(words.end(), {"--set", change});
  return words;
}

/// The command that runs a script of this folder in ParaView's Python.
inline std::vector<std::string> pvpython(const std::string& script,
                                         const std::vector<std::string>& arguments) {
  std::vector<std::string> words{"pvpython", "--no-mpi", "--disable-registry",
                                 source_directory() / "tests/visualization" / script};
  words.insert(words.end(), arguments.begin(), arguments.end());
  return words;
}

/// The numbers that follow each first word of the lines, in order.
inline std::map<std::string, std::vector<double>> numbers_by_name(const std::string& text) {
  std::map<std::string, std::vector<double>> numbers;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line);
    std::string name;
    words >> name;
    for (std::string word; words >> word;) numbers[name].push_back(std::strtod(word.c_str(), nullptr));
  }
  return numbers;
}

inline std::vector<std::string> file_names(const std::filesystem::path& folder) {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(folder))
    names.push_back(entry.path().filename());
  return names;
}

}  // namespace plasmofront::test
