#include "output/fields/grid_maker.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "output/fields/sampling.h"
#include "output/prediction.h"

namespace plasmofront {
namespace {

double proportion(double value) { return std::clamp(value, 0.0, 1.0); }

double resistant_share(double sensitive, double resistant) {
  return resistant > 0 ? resistant / (proportion(sensitive) + resistant) : 0;
}

class PieceBuilder {
 public:
  PieceBuilder(const State& state, const Scenario& scenario, RunContext& run, LocalSpeed& speed,
               const ArrayRequest& request)
      : state_(state), scenario_(scenario), run_(run), speed_(speed), request_(request) {
    for (int parts = 1; parts <= CellSampling::most_parts; ++parts)
      samplings_.emplace_back(state.node_positions(), parts, state.dimension());
  }

  GridPiece make() && {
    choose_samplings();
    add_points_and_cells();
    add_unknowns();
    if (wants("arrival_year")) add_arrival();
    add_theory();
    add_cell_arrays();
    piece_.numbers.push_back({"year", {state_.year()}});
    for (const auto& region : scenario_.geometry->regions()) piece_.region_names.push_back(region.name);
    return std::move(piece_);
  }

 private:
  struct Element {
    std::size_t cell;
    const CellSampling* sampling;
  };

  bool wants(const std::string& name) const {
    return request_.all || std::count(request_.names.begin(), request_.names.end(), name) > 0;
  }

  /// The nodes alone draw a cell well, unless it holds the front or is large in a picture of the domain.
  void choose_samplings() {
    const Box box = scenario_.geometry->bounds();
    const double extent = std::max(box.upper.x - box.lower.x, box.upper.y - box.lower.y);
    const double longest_piece = extent / (state_.dimension() == 1 ? 1000 : 100);
    std::vector<double> levels;
    for (std::size_t cell = 0; cell < state_.cells().size(); ++cell) {
      state_.node_values(cell, Field::front_level, levels);
      const auto [least, greatest] = std::minmax_element(levels.begin(), levels.end());
      const bool holds_front = *least <= 0 && *greatest > 0;
      if (request_.only_front && !holds_front) continue;
      const double wanted = std::round(state_.cells()[cell].size / state_.degree() / longest_piece);
      const double parts = std::clamp<double>(wanted, holds_front ? 2 : 1, CellSampling::most_parts);
      elements_.push_back({cell, &samplings_[state_.degree() == 1 ? 0 : static_cast<int>(parts) - 1]});
      point_count_ += elements_.back().sampling->point_count();
    }
  }

  void add_points_and_cells() {
    const bool plane = state_.dimension() == 2;
    piece_.corners_per_cell = plane ? 4 : 2;
    piece_.coordinates.resize(3 * point_count_);
    piece_.corners.reserve(piece_.corners_per_cell * point_count_);
    std::int64_t index = 0;
    for (const auto& [cell, sampling] : elements_) {
      const Cell& shape = state_.cells()[cell];
      const auto& positions = sampling->positions();
      const auto width = static_cast<std::int64_t>(positions.size());
      for (std::int64_t y = 0; y < (plane ? width : 1); ++y)
        for (std::int64_t x = 0; x < width; ++x, ++index) {
          const Point point = shape.at({positions[x], positions[y]});
          piece_.coordinates[3 * index] = point.x;
          piece_.coordinates[3 * index + 1] = point.y;
          if (x + 1 == width || y + 1 == width) continue;
          piece_.corners.push_back(index);
          piece_.corners.push_back(index + 1);
          if (!plane) continue;
          piece_.corners.push_back(index + 1 + width);
          piece_.corners.push_back(index + width);
        }
    }
  }

  std::vector<double> sampled(Field field) const {
    std::vector<double> values;
    values.reserve(point_count_);
    std::vector<double> at_nodes;
    for (const auto& [cell, sampling] : elements_) {
      state_.node_values(cell, field, at_nodes);
      sampling->append(at_nodes, values);
    }
    return values;
  }

  void add_unknowns() {
    const std::array<std::pair<const char*, Field>, 6> unknowns{{{"I1", Field::humans_sensitive},
                                                                 {"I2", Field::humans_resistant},
                                                                 {"R", Field::immune_uninfected},
                                                                 {"J", Field::immune_infected},
                                                                 {"i1", Field::mosquitoes_sensitive},
                                                                 {"i2", Field::mosquitoes_resistant}}};
    for (const auto& [name, field] : unknowns) {
      if (!wants(name)) continue;
      auto values = sampled(field);
      std::transform(values.begin(), values.end(), values.begin(), proportion);
      piece_.point_arrays.push_back({name, std::move(values)});
    }

    const auto sensitive = sampled(Field::humans_sensitive);
    const auto resistant = sampled(Field::humans_resistant);
    if (wants("resistant_share")) {
      std::vector<double> shares(point_count_);
      std::transform(sensitive.begin(), sensitive.end(), resistant.begin(), shares.begin(), resistant_share);
      piece_.point_arrays.push_back({"resistant_share", std::move(shares)});
    }
    if (wants("invasion_progress")) {
      auto values = sampled(Field::front_level);
      for (double& value : values) value = proportion((1 + value) / 2);
      piece_.point_arrays.push_back({"invasion_progress", std::move(values)});
    }
  }

