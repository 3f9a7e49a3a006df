// regions.csv: each region's mean resistant share, prevalence and invaded share.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "output/built_in_output.h"
#include "output/cell_basis.h"
#include "output/files.h"
#include "output/ranks.h"

namespace plasmofront {
namespace {

constexpr std::array<std::pair<const char*, std::vector<double> RegionRecord::*>, 3> saved_members{{
    {"resistant_share", &RegionRecord::resistant_share},
    {"prevalence", &RegionRecord::prevalence},
    {"invaded_share", &RegionRecord::invaded_share},
}};

/// The cost of an output time is bounded, however large the regions are, and grows slowly with their number.
std::size_t samples_per_region(std::size_t regions) {
  return std::max<std::size_t>(6000 / regions, std::clamp<std::size_t>(50000 / regions, 16, 300));
}

/// The integrals over a region from which its means follow.
enum Integral { size, infected_size, share, prevalence, invaded, integral_count };

class RegionsOutput final : public BuiltInOutput {
 public:
  explicit RegionsOutput(const Settings& settings)
      : BuiltInOutput(settings),
        file_(directory_ / "regions.csv", csv_header("year,region,resistant_share,prevalence,invaded_share",
                                                     names_of(geometry_.regions()))) {
    for (const auto& region : geometry_.regions()) name_cells_.push_back(csv_text(region.name));
  }

 private:
  struct AnchoredSample {
    Anchor anchor;
    int region;
    double weight;
  };

  struct LocalSample {
    Point unit;
    const AnchoredSample* sample;
  };

  /// The mesh's coast is simplified, so a sample may lie a little outside it.
  void anchor_samples(const State& state) {
    samples_.emplace();
    for (const Sample& sample : geometry_.samples(samples_per_region(name_cells_.size())))
      if (const auto anchor = state.anchor(sample.point, state.front_scales().cell_size))
        samples_->push_back({*anchor, sample.region, sample.weight});
  }

  void sort_into_cells(const State& state, const std::vector<AnchoredSample>& samples) {
    revision_ = state.mesh_revision();
    by_cell_.resize(state.cells().size());
    for (auto& list : by_cell_) list.clear();
    for (const auto& sample : samples)
      if (const auto location = state.locate(sample.anchor))
        by_cell_[location->cell].push_back({location->unit, &sample});
  }

  std::vector<double> integrate(const State& state) const {
    std::vector<double> integrals(integral_count * name_cells_.size());
    const CellBasis basis(state);
    std::vector<double> sensitive;
    std::vector<double> resistant;
    std::vector<double> infected;
    std::vector<double> levels;
    for (std::size_t cell = 0; cell < by_cell_.size(); ++cell) {
      if (by_cell_[cell].empty()) continue;
      state.node_values(cell, Field::humans_sensitive, sensitive);
      state.node_values(cell, Field::humans_resistant, resistant);
      state.node_values(cell, Field::immune_infected, infected);
      state.node_values(cell, Field::front_level, levels);
      for (std::size_t node = 0; node < infected.size(); ++node)
        infected[node] += sensitive[node] + resistant[node];
      const auto [lowest, highest] = std::minmax_element(levels.begin(), levels.end());
      for (const auto& [unit, sample] : by_cell_[cell]) {
        const auto weights = basis.weights(unit);
        double* sums = &integrals[integral_count * sample->region];
        sums[size] += sample->weight;
        sums[prevalence] += sample->weight * std::clamp(basis.value(infected, weights), 0.0, 1.0);
        if (*lowest > 0 || (*highest > 0 && basis.value(levels, weights) > 0))
          sums[invaded] += sample->weight;
        const double here =
            resistant_share_of(basis.value(sensitive, weights), basis.value(resistant, weights));
        if (std::isnan(here)) continue;
        sums[infected_size] += sample->weight;
        sums[share] += sample->weight * here;
      }
    }
    sum_over_ranks(state, integrals);
    return integrals;
  }

  void record(const State& state) override {
    if (!samples_) anchor_samples(state);
    if (samples_ && revision_ != state.mesh_revision()) sort_into_cells(state, *samples_);
    const std::vector<double> integrals = integrate(state);
    const auto mean = [](double sum, double over) { return over > 0 ? rounded_share(sum / over) : no_value; };
    RegionRecord& now = results_.regions.emplace_back();
    now.year = state.year();
    for (std::size_t region = 0; region < name_cells_.size(); ++region) {
      const double* sums = &integrals[integral_count * region];
      now.resistant_share.push_back(mean(sums[share], sums[infected_size]));
      now.prevalence.push_back(mean(sums[prevalence], sums[size]));
      now.invaded_share.push_back(mean(sums[invaded], sums[size]));
    }
  }

  void update_files(const State& /*state*/) override {
    file_.update(results_.regions.size(), [&](std::size_t time) {
      const RegionRecord& record = results_.regions[time];
      const std::string year = csv_number(record.year, year_digits);
      std::string rows;
      for (std::size_t region = 0; region < name_cells_.size(); ++region)
        rows += fmt::format("{},{},{},{},{}\n", year, name_cells_[region],
                            csv_number(record.resistant_share[region]), csv_number(record.prevalence[region]),
                            csv_number(record.invaded_share[region]));
      return rows;
    });
  }

  void save_to(const State& /*state*/, Saved& saved) override {
    for (const auto& record : results_.regions) {
      saved.numbers("year").push_back(record.year);
      for (const auto& [name, member] : saved_members) {
        auto& list = saved.numbers(name);
        list.insert(list.end(), (record.*member).begin(), (record.*member).end());
      }
    }
  }

  void restore_from(const Saved& saved) override {
    const auto& years = saved.numbers("year");
    const std::size_t regions = name_cells_.size();
    results_.regions.resize(times_to_keep(saved, years));
    for (std::size_t time = 0; time < results_.regions.size(); ++time) {
      results_.regions[time].year = years[time];
      for (const auto& [name, member] : saved_members) {
        const double* first = &saved.numbers(name, years.size() * regions)[time * regions];
        (results_.regions[time].*member).assign(first, first + regions);
      }
    }
  }

  SeriesFile file_;
  std::vector<std::string> name_cells_;
  std::optional<std::vector<AnchoredSample>> samples_;
  std::optional<std::uint64_t> revision_;
  std::vector<std::vector<LocalSample>> by_cell_;
};

const Register<Output, RegionsOutput> registration(
    "regions", "regions.csv: each region's mean resistant share, prevalence and invaded share.");

}  // namespace
}  // namespace plasmofront
