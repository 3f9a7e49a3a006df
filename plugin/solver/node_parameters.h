// The model's parameters at a grid's nodes.
#pragma once

#include <algorithm>
#include <vector>

#include "coefficients/coefficients.h"
#include "solver/grid/grid.h"

namespace plasmofront {

/// Times that are closer than this many years are the same time.
constexpr double same_time = 1e-7;

/// A list of parameters has one entry for each node or, where nothing varies in space, one for all.
class NodeParameters {
 public:
  NodeParameters(const Grid& grid, const Geometry& geometry, const Coefficients& coefficients, double year);

  std::size_t entry_of(std::size_t node) const { return places_.size() == 1 ? 0 : node; }
  const std::vector<ModelParameters>& values() const { return values_; }
  /// Returns whether any value changed.
  bool move_to(double year);

  /// From twelve evenly spread times.
  std::vector<ModelParameters> mean(double from_year, double to_year) const;
  bool density_varies_in_time() const;
  /// m
  std::vector<double> mosquito_density(double year) const;

 private:
  const Coefficients& coefficients_;
  std::vector<Place> places_;
  /// The indices in model_parameter_table() of what varies in time.
  std::vector<std::size_t> changing_;
  std::vector<ModelParameters> values_;
};

/// Calls `action(entry, derive(parameters[entry]))`, and derives only once for a run of equal entries.
template <class Derive, class Action>
void for_each_derived(const std::vector<ModelParameters>& parameters, const Derive& derive,
                      const Action& action) {
  decltype(derive(parameters[0])) derived{};
  for (std::size_t entry = 0; entry < parameters.size(); ++entry) {
    const auto* numbers = reinterpret_cast<const unsigned char*>(&parameters[entry]);
    if (entry == 0 ||
        !std::equal(numbers, numbers + sizeof(ModelParameters), numbers - sizeof(ModelParameters)))
      derived = derive(parameters[entry]);
    action(entry, derived);
  }
}

}  // namespace plasmofront
