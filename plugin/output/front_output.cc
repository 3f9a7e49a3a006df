// front.csv: how far the front has come, how fast it moves, and the speeds that theory predicts.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "output/built_in_output.h"
#include "output/files.h"
#include "output/front_measure.h"
#include "output/front_theory.h"
#include "output/ranks.h"

namespace plasmofront {
namespace {

constexpr std::array<std::pair<const char*, double FrontRecord::*>, 8> saved_members{{
    {"year", &FrontRecord::year},
    {"position", &FrontRecord::position},
    {"invaded", &FrontRecord::invaded},
    {"length", &FrontRecord::length},
    {"length_years", &FrontRecord::length_years},
    {"speed", &FrontRecord::speed},
    {"asymptotic_speed", &FrontRecord::asymptotic_speed},
    {"finite_time_speed", &FrontRecord::finite_time_speed},
}};

std::string header_for(const Geometry& geometry) {
  return csv_header(
      fmt::format("year,{},speed_km_per_year,asymptotic_speed_km_per_year,finite_time_speed_km_per_year,{}",
                  geometry.dimension() == 1 ? "front_km" : "invaded_km2",
                  geometry.dimension() == 1 ? "invaded_km,front_count" : "front_length_km"));
}

/// The invaded size grows at the rate (mean normal speed) x (length of the front). So the speed over an
/// interval is the size gained over the time integral of the length, which is sampled between output times.
/// That holds too while fronts appear, merge or run into the coast.
class FrontOutput final : public BuiltInOutput {
 public:
  explicit FrontOutput(const Settings& settings)
      : BuiltInOutput(settings), file_(directory_ / "front.csv", header_for(geometry_)), theory_(scenario_) {}

 private:
  void follow(const State& state) override {
    if (!years_.empty() && sampling_period(state.year()) == sampling_period(years_.back())) return;
    years_.push_back(state.year());
    lengths_.push_back(measure_front(state, FrontDetail::length_only).length);
  }

  double sampling_period(double year) const {
    const double spacing = std::min(run_.output_interval, 2.0) / (geometry_.dimension() == 1 ? 32 : 4);
    return std::floor((year - scenario_.start_year + year_tolerance) / spacing);
  }

  /// Adds the samples to the integral, and keeps only the last.
  void integrate_lengths(const State& state) {
    if (years_.empty()) return;
    sum_over_ranks(state, lengths_);
    if (!std::isnan(summed_length_)) lengths_.front() = summed_length_;
    for (std::size_t sample = 1; sample < years_.size(); ++sample)
      length_years_ += (years_[sample] - years_[sample - 1]) * (lengths_[sample] + lengths_[sample - 1]) / 2;
    summed_length_ = lengths_.back();
    years_ = {years_.back()};
    lengths_ = {0};
  }

  void record(const State& state) override {
    const FrontMeasure front = measure_front(state);
    FrontRecord now;
    now.year = state.year();
    const double since = results_.front.empty() ? now.year : results_.front.back().year;

    const SpeedSums predicted = theory_.sum_over(front.pieces, (since + now.year) / 2);
    std::vector<double> sums{front.invaded, front.length, predicted.asymptotic, predicted.finite_time};
    sum_over_ranks(state, sums);
    now.invaded = sums[0];
    now.length = sums[1];
    if (now.length > 0) {
      now.asymptotic_speed = sums[2] / now.length;
      now.finite_time_speed = sums[3] / now.length;
    }

    integrate_lengths(state);
    now.length_years = length_years_;
    if (!years_.empty()) now.length_years += (now.year - years_.back()) * (summed_length_ + now.length) / 2;

    if (state.dimension() == 1) now.position = position_of(state, front);
    const double facing = facing_of(front);
    if (!results_.front.empty())
      now.speed = speed_between(results_.front.back(), now, facings_.back(), facing);
    results_.front.push_back(now);
    facings_.push_back(facing);
  }

