// Time steps on one grid: the coefficients at its nodes, the equations, and the scheme that suits them.
#pragma once

#include <memory>

#include "solver/equations.h"
#include "solver/node_parameters.h"
#include "solver/resolution.h"
#include "solver/solution.h"

namespace plasmofront {

class Stepper {
 public:
  Stepper(const Grid& grid, const Scenario& scenario, const Resolution& resolution,
          DiscretizationSettings::Scheme scheme, double year);

  /// Those of the last step's midpoint or, before the first, of the year given.
  const NodeParameters& parameters() const { return parameters_; }
  bool is_implicit() const { return is_implicit_; }

  /// No coefficient may jump between the two years. Sets `next` from `solution`, and returns the number of
  /// stages. All ranks call this together.
  int step(double from_year, double to_year, Solution& solution, Numbers& next);

 private:
  void set_coefficients(double from_year, double to_year);
  void choose_scheme();

  const Resolution& resolution_;
  DiscretizationSettings::Scheme wanted_scheme_;
  bool varies_in_time_;
  NodeParameters parameters_;
  std::vector<double> dilution_;
  Equations equations_;
  std::unique_ptr<TimeScheme> scheme_;
  bool is_implicit_ = false;
  std::uint64_t chosen_for_revision_ = 0;
};

}  // namespace plasmofront