  void add_arrival() {
    auto years = sampled(Field::arrival_year);
    // A polynomial can overshoot between nodes. NaN stays NaN.
    for (double& year : years) year = std::clamp(year, scenario_.start_year, state_.year());
    piece_.point_arrays.push_back({"arrival_year", std::move(years)});
  }

  Point point(std::size_t index) const {
    return {piece_.coordinates[3 * index], piece_.coordinates[3 * index + 1]};
  }

  void add_theory() {
    const bool speed = wants("local_speed_km_per_year");
    const bool arrival = wants("predicted_arrival_year");
    if (!speed && !arrival) return;
    std::vector<Point> points(point_count_);
    for (std::size_t index = 0; index < point_count_; ++index) points[index] = point(index);
    if (arrival)
      piece_.point_arrays.push_back(
          {"predicted_arrival_year", predicted_arrival_years(scenario_, run_, points)});
    if (!speed) return;

    auto speeds = local_speeds(points);
    // The least is negated, so that one reduction finds both ends.
    std::array<double, 2> ends{-std::numeric_limits<double>::infinity(), 0};
    for (const double value : speeds) ends = {std::max(ends[0], -value), std::max(ends[1], value)};
    MPI_Allreduce(MPI_IN_PLACE, ends.data(), 2, MPI_DOUBLE, MPI_MAX, state_.communicator());
    piece_.numbers.push_back({"speed_km_per_year", {ends[1]}});
    piece_.numbers.push_back({"least_speed_km_per_year", {-ends[0]}});
    piece_.point_arrays.push_back({"local_speed_km_per_year", std::move(speeds)});
  }

  std::vector<double> local_speeds(const std::vector<Point>& points) const {
    if (points.empty()) return {};
    const bool varies = scenario_.coefficients->variation().in_space;
    const auto places = places_at(*scenario_.geometry, varies ? points : std::vector<Point>{points.front()});
    const auto fronts = speed_.at(places, state_.year());
    std::vector<double> speeds(points.size());
    for (std::size_t index = 0; index < points.size(); ++index)
      speeds[index] = fronts[varies ? index : 0].speed * days_per_year;
    return speeds;
  }

  /// Calls `value(cell, small cell)` for each small cell.
  template <class Function>
  void add_cell_array(const std::string& name, const Function& value) {
    if (!wants(name)) return;
    std::vector<std::int32_t> values;
    values.reserve(piece_.cell_count());
    for (const auto& [cell, sampling] : elements_) {
      const std::size_t width = sampling->positions().size() - 1;
      for (std::size_t part = 0; part < (state_.dimension() == 2 ? width * width : width); ++part)
        values.push_back(static_cast<std::int32_t>(value(cell, values.size())));
    }
    piece_.cell_arrays.push_back({name, std::move(values)});
  }

  void add_cell_arrays() {
    add_cell_array("region", [&](std::size_t, std::size_t small) {
      const std::int64_t* corners = &piece_.corners[small * piece_.corners_per_cell];
      const Point first = point(corners[0]);
      const Point opposite = point(corners[piece_.corners_per_cell / 2]);
      return scenario_.geometry->region_at({(first.x + opposite.x) / 2, (first.y + opposite.y) / 2});
    });
    add_cell_array("level", [&](std::size_t cell, std::size_t) { return state_.cells()[cell].level; });
    add_cell_array("element", [](std::size_t cell, std::size_t) { return cell; });
    if (!wants("level")) return;
    double finest = 0;
    for (const Cell& cell : state_.cells()) finest = std::max<double>(finest, cell.finest_level);
    MPI_Allreduce(MPI_IN_PLACE, &finest, 1, MPI_DOUBLE, MPI_MAX, state_.communicator());
    piece_.numbers.push_back({"finest_level", {finest}});
  }

  const State& state_;
  const Scenario& scenario_;
  RunContext& run_;
  LocalSpeed& speed_;
  const ArrayRequest& request_;
  std::vector<CellSampling> samplings_;
  std::vector<Element> elements_;
  std::size_t point_count_ = 0;
  GridPiece piece_;
};

}  // namespace

GridPiece GridMaker::make(const State& state, const ArrayRequest& request) {
  return PieceBuilder(state, scenario_, run_, speed_, request).make();
}

}  // namespace plasmofront
