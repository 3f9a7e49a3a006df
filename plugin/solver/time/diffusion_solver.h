// Solves (M + days K) x = M b for both strains, with Trilinos.
//
// The solver is direct. An iterative one stops on a norm, and so leaves noise in the far tail, which then
// ignites the map; elimination keeps tiny values accurate and zeros exact.
#pragma once

#include <memory>

#include "solver/equations.h"

namespace plasmofront {

/// All ranks call its functions together.
class DiffusionSolver {
 public:
  DiffusionSolver(const Equations& equations, double days);
  ~DiffusionSolver();
  DiffusionSolver(const DiffusionSolver&) = delete;
  DiffusionSolver& operator=(const DiffusionSolver&) = delete;

  /// Turns b into x, at the free nodes.
  void solve(double* pairs);

 private:
  struct System;
  std::unique_ptr<System> system_;
};

}  // namespace plasmofront
