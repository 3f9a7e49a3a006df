#include "solver/node_parameters.h"

#include "model/parameter_table.h"

namespace plasmofront {
namespace {

bool is_density_factor(std::size_t index) {
  ModelParameters probe;
  const double* member = &model_parameter_table()[index].in(probe);
  return member == &probe.mosquitoes_per_human || member == &probe.human_density;
}

std::vector<Place> node_places(const Grid& grid, const Geometry& geometry) {
  std::vector<double> footprints(grid.points.size());
  for (std::size_t entry = 0; entry < grid.space.cell_nodes.size(); ++entry) {
    double& footprint = footprints[grid.space.cell_nodes[entry]];
    footprint =
        std::max(footprint, grid.cells[entry / grid.space.nodes_per_cell].size / grid.basis->degree());
  }
  grid.space.share(footprints.data(), 1, NodeSpace::Combine::max);
  auto places = places_at(geometry, grid.points);
  for (std::size_t node = 0; node < places.size(); ++node) places[node].footprint = footprints[node];
  return places;
}

}  // namespace

NodeParameters::NodeParameters(const Grid& grid, const Geometry& geometry, const Coefficients& coefficients,
                               double year)
    : coefficients_(coefficients),
      places_(coefficients.variation().in_space ? node_places(grid, geometry)
                                                : places_at(geometry, {geometry.outline().front().front()})),
      values_(coefficients.at(places_, year)) {
  for (std::size_t index = 0; index < model_parameter_table().size(); ++index)
    if (coefficients.variation(index).in_time) changing_.push_back(index);
}

bool NodeParameters::move_to(double year) {
  bool changed = false;
  std::vector<double> numbers;
  for (const auto index : changing_) {
    coefficients_.evaluate(index, places_, year, numbers);
    const auto member = model_parameter_table()[index].in;
    for (std::size_t entry = 0; entry < values_.size(); ++entry) {
      double& value = member(values_[entry]);
      changed = changed || value != numbers[entry];
      value = numbers[entry];
    }
  }
  return changed;
}

std::vector<ModelParameters> NodeParameters::mean(double from_year, double to_year) const {
  constexpr int months = 12;
  auto mean = values_;
  std::vector<double> numbers;
  for (const auto index : changing_) {
    const auto member = model_parameter_table()[index].in;
    for (auto& parameters : mean) member(parameters) = 0;
    for (int month = 0; month < months; ++month) {
      coefficients_.evaluate(index, places_, from_year + (to_year - from_year) * (month + 0.5) / months,
                             numbers);
      for (std::size_t entry = 0; entry < mean.size(); ++entry)
        member(mean[entry]) += numbers[entry] / months;
    }
  }
  return mean;
}

bool NodeParameters::density_varies_in_time() const {
  return std::any_of(changing_.begin(), changing_.end(), is_density_factor);
}

std::vector<double> NodeParameters::mosquito_density(double year) const {
  std::vector<double> density(values_.size(), 1);
  std::vector<double> numbers;
  for (std::size_t index = 0; index < model_parameter_table().size(); ++index) {
    if (!is_density_factor(index)) continue;
    const bool changes = coefficients_.variation(index).in_time;
    if (changes) coefficients_.evaluate(index, places_, year, numbers);
    const auto member = model_parameter_table()[index].in;
    for (std::size_t entry = 0; entry < density.size(); ++entry) {
      auto parameters = values_[entry];
      density[entry] *= changes ? numbers[entry] : member(parameters);
    }
  }
  return density;
}

}  // namespace plasmofront
