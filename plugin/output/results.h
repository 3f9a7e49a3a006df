// What the built-in outputs have measured so far, for the summary and the report. All ranks hold the same.
#pragma once

#include <limits>
#include <vector>

namespace plasmofront {

/// Stands for a value that does not exist. It becomes an empty cell or a JSON null.
constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

/// Speeds are in km per year.
struct FrontRecord {
  double year = 0;
  /// km, in 1D only.
  double position = no_value;
  /// km or km² on the ground.
  double invaded = 0;
  /// The length of the front in km, or in 1D the number of fronts.
  double length = 0;
  /// The integral of `length` over the years since the start.
  double length_years = 0;
  /// Since the record before.
  double speed = no_value;
  double asymptotic_speed = no_value;
  double finite_time_speed = no_value;
};

struct SiteResult {
  double arrival_year = no_value;
  double predicted_arrival_year = no_value;
  /// One for each of Results::site_years.
  std::vector<double> shares;
};

struct RegionRecord {
  double year = 0;
  /// One value for each region.
  std::vector<double> resistant_share;
  std::vector<double> prevalence;
  std::vector<double> invaded_share;
};

/// Simulated less observed share, over the observations that the run covers.
struct Misfit {
  int count = 0;
  double root_mean_square = no_value;
  double mean = no_value;
};

struct Results {
  std::vector<FrontRecord> front;
  std::vector<double> site_years;
  /// One for each of Scenario::sites.
  std::vector<SiteResult> sites;
  /// The simulated share for each of Scenario::observations.
  std::vector<double> shares_at_observations;
  Misfit misfit;
  std::vector<RegionRecord> regions;
};

}  // namespace plasmofront
