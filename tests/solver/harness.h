// A solver in this process, set up from `--set` arguments.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "driver/inputs.h"
#include "solver/solver.h"

namespace plasmofront::test {

/// A square of `cells` by `cells`, whose inner vertices are moved by up to `distortion` of a cell.
CoarseMesh square_mesh(double side, unsigned cells, double distortion = 0);

class Harness {
 public:
  explicit Harness(const std::vector<std::string>& settings, const CoarseMesh* mesh = nullptr);

  Harness& run_to(double year);
  const MeshState& state() const { return solver->state(); }
  double at(Point point, Field field) const;
  /// The rightmost zero of the front level along the line at height y.
  double front(double y = 0) const;
  bool warned_of(const std::string& text) const;

  Messages messages;
  Stopwatch stopwatch;
  std::optional<Inputs> inputs;
  std::optional<Solver> solver;
};

}  // namespace plasmofront::test
