// Weights each cell's error by its effect on the front's position.
//
// Ahead of a pulled front, the adjoint of the linearised equations grows like exp(lambda* z) with the
// distance z: a change e in I2 there moves the front by about e exp(lambda* z) / (I2* lambda*). It needs time
// to act, though, and with the time T left, the factor exp(-z^2 / (4 D T)) ends its reach.
#include <algorithm>
#include <cmath>

#include "input/registry.h"
#include "refinement/smoothness.h"
#include "refinement/tail_end.h"
#include "scenario/scenario.h"
#include "solver/basis.h"
#include "solver/parallel.h"

namespace plasmofront {
namespace {

class GoalOriented : public Criterion {
 public:
  explicit GoalOriented(const Settings& settings) : end_year_(settings.surroundings().scenario->end_year) {}

  bool is_absolute() const override { return true; }
  bool follows_tail() const override { return true; }
  std::vector<Disc> finest_zones(const State& state) override { return zones_at_tail_ends(state, 20); }

  std::vector<double> indicators(const State& state) override {
    const FrontScales& scales = state.front_scales();
    const auto [front, height] = find_front(state);
    const double spread = 4 * scales.edge_diffusion_km2_per_year * std::max(end_year_ - state.year(), 0.) +
                          std::pow(4 * scales.cell_size, 2);
    Smoothness smoothness(state);
    std::vector<double> result(state.cells().size());
    std::vector<double> values;
    for (std::size_t index = 0; index < result.size(); ++index) {
      const Cell& cell = state.cells()[index];
      result[index] = smoothness.indicator(index);
      state.node_values(index, Field::front_level, values);
      if (*std::min_element(values.begin(), values.end()) > 0) continue;
      state.node_values(index, Field::humans_resistant, values);
      const double error = smoothness.error(values, *std::max_element(values.begin(), values.end()));
      if (error == 0) continue;
      // The error sits anywhere in the cell, so its far side counts.
      const double z = distance(front, cell.at({0.5, 0.5})) + cell.size / 2;
      const double near_z = std::max(z - cell.size, 0.);
      const double log_shift =
          std::log(error / height) + scales.decay_rate_per_km * z - near_z * near_z / spread;
      result[index] = std::max(result[index], std::exp(std::min(log_shift, 50.)) / scales.tolerance);
      // The weight assumes small errors. It says nothing of cells so large that the tail races over them.
      const auto races_at = [&](double size) {
        return Basis::of_degree(state.degree()).interpolation_error(scales.decay_rate_per_km * size) > 0.1;
      };
      if (races_at(2 * cell.size)) result[index] = std::max(result[index], races_at(cell.size) ? 1 : 0.5);
    }
    return result;
  }

 private:
  static double distance(const std::vector<Point>& points, Point to) {
    double least = HUGE_VAL;
    for (const Point point : points)
      least = std::min(least, std::pow(point.x - to.x, 2) + std::pow(point.y - to.y, 2));
    return std::sqrt(least);
  }

  /// The centres of the cells that the front cuts, and the largest I2. Before there is a front, the cells
  /// with the most I2 stand in for it.
  static std::pair<std::vector<Point>, double> find_front(const State& state) {
    std::vector<double> values;
    std::vector<double> peaks;
    std::vector<Point> front;
    double height = 0;
    for (std::size_t cell = 0; cell < state.cells().size(); ++cell) {
      state.node_values(cell, Field::humans_resistant, values);
      peaks.push_back(*std::max_element(values.begin(), values.end()));
      height = std::max(height, peaks.back());
      state.node_values(cell, Field::front_level, values);
      const auto [least, most] = std::minmax_element(values.begin(), values.end());
      if (*least <= 0 && *most > 0) front.push_back(state.cells()[cell].at({0.5, 0.5}));
    }
    height = parallel::max(height, state.communicator());
    if (!parallel::any(!front.empty(), state.communicator()))
      for (std::size_t cell = 0; cell < peaks.size(); ++cell)
        if (peaks[cell] > height / 2) front.push_back(state.cells()[cell].at({0.5, 0.5}));
    return {parallel::gather_all(front, state.communicator()), height};
  }

  double end_year_;
};

const Register<Criterion, GoalOriented> registration(
    "goal oriented",
    "The error in I2, weighted by its effect on the front's position, which grows like exp(lambda* z).");

}  // namespace
}  // namespace plasmofront
