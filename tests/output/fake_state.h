// A State whose fields are given by formulas, so that the outputs can be tested against exact answers.
#pragma once

#include <functional>
#include <vector>

#include "mesh/geometry.h"
#include "plasmofront/state.h"

namespace plasmofront::test {

class FakeState : public State {
 public:
  using Formula = std::function<double(Point, double year)>;

  /// A grid on the box, which is 1D if `rows` is zero. Inner vertices move by up to `distortion` cells.
  FakeState(const Box& box, int columns, int rows, int degree, double distortion = 0);
  /// A 1D mesh of any lines.
  FakeState(const std::vector<std::array<Point, 2>>& lines, int degree);

  /// km behind the front. The share is a logistic function of it, and I1 + I2 = 0.2.
  Formula depth;
  /// Takes the place of (I2 - I1) / (I2 + I1) as the front level, if set.
  Formula level;
  /// The front has been wherever this year is not after `now`.
  std::function<double(Point)> arrival;
  double now = 0;
  /// The km in the plane for each km on the ground.
  double map_scale = 1;

  static double share_at_depth(double depth);

  int dimension() const override { return dimension_; }
  int degree() const override { return static_cast<int>(nodes_.size()) - 1; }
  double year() const override { return now; }
  MPI_Comm communicator() const override { return MPI_COMM_SELF; }
  const FrontScales& front_scales() const override { return scales_; }
  const std::vector<Cell>& cells() const override { return cells_; }
  std::uint64_t mesh_revision() const override { return 0; }
  std::uint64_t node_count() const override { return 0; }
  const std::vector<double>& node_positions() const override { return nodes_; }
  void node_values(std::size_t cell, Field field, std::vector<double>& values) const override;
  void node_weights(std::size_t cell, std::vector<double>& weights) const override;
  double value(const Location& location, Field field) const override;
  std::optional<Anchor> anchor(Point point, double reach) const override;
  std::optional<Location> locate(const Anchor& anchor) const override;
  const dealii::DoFHandler<1, 2>* dof_handler_1d() const override { return nullptr; }
  const dealii::DoFHandler<2, 2>* dof_handler_2d() const override { return nullptr; }
  void node_indices(std::size_t cell, std::vector<std::uint64_t>& indices) const override;

 private:
  void set_degree(int degree);
  std::vector<Point> unit_nodes() const;
  double exact(Point point, Field field) const;

  int dimension_;
  std::vector<Cell> cells_;
  std::vector<double> nodes_;
  std::vector<double> weights_;
  FrontScales scales_{14, 0.2, 100, 10, 0.005, false};
};

}  // namespace plasmofront::test
