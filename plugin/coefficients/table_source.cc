// A coefficient that is a column of a table: by region, by year or month, or both.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "coefficients/expression.h"
#include "coefficients/table_reader.h"
#include "input/names.h"
#include "input/text.h"
#include "mesh/geometry.h"

namespace plasmofront {
namespace {

/// Each value holds from its time until the next. Neighbouring values differ.
using Series = std::vector<std::pair<double, double>>;

/// Turns the rows of a table into a series for each region that has a value at every time of the run.
class Completion {
 public:
  Completion(const CoefficientTable& table, Fill fill, const Surroundings& around)
      : table_(table),
        fill_(fill),
        around_(around),
        origin_(around.parameters->origin(around.parameter_path)) {}

  std::vector<Series> series() {
    std::vector<Series> all;
    std::vector<std::size_t> absent;
    for (std::size_t region = 0; region < table_.rows.size(); ++region) {
      all.push_back(series_of(region));
      if (all.back().empty()) absent.push_back(region);
    }
    if (absent.size() == all.size())
      throw InputError(
          fmt::format("{}: {} has no value for any region of the domain. It names {}; the regions are {}.{}",
                      origin_, table_.name, listing(table_.other_names, 6), listing(around_.region_names, 6),
                      misspellings(absent)));
    report(absent);
    const auto sources = fill_.nearest ? nearest_regions(all, absent) : absent;
    for (std::size_t n = 0; n < absent.size(); ++n)
      all[absent[n]] = fill_.value ? Series{{0, *fill_.value}} : all[sources[n]];
    return all;
  }

 private:
  std::string label(std::size_t region, double time) const {
    std::string text = table_.by_region ? around_.region_names[region] + " " : "";
    if (table_.by_year) return text + fmt::format("from year {:.7g}", time);
    return text + fmt::format("in month {}", std::lround(time * 12) + 1);
  }

  Series series_of(std::size_t region) {
    auto rows = table_.rows[region];
    const auto has_value = [](const TableRow& row) { return row.value.has_value(); };
    if (std::none_of(rows.begin(), rows.end(), has_value)) return {};
    if (table_.by_month) find_absent_months(region, rows);
    // What `nearest` takes before the first value. Months wrap around the year.
    double held = table_.by_year ? std::find_if(rows.begin(), rows.end(), has_value)->value.value_or(0)
                                 : std::find_if(rows.rbegin(), rows.rend(), has_value)->value.value_or(0);
    if (table_.by_year && rows.front().time > around_.start_year + same_instant)
      rows.insert(rows.begin(), {around_.start_year, {}, 0});

    Series series;
    for (std::size_t n = 0; n < rows.size(); ++n) {
      const bool matters =
          !table_.by_year || (rows[n].time <= around_.end_year &&
                              (n + 1 == rows.size() || rows[n + 1].time > around_.start_year));
      if (!rows[n].value && matters) gaps_.push_back(label(region, rows[n].time));
      held = rows[n].value.value_or(fill_.value.value_or(held));
      if (series.empty() || held != series.back().second) series.emplace_back(rows[n].time, held);
    }
    return series;
  }

  /// A month without a row goes on with the one before, which suits quarters and policy dates. But the table
  /// may list only a season, or only some years.
  void find_absent_months(std::size_t region, const std::vector<TableRow>& rows) {
    const auto month_of = [](const TableRow& row) { return std::lround(12 * row.time); };
    if (table_.by_year) {
      const double next = rows.back().time + 1. / 12;
      if (rows.size() >= 12 && month_of(rows.back()) - month_of(rows[rows.size() - 12]) < 12 &&
          next < around_.end_year - same_instant)
        held_.push_back(label(region, next));
      return;
    }
    const auto count = static_cast<long>(rows.size());
    for (long n = 0; n < count; ++n) {
      const long next = n + 1 < count ? month_of(rows[n + 1]) : month_of(rows[0]) + 12;
      if ((next - month_of(rows[n])) * count > 12)
        held_.push_back(label(region, std::fmod(month_of(rows[n]) + 1, 12) / 12));
    }
  }

  std::string misspellings(const std::vector<std::size_t>& absent) const {
    constexpr std::size_t most_compared = 20;
    std::string text;
    for (std::size_t n = 0; n < std::min(absent.size(), most_compared) && table_.by_region; ++n) {
      const std::string& name = around_.region_names[absent[n]];
      if (const auto* near = nearest_name(name, table_.other_names))
        text += fmt::format(" It has {}. Did you mean {}?", in_quotes(*near), in_quotes(name));
    }
    return text;
  }

  void report(const std::vector<std::size_t>& absent) const {
    std::vector<std::string> missing;
    missing.reserve(absent.size() + gaps_.size());
    for (const std::size_t region : absent) missing.push_back(around_.region_names[region]);
    missing.insert(missing.end(), gaps_.begin(), gaps_.end());
    const std::string start = origin_ + ": " + table_.name;
    const std::string hints = misspellings(absent);
    if (!missing.empty() && !fill_.is_stated())
      throw InputError(
          fmt::format("{} has no value for {}.{} {}", start, listing(missing), hints, how_to_fill));
    if (!hints.empty())
      around_.messages->warn(start + " may misspell a region, which then gets the fill." + hints);
    if (!missing.empty())
      around_.messages->note(
          fmt::format("{} has no value for {}: {} is used.", start, listing(missing), fill_.text()));
    if (!held_.empty())
      around_.messages->warn(
          fmt::format("{} has no row {}{}, so the value before goes on until the next row, whatever the "
                      "fill. If that is not meant, add the row.",
                      start, table_.by_region ? "for " : "", listing(held_)));
    if (!table_.other_names.empty())
      around_.messages->note(fmt::format("{} has rows for {}, which the domain does not have.", start,
                                         listing(table_.other_names, 4)));
  }

