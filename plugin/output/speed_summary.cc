#include "output/speed_summary.h"

#include <cmath>

namespace plasmofront {

std::optional<SpeedSummary> summarise_speed(const std::vector<FrontRecord>& records, bool on_interval) {
  const auto has_front_throughout = [&](std::size_t end) {
    return end > 0 && std::isfinite(records[end].speed) && records[end].length > 0 &&
           records[end - 1].length > 0;
  };
  std::size_t last = records.empty() ? 0 : records.size() - 1;
  while (last > 0 && !has_front_throughout(last)) --last;
  if (last == 0) {
    // The front came and went between output times.
    for (std::size_t end = records.size(); end-- > 1;)
      if (std::isfinite(records[end].speed))
        return SpeedSummary{records[end - 1].year, records[end].year, records[end].speed,
                            std::fmax(records[end - 1].asymptotic_speed, records[end].asymptotic_speed),
                            records[end].finite_time_speed};
    return std::nullopt;
  }

  std::size_t first = last - 1;
  while (has_front_throughout(first) && (records[first].speed > 0) == (records[last].speed > 0)) --first;
  const double span = on_interval ? 1 : std::fmax(1, (records[last].year - records[first].year) / 2);
  while (records[last].year - records[first + 1].year > span - 1e-6) ++first;

  SpeedSummary summary{records[first].year, records[last].year, 0, 0, 0};
  const double total = records[last].length_years - records[first].length_years;
  for (std::size_t end = first + 1; end <= last; ++end) {
    const double weight = (records[end].length_years - records[end - 1].length_years) / total;
    summary.measured += weight * records[end].speed;
    summary.asymptotic += weight * records[end].asymptotic_speed;
    summary.finite_time += weight * records[end].finite_time_speed;
  }
  return summary;
}

}  // namespace plasmofront
