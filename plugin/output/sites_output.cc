// sites.csv, site_series.csv and misfit.csv: when resistance reaches each site, and how that fits the field.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "output/arrival_field.h"
#include "output/built_in_output.h"
#include "output/files.h"
#include "output/prediction.h"
#include "output/ranks.h"

namespace plasmofront {
namespace {

double share_at(const State& state, const Location& location) {
  return resistant_share_of(state.value(location, Field::humans_sensitive),
                            state.value(location, Field::humans_resistant));
}

/// A site is the same after a resume if it has not moved by a metre, whatever it is now called.
std::string key_of(const Site& site) { return fmt::format("{:.3f} {:.3f}", site.point.x, site.point.y); }

/// Between output times, each rank follows the sites in its own cells. A site that moves to another rank
/// looks to that rank as if it had just been reached, so the earliest of the ranks' years is the true one.
class SitesOutput final : public BuiltInOutput {
 public:
  explicit SitesOutput(const Settings& settings)
      : BuiltInOutput(settings),
        sites_(scenario_.sites),
        series_(directory_ / "site_series.csv", csv_header("year,name,resistant_share", names_of(sites_))),
        probes_(sites_.size()),
        arrivals_(sites_.size(), no_value) {
    results_.sites.resize(sites_.size());
    results_.shares_at_observations.assign(scenario_.observations.size(), no_value);
    for (std::size_t index = 0; index < scenario_.observations.size(); ++index)
      probes_[scenario_.observations[index].site].observations.push_back(index);
  }

  void finish(const State& state) override {
    combine(state);
    if (is_writer(state)) update_files(state);
  }

 private:
  struct Probe {
    std::optional<Anchor> anchor;
    /// Set on the rank that holds the site.
    std::optional<Location> location;
    std::vector<std::size_t> observations;
    /// At the last call of follow().
    double level = no_value;
    double share = no_value;
    /// The checkpoint that the run resumed from did not know the site.
    bool added = false;
  };

  void follow(const State& state) override {
    if (sites_.empty()) return;
    const bool first = !revision_;
    if (first) anchor_sites(state);
    if (revision_ != state.mesh_revision()) locate_sites(state);
    if (first) catch_up(state);
    for (std::size_t site = 0; site < sites_.size(); ++site) {
      const auto& location = probes_[site].location;
      if (!location) continue;
      if (std::isnan(arrivals_[site])) watch_front(state, *location, site);
      if (!probes_[site].observations.empty()) watch_share(state, *location, probes_[site]);
    }
    year_ = state.year();
  }

  void anchor_sites(const State& state) {
    const std::vector<Point> points = [&] {
      std::vector<Point> all;
      for (const auto& site : sites_) all.push_back(site.point);
      return all;
    }();
    const std::vector<double> predicted = predicted_arrival_years(scenario_, run_, points);
    for (std::size_t site = 0; site < sites_.size(); ++site) {
      results_.sites[site].predicted_arrival_year = predicted[site];
      probes_[site].anchor = state.anchor(points[site], 2 * state.front_scales().cell_size);
      if (!probes_[site].anchor)
        messages_.warn(
            fmt::format("The site '{}' lies outside the mesh, so it has no results.", sites_[site].name));
    }
  }

  void locate_sites(const State& state) {
    revision_ = state.mesh_revision();
    for (auto& probe : probes_) {
      const bool was_here = probe.location.has_value();
      probe.location = probe.anchor ? state.locate(*probe.anchor) : std::nullopt;
      if (!was_here) probe.level = probe.share = no_value;
    }
  }

  /// The past of a site that is new in a resumed run is known only from the arrival field.
  void catch_up(const State& state) {
    ArrivalField field(state);
    for (std::size_t site = 0; site < sites_.size(); ++site) {
      const auto& location = probes_[site].location;
      if (probes_[site].added && location && field.enter(location->cell))
        arrivals_[site] = field.at(location->unit);
    }
  }

  void watch_front(const State& state, const Location& location, std::size_t site) {
    const double before = probes_[site].level;
    const double now = probes_[site].level = state.value(location, Field::front_level);
    if (now > 0)
      arrivals_[site] =
          std::isnan(before) ? state.year() : year_ + (state.year() - year_) * before / (before - now);
  }

  void watch_share(const State& state, const Location& location, Probe& probe) {
    const double before = probe.share;
    probe.share = share_at(state, location);
    for (const std::size_t index : probe.observations) {
      const double year = scenario_.observations[index].year;
      double& simulated = results_.shares_at_observations[index];
      if (std::abs(year - state.year()) < year_tolerance)
        simulated = probe.share;
      else if (year > year_ + year_tolerance && year < state.year())
        simulated = before + (probe.share - before) * (year - year_) / (state.year() - year_);
    }
  }

  void combine(const State& state) {
    least_over_ranks(state, arrivals_);
    least_over_ranks(state, results_.shares_at_observations);
    for (std::size_t site = 0; site < sites_.size(); ++site)
      results_.sites[site].arrival_year = arrivals_[site];
    Misfit misfit;
    double sum = 0;
    double squares = 0;
    for (std::size_t index = 0; index < scenario_.observations.size(); ++index) {
      const double difference = results_.shares_at_observations[index] - scenario_.observations[index].share;
      if (std::isnan(difference)) continue;
      ++misfit.count;
      sum += difference;
      squares += difference * difference;
    }
    if (misfit.count > 0) {
      misfit.mean = sum / misfit.count;
      misfit.root_mean_square = std::sqrt(squares / misfit.count);
    }
    results_.misfit = misfit;
  }