  static const FrontPiece& rightmost(const FrontMeasure& front) {
    return *std::max_element(front.pieces.begin(), front.pieces.end(),
                             [](const FrontPiece& a, const FrontPiece& b) { return a.point.x < b.point.x; });
  }

  /// On an interval, 1 if the rightmost front has the invaded side on its left and -1 if not; otherwise 0.
  double facing_of(const FrontMeasure& front) const {
    if (!geometry_.is_interval() || front.pieces.empty()) return 0;
    return rightmost(front).faces_right ? 1 : -1;
  }

  double position_of(const State& state, const FrontMeasure& front) const {
    if (geometry_.is_interval() || scenario_.initial_state.step_position)
      return front.pieces.empty() ? no_value : rightmost(front).point.x;
    std::vector<Location> origins;
    for (const auto& introduction : scenario_.initial_state.introductions) {
      if (introduction.year > state.year()) break;
      const auto anchor =
          state.anchor(introduction.point, introduction.radius + state.front_scales().cell_size);
      if (const auto location = anchor ? state.locate(*anchor) : std::nullopt) origins.push_back(*location);
    }
    return farthest_invaded(state, front, origins);
  }

  static double speed_between(const FrontRecord& before, const FrontRecord& now, double faced,
                              double facing) {
    const double years = now.year - before.year;
    const double length_years = now.length_years - before.length_years;
    // On an interval, the rightmost front is the same one as before if none has come or gone.
    const bool same_fronts = facing != 0 && facing == faced && now.length == before.length &&
                             std::abs(length_years - now.length * years) < 1e-6 * years;
    if (same_fronts) return facing * (now.position - before.position) / years;
    return length_years > 0 ? (now.invaded - before.invaded) / length_years : no_value;
  }

  void update_files(const State& state) override {
    file_.update(results_.front.size(), [&](std::size_t time) {
      const FrontRecord& row = results_.front[time];
      const bool line = state.dimension() == 1;
      return fmt::format("{},{},{},{},{},{}{}\n", csv_number(row.year, year_digits),
                         csv_number(line ? row.position : row.invaded), csv_number(row.speed, 8),
                         csv_number(row.asymptotic_speed, 8), csv_number(row.finite_time_speed, 8),
                         line ? csv_number(row.invaded) + "," : "", csv_number(row.length, 7));
    });
  }

  void save_to(const State& state, Saved& saved) override {
    integrate_lengths(state);
    for (const auto& [name, member] : saved_members)
      for (const auto& row : results_.front) saved.numbers(name).push_back(row.*member);
    saved.numbers("facing") = facings_;
    saved.numbers("sampled_year") = years_;
    saved.numbers("sampled_length") = {summed_length_};
    saved.numbers("sampled_length_years") = {length_years_};
  }

  void restore_from(const Saved& saved) override {
    const auto& years = saved.numbers("year");
    results_.front.resize(times_to_keep(saved, years));
    for (const auto& [name, member] : saved_members)
      for (std::size_t time = 0; time < results_.front.size(); ++time)
        results_.front[time].*member = saved.numbers(name, years.size())[time];
    facings_ = saved.numbers("facing", years.size());
    facings_.resize(results_.front.size());
    years_ = saved.numbers("sampled_year");
    lengths_.assign(years_.size(), 0);
    summed_length_ = saved.number("sampled_length");
    length_years_ = saved.number("sampled_length_years");
  }

  SeriesFile file_;
  FrontTheory theory_;
  /// One for each record.
  std::vector<double> facings_;
  /// The samples of this rank's part of the front that are not yet in the integral.
  std::vector<double> years_;
  std::vector<double> lengths_;
  /// The whole front's length at the first of those samples, if that is known.
  double summed_length_ = no_value;
  double length_years_ = 0;
};

const Register<Output, FrontOutput> registration(
    "front", "front.csv: the front's position or the invaded area, with measured and predicted speeds.");

}  // namespace
}  // namespace plasmofront