  /// By the distance between the regions' centres.
  std::vector<std::size_t> nearest_regions(const std::vector<Series>& all,
                                           const std::vector<std::size_t>& absent) const {
    if (absent.empty()) return {};
    std::vector<Point> centres(all.size());
    for (const Sample& sample : around_.geometry->samples(16)) {
      const double share = sample.weight / around_.geometry->regions()[sample.region].size;
      centres[sample.region].x += share * sample.point.x;
      centres[sample.region].y += share * sample.point.y;
    }
    std::vector<std::size_t> nearest;
    for (const std::size_t region : absent) {
      std::pair<double, std::size_t> best{HUGE_VAL, 0};
      for (std::size_t other = 0; other < all.size(); ++other) {
        const double distance =
            std::hypot(centres[other].x - centres[region].x, centres[other].y - centres[region].y);
        if (!all[other].empty()) best = std::min(best, {distance, other});
      }
      nearest.push_back(best.second);
    }
    return nearest;
  }

  const CoefficientTable& table_;
  Fill fill_;
  const Surroundings& around_;
  std::string origin_;
  std::vector<std::string> gaps_;
  std::vector<std::string> held_;
};

class TableSource final : public CoefficientSource {
 public:
  explicit TableSource(const Settings& settings) {
    const Surroundings& around = settings.surroundings();
    const FileReference reference(around.argument, {"fill", "nodata", "region"},
                                  around.parameters->origin(around.parameter_path));
    const Fill fill = reference.fill(around.range);
    const CoefficientTable table = read_coefficient_table(reference, around);
    series_ = Completion(table, fill, around).series();
    cyclic_ = table.by_month && !table.by_year;
    study(around.start_year, cyclic_ ? around.start_year + 1 : around.end_year);
    if (!variation_.in_time && !cyclic_ && !jump_years(-HUGE_VAL, HUGE_VAL).empty())
      around.messages->note(unchanged_in_run(around));
  }

  void evaluate(const std::vector<Place>& places, double year, std::vector<double>& values) const override {
    if (series_.size() == 1) return values.assign(places.size(), value(series_.front(), year));
    std::vector<double> by_region(series_.size(), NAN);
    values.resize(places.size());
    for (std::size_t n = 0; n < places.size(); ++n) {
      double& known = by_region.at(places[n].region);
      if (std::isnan(known)) known = value(series_[places[n].region], year);
      values[n] = known;
    }
  }

  Variation variation() const override { return variation_; }

  std::vector<double> jump_years(double from, double to) const override {
    std::vector<double> times;
    for (const Series& series : series_) {
      const bool wraps = cyclic_ && series.front().second != series.back().second;
      for (std::size_t n = wraps ? 0 : 1; n < series.size(); ++n) times.push_back(series[n].first);
    }
    std::sort(times.begin(), times.end());
    times.erase(std::unique(times.begin(), times.end()), times.end());
    std::vector<double> years;
    for (int n = 0; n <= (cyclic_ ? std::floor(to) - std::floor(from) : 0); ++n)
      for (const double time : times) {
        const double year = (cyclic_ ? std::floor(from) + n : 0) + time;
        if (year > from && year < to) years.push_back(year);
      }
    return years;
  }

 private:
  double value(const Series& series, double year) const {
    // The same sum as in jump_years(), so that the two agree to the last bit.
    const double offset = cyclic_ ? std::floor(year) : 0;
    const auto next = std::partition_point(series.begin(), series.end(),
                                           [&](const auto& entry) { return offset + entry.first <= year; });
    if (next != series.begin()) return (next - 1)->second;
    return (cyclic_ ? series.back() : series.front()).second;
  }

  void study(double start, double end) {
    std::vector<double> times = jump_years(start, std::nextafter(end, HUGE_VAL));
    variation_.in_time = !times.empty();
    variation_.yearly = cyclic_ || times.empty() || end - start >= 2;
    times.push_back(start);
    // A series is constant between its jumps, so comparing the values just after them compares everything.
    for (const double time : times) {
      const double year = time + same_instant;
      for (const Series& series : series_) {
        if (variation_.in_space && !variation_.yearly) return;
        const double now = value(series, year);
        variation_.in_space |= now != value(series_.front(), year);
        if ((time + 1 <= end && value(series, year + 1) != now) ||
            (time - 1 >= start && value(series, year - 1) != now))
          variation_.yearly = false;
      }
    }
  }

  std::vector<Series> series_;
  bool cyclic_ = false;
  Variation variation_;
};

const Register<CoefficientSource, TableSource> registration(
    "table", "A column of a CSV file by region, year or month, such as `treatment.csv:treated`.");

}  // namespace
}  // namespace plasmofront