  void record(const State& state) override {
    combine(state);
    std::vector<double> shares;
    shares.reserve(probes_.size());
    for (const auto& probe : probes_)
      shares.push_back(probe.location ? share_at(state, *probe.location) : no_value);
    least_over_ranks(state, shares);
    results_.site_years.push_back(state.year());
    for (std::size_t site = 0; site < sites_.size(); ++site)
      results_.sites[site].shares.push_back(rounded_share(shares[site]));
  }

  void update_files(const State& /*state*/) override {
    std::string table = csv_header("name,arrival_year,predicted_arrival_year", names_of(sites_));
    for (std::size_t site = 0; site < sites_.size(); ++site)
      table += fmt::format("{},{},{}\n", csv_text(sites_[site].name),
                           csv_number(results_.sites[site].arrival_year, 8),
                           csv_number(results_.sites[site].predicted_arrival_year, 8));
    if (table != written_table_) write_file(directory_ / "sites.csv", table);
    written_table_ = table;
    if (sites_.empty()) return;

    series_.update(results_.site_years.size(), [&](std::size_t time) {
      const std::string year = csv_number(results_.site_years[time], year_digits);
      std::string rows;
      for (std::size_t site = 0; site < sites_.size(); ++site)
        rows += fmt::format("{},{},{}\n", year, csv_text(sites_[site].name),
                            csv_number(results_.sites[site].shares[time]));
      return rows;
    });
    if (!scenario_.observations.empty()) write_misfit();
  }

  void write_misfit() const {
    std::string table = csv_header("year,name,observed_share,simulated_share", names_of(sites_));
    for (std::size_t index = 0; index < scenario_.observations.size(); ++index) {
      const Observation& observation = scenario_.observations[index];
      table += fmt::format("{},{},{},{}\n", csv_number(observation.year, year_digits),
                           csv_text(sites_[observation.site].name), csv_number(observation.share),
                           csv_number(results_.shares_at_observations[index], 7));
    }
    write_file(directory_ / "misfit.csv", table);
  }

  std::string observation_key(const Observation& observation) const {
    return fmt::format("{} {}", key_of(sites_[observation.site]), observation.year);
  }

  void save_to(const State& state, Saved& saved) override {
    combine(state);
    saved.numbers("saved_year") = {state.year()};
    saved.numbers("year") = results_.site_years;
    saved.numbers("arrival_year") = arrivals_;
    auto& shares = saved.numbers("share");
    for (std::size_t site = 0; site < sites_.size(); ++site) {
      saved.texts("site").push_back(key_of(sites_[site]));
      shares.insert(shares.end(), results_.sites[site].shares.begin(), results_.sites[site].shares.end());
    }
    for (const auto& observation : scenario_.observations)
      saved.texts("observation").push_back(observation_key(observation));
    saved.numbers("share_at_observation") = results_.shares_at_observations;
  }

  static std::map<std::string, std::size_t> positions_of(const std::vector<std::string>& keys) {
    std::map<std::string, std::size_t> positions;
    for (std::size_t index = 0; index < keys.size(); ++index) positions.emplace(keys[index], index);
    return positions;
  }

  void restore_from(const Saved& saved) override {
    const auto& years = saved.numbers("year");
    const std::size_t times = times_to_keep(saved, years);
    results_.site_years.assign(years.data(), years.data() + times);
    const std::size_t count = saved.texts("site").size();
    const auto known = positions_of(saved.texts("site"));
    for (std::size_t site = 0; site < sites_.size(); ++site) {
      SiteResult& result = results_.sites[site];
      const auto found = known.find(key_of(sites_[site]));
      if (found == known.end()) {
        probes_[site].added = true;
        result.shares.assign(times, no_value);
        messages_.note(
            "Sites that were added since the checkpoint have no shares before it. Their earlier "
            "arrival years are read from the map, and are less exact.");
        continue;
      }
      const double* first =
          saved.numbers("share", count * years.size()).data() + found->second * years.size();
      result.shares.assign(first, first + times);
      result.arrival_year = arrivals_[site] = saved.numbers("arrival_year", count)[found->second];
    }
    restore_observations(saved);
  }

  void restore_observations(const Saved& saved) {
    const auto known = positions_of(saved.texts("observation"));
    const auto& shares = saved.numbers("share_at_observation", saved.texts("observation").size());
    for (std::size_t index = 0; index < scenario_.observations.size(); ++index) {
      const Observation& observation = scenario_.observations[index];
      const auto found = known.find(observation_key(observation));
      if (found != known.end())
        results_.shares_at_observations[index] = shares[found->second];
      else if (observation.year >= scenario_.start_year &&
               observation.year < saved.number("saved_year") - year_tolerance)
        messages_.warn(
            "The misfit leaves out new observations from years before the checkpoint. To include "
            "them, run again without --resume.");
    }
  }

  const std::vector<Site>& sites_;
  SeriesFile series_;
  std::string written_table_;
  std::vector<Probe> probes_;
  /// As far as this rank knows.
  std::vector<double> arrivals_;
  std::optional<std::uint64_t> revision_;
  /// Of the last call of follow().
  double year_ = no_value;
};

const Register<Output, SitesOutput> registration(
    "sites", "sites.csv, site_series.csv and misfit.csv: arrival years and resistant shares at the sites.");

}  // namespace
}  // namespace plasmofront
