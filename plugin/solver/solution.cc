#include "solver/solution.h"

#include <algorithm>
#include <cmath>

#include "plasmofront/errors.h"

namespace plasmofront {
namespace {

constexpr std::size_t field_count = unknown_count + 1;

/// The fields of one recorded cell at a point of it.
void evaluate(const Grid& grid, const double* record, Point unit, double* fields) {
  const std::size_t count = grid.space.nodes_per_cell;
  const std::size_t side = grid.basis->points.size();
  const auto along = grid.basis->values(unit.x);
  const auto across = grid.dimension == 1 ? Basis::Values{1} : grid.basis->values(unit.y);
  std::array<double, (highest_degree + 1) * (highest_degree + 1)> shape{};
  for (std::size_t row = 0; row * side < count; ++row)
    for (std::size_t j = 0; j < side; ++j) shape[row * side + j] = across[row] * along[j];
  for (std::size_t field = 0; field < field_count; ++field) {
    double sum = 0;
    for (std::size_t q = 0; q < count; ++q) sum += shape[q] * record[field * count + q];
    fields[field] = sum;
  }
  // Where the front has not reached all of the cell, the nearest node speaks for the point.
  if (!std::isfinite(fields[unknown_count]))
    fields[unknown_count] = record[unknown_count * count +
                                   (std::max_element(shape.begin(), shape.begin() + count) - shape.begin())];
}

/// The record that holds a point of the cell `key`, and the point's unit coordinates in it.
std::pair<std::size_t, Point> source_of(const CellRecords& records, const CellKey& key, Point unit) {
  const Point corner = key.corner();
  const auto in_root = [&](Point p) {
    return Point{corner.x + key.width() * p.x, corner.y + key.width() * p.y};
  };
  constexpr double inside = 1 - 1e-3;
  const auto record = first_reaching(
      records.keys, CellKey::at(key.root, in_root({std::min(unit.x, inside), std::min(unit.y, inside)})));
  if (record == records.keys.size()) throw RunError("The stored solution does not cover the mesh.");
  const Point origin = records.keys[record].corner();
  const double width = records.keys[record].width();
  const Point point = in_root(unit);
  return {record, {(point.x - origin.x) / width, (point.y - origin.y) / width}};
}

}  // namespace

Proportions Solution::at(std::size_t node) const {
  const auto value = [&](std::size_t unknown) { return unknowns[index(unknown, node)]; };
  return {value(0), value(1), value(2), value(3), value(4), value(5)};
}

void Solution::set(std::size_t node, const Proportions& state) {
  std::size_t unknown = 0;
  for (const double value : {state.humans_sensitive, state.humans_resistant, state.immune_uninfected,
                             state.immune_infected, state.mosquitoes_sensitive, state.mosquitoes_resistant})
    unknowns[index(unknown++, node)] = value;
}

void Solution::interpolate_hanging(const NodeSpace& space) {
  for (std::size_t part = 0; part < 3; ++part) space.interpolate_hanging(&unknowns[part * block]);
}

CellRecords to_records(const Grid& grid, const Solution& solution) {
  const std::size_t count = grid.space.nodes_per_cell;
  CellRecords records{field_count * count, grid.keys,
                      std::vector<double>(grid.keys.size() * field_count * count)};
  double* value = records.values.data();
  for (std::size_t cell = 0; cell < grid.keys.size(); ++cell) {
    const auto* nodes = grid.space.nodes_of(cell);
    for (std::size_t unknown = 0; unknown < unknown_count; ++unknown)
      for (std::size_t q = 0; q < count; ++q) *value++ = solution.unknowns[solution.index(unknown, nodes[q])];
    for (std::size_t q = 0; q < count; ++q) *value++ = solution.arrival[nodes[q]];
  }
  return records;
}

Solution from_records(const Grid& grid, CellRecords records, std::vector<double>* refined) {
  const auto& space = grid.space;
  const std::size_t count = space.nodes_per_cell;
  records.deal_out(grid.keys, grid.communicator());

  // The cells around a node may disagree by round-off or by a clipped undershoot. Taking the least makes the
  // result the same for any number of ranks.
  Solution solution(space.node_count());
  for (std::size_t part = 0; part < 3; ++part)
    std::fill_n(&solution.unknowns[part * solution.block], 2 * space.node_count(), HUGE_VAL);
  if (refined != nullptr) refined->assign(space.node_count(), 0);
  for (std::size_t cell = 0; cell < grid.keys.size(); ++cell) {
    const CellKey& key = grid.keys[cell];
    const auto first = first_reaching(records.keys, key);
    const bool unchanged = first < records.keys.size() && records.keys[first] == key;
    for (std::size_t q = 0; q < count; ++q) {
      const std::size_t node = space.nodes_of(cell)[q];
      std::array<double, field_count> fields{};
      if (unchanged) {
        for (std::size_t field = 0; field < field_count; ++field)
          fields[field] = records.of(first)[field * count + q];
      } else {
        const auto [record, unit] = source_of(records, key, grid.unit_point(q));
        evaluate(grid, records.of(record), unit, fields.data());
        if (refined != nullptr && records.keys[record].level < key.level) (*refined)[node] = 1;
      }
      for (std::size_t field = 0; field < field_count; ++field) {
        double& least =
            field < unknown_count ? solution.unknowns[solution.index(field, node)] : solution.arrival[node];
        least = std::min(least, fields[field]);
      }
    }
  }
  for (std::size_t part = 0; part < 3; ++part)
    space.share(&solution.unknowns[part * solution.block], 2, NodeSpace::Combine::min);
  space.share(solution.arrival.data(), 1, NodeSpace::Combine::min);
  if (refined != nullptr) space.share(refined->data(), 1, NodeSpace::Combine::max);
  return solution;
}

}  // namespace plasmofront
