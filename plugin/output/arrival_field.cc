#include "output/arrival_field.h"

#include <algorithm>
#include <cmath>

namespace plasmofront {

bool ArrivalField::enter(std::size_t cell) {
  state_.node_values(cell, Field::arrival_year, years_);
  wholly_reached_ = true;
  earliest_ = latest_ = no_value;
  for (const double year : years_) {
    wholly_reached_ = wholly_reached_ && !std::isnan(year);
    earliest_ = std::fmin(earliest_, year);
    latest_ = std::fmax(latest_, year);
  }
  if (!wholly_reached_) state_.node_values(cell, Field::front_level, levels_);
  return !std::isnan(earliest_);
}

double ArrivalField::at(Point unit) const {
  return wholly_reached_ ? std::clamp(basis_.value(years_, unit), earliest_, latest_)
                         : in_partly_reached_cell(unit);
}

/// Only the four nodes around the point count, or two in 1D. Between the reached ones and the front, the year
/// rises to the present as the front level falls to zero.
double ArrivalField::in_partly_reached_cell(Point unit) const {
  const auto& nodes = state_.node_positions();
  const auto span = [&](double position) {
    const std::size_t first =
        std::upper_bound(nodes.begin() + 1, nodes.end() - 1, position) - nodes.begin() - 1;
    return std::pair(first,
                     std::clamp((position - nodes[first]) / (nodes[first + 1] - nodes[first]), 0.0, 1.0));
  };
  const auto [column, right] = span(unit.x);
  const auto [row, up] = span(state_.dimension() == 2 ? unit.y : 0);

  double reached = 0;
  double year = 0;
  double level = 0;
  for (std::size_t corner = 0; corner < (state_.dimension() == 2 ? 4U : 2U); ++corner) {
    const std::size_t node = (row + corner / 2) * nodes.size() + column + corner % 2;
    if (std::isnan(years_[node])) continue;
    const double weight = (corner % 2 == 1 ? right : 1 - right) * (corner / 2 == 1 ? up : 1 - up);
    reached += weight;
    year += weight * years_[node];
    level += weight * levels_[node];
  }
  if (reached > 1 - 1e-9) return year / reached;

  const double level_here = basis_.value(levels_, unit);
  const double now = state_.year();
  if (reached == 0) return level_here > 0 ? now : no_value;
  year /= reached;
  level /= reached;
  // Where the front has withdrawn, it is only known to have turned somewhere between the nodes.
  if (level <= 0) return reached >= 0.5 ? year : no_value;
  if (level_here <= 0) return no_value;
  return now - (now - year) * std::min(level_here / level, 1.0);
}

}  // namespace plasmofront
