#include <algorithm>

#include "plasmofront/plugin.h"

namespace plasmofront {
namespace {

class Gradient : public Criterion {
 public:
  explicit Gradient(const Settings& /*settings*/) {}

  std::vector<double> indicators(const State& state) override {
    std::vector<double> result(state.cells().size());
    std::vector<double> values;
    for (std::size_t cell = 0; cell < result.size(); ++cell) {
      state.node_values(cell, Field::humans_resistant, values);
      const auto [least, most] = std::minmax_element(values.begin(), values.end());
      result[cell] = *most - *least;
    }
    return result;
  }
};

const Register<Criterion, Gradient> registration(
    "gradient",
    "The change in I2 across a cell: its size times the gradient. It sees only the visible front.");

}  // namespace
}  // namespace plasmofront
