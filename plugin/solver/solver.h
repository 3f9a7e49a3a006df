// The time loop: steps, events and the adaptation of the mesh.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "plasmofront/plugin.h"
#include "solver/grid/adaptation.h"
#include "solver/mesh_state.h"
#include "solver/plan.h"
#include "solver/snapshot.h"
#include "solver/stepper.h"
#include "solver/stopwatch.h"

namespace plasmofront {

/// All ranks of the communicator call its functions together.
class Solver {
 public:
  /// What must outlive the solver.
  struct Context {
    const Scenario& scenario;
    const SolverSettings& settings;
    Criterion& criterion;
    Messages& messages;
    Stopwatch& stopwatch;
    MPI_Comm communicator;
  };
  using Observer = std::function<void(const State&)>;

  /// Starts at the scenario's start or, if one is given, from the snapshot.
  Solver(const Context& context, const Plan& plan, const Snapshot* snapshot = nullptr);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  /// One step towards `until`, which the last of several equal steps meets exactly. `observe` is called after
  /// the step, and after each change that follows in no time.
  void step(double until, const Observer& observe);

  const MeshState& state() const { return state_; }
  const Resolution& resolution() const { return resolution_; }
  const Totals& totals() const { return totals_; }
  bool is_implicit() const { return is_implicit_; }
  Snapshot snapshot() const;

 private:
  void start();
  void resume(const Snapshot& snapshot);

  double next_stop(double until) const;
  /// Returns whether the mesh must adapt.
  bool advance_to(double year);
  bool apply_events(double previous_year);
  void introduce_between(double after_year, double year);
  /// Clips the solution, and returns whether it is sound.
  bool tidy();
  void mark_arrivals();
  void update_habitats();

  /// `fresh_after` is the year after which an introduction has not yet grown a tail.
  std::vector<Zone> start_zones(double fresh_after) const;
  /// Adapts the forest alone, and returns whether it changed.
  bool adapt_forest_to_state(double fresh_after);
  bool adapt(double fresh_after);
  void rebuild_grid();
  void watch_coarse_cells();
  bool tail_touches_coarse_cell() const;

  Context context_;
  const Scenario& scenario_;
  Resolution resolution_;
  Survey fronts_;
  bool at_rest_;
  MeshState state_;
  std::optional<Stepper> stepper_;
  bool is_implicit_ = false;
  Numbers previous_;
  /// Where in the unknowns a strain's mosquitoes are zero on all of a coarse cell.
  std::vector<std::size_t> watched_;
  double next_adaptation_year_ = 0;
  Totals totals_;
};

}  // namespace plasmofront
