// Sub-steps for the few cells, mostly on the coast, that would otherwise set everybody's number of stages.
//
// With A the diffusion of those cells alone, the mosquitoes' time derivative f is replaced by Phi(A) f, where
// Phi is a polynomial with Phi(0) = 1 and 0 < Phi <= 1 that keeps z Phi(z) small. Steady states stay as they
// are. The error is that of a mass matrix M + tau K in those cells, and tau is held below sigma dt^2 / 8.
#pragma once

#include <optional>
#include <vector>

#include "solver/equations.h"
#include "solver/time/chebyshev.h"

namespace plasmofront {

struct SubSteps {
  /// Cells whose rate is above this are sub-stepped.
  double threshold = 0;
  int count = 1;
  /// The highest rate of any cell.
  double stiffest = 0;

  Chebyshev polynomials() const;
  /// The w1 that stretches the polynomials over the rates up to `stiffest`.
  double stretch() const;
  /// The slope at zero of the sub-steps' polynomial, by which it is divided so that Phi(0) = 1.
  double duration() const;
  /// The highest rate that the sub-stepped cells have left.
  double remaining_rate() const;
};

class StiffCells {
 public:
  StiffCells(const Equations& equations, const SubSteps& sub_steps);
  StiffCells(const StiffCells&) = delete;
  StiffCells& operator=(const StiffCells&) = delete;

  /// For each kernels::widest doubles of `slope`, whether correct() reads any.
  const std::vector<std::uint8_t>& slope_flags() const { return slope_flags_; }

  /// mosquitoes += weight (Phi(A) - 1) slope
  void correct(const double* slope, double weight, double* mosquitoes);

 private:
  std::vector<std::uint32_t> whole_nodes_;
  std::vector<std::uint8_t> slope_flags_;
  NodeSpace space_;
  std::optional<Stiffness> stiffness_;
  std::vector<Chebyshev::Recurrence> recurrences_;
  Numbers inverse_mass_;
  Numbers slope_;
  Numbers current_;
  Numbers older_;
  Numbers outflow_;
  double duration_;
};

}  // namespace plasmofront
