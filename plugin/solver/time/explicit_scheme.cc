// With s stages, a step multiplies a mode of rate z / dt by a + b T_s(w0 + w1 z), where a, b and w1 give
// second order. The stages follow the three-term recurrence of T_j, so that only two of them are kept at a
// time.
#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/parallel.h"
#include "solver/time/stiff_cells.h"
#include "solver/time/time_scheme.h"

namespace plasmofront {
namespace {

class Stages {
 public:
  /// The fewest that are stable for rates up to `rate`.
  Stages(double days, double rate, const TailRates& tail) : Stages(days, rate, tail.growth, {8, 3}) {
    for (const Damping& damping : tail.dampings) {
      const Stages candidate(days, rate, tail.growth, damping);
      if (candidate.count_ <= count_ || &damping == tail.dampings.data()) *this = candidate;
    }
  }

  int count() const { return count_; }
  const Chebyshev& polynomials() const { return polynomials_; }
  double w1() const { return w1_; }
  /// b T_s(w0): the weight of the last stage in the result. The start has the rest.
  double last_weight() const { return polynomials_.value(count_) / (w1() * polynomials_.slope(count_)); }

 private:
  Stages(double days, double rate, double growth, Damping damping)
      : count_(
            std::max(damping.least_stages, static_cast<int>(std::min(std::sqrt(days * rate / 0.6), 1e8)))) {
    for (;; count_ += 1 + count_ / 100) {
      polynomials_ = {damping.strength / count_};
      w1_ = polynomials_.slope(count_) / polynomials_.curvature(count_);
      const auto is_unstable = [&] { return (1 + polynomials_.w0()) / w1_ < days * rate && count_ < 1e8; };
      if (is_unstable()) continue;
      fit_to(std::min(days * growth, 1.));
      if (!is_unstable()) break;
    }
  }

  /// w1 = T' / T'' gives second order, and slows a front by about 0.1 z^2, with z = sigma dt. A change of
  /// order z keeps the order, makes the growth exact at that z, and leaves a quarter of the error at any
  /// smaller one.
  void fit_to(double z) {
    for (int iteration = 0; iteration < 4 && z > 1e-3; ++iteration) {
      const double last =
          Chebyshev{std::acosh(polynomials_.w0() + w1_ * z)}.value(count_) / polynomials_.value(count_);
      w1_ *= (std::expm1(z) - z) / (last_weight() * (last - 1) - z);
    }
  }

  double w1_ = 0;
  int count_;
  Chebyshev polynomials_{};
};

struct Tuning {
  SubSteps sub_steps;
  double cost = std::numeric_limits<double>::infinity();
};

/// Chooses which cells to sub-step, and how often, for the least work.
Tuning tune(const Equations& equations, const TailRates& tail, double days) {
  // Cells are counted in bins of their rate, so that any number of ranks choose alike.
  constexpr double bins_per_octave = 6;
  constexpr double lowest_octave = -12;
  constexpr std::size_t bins = 400;
  const auto top_of = [&](std::size_t bin) {
    return std::exp2(lowest_octave + static_cast<double>(bin) / bins_per_octave);
  };
  std::vector<double> counts(bins);
  for (const double rate : equations.diffusion().cell_rates()) {
    const double bin = std::ceil((std::log2(std::max(rate, top_of(0))) - lowest_octave) * bins_per_octave);
    counts[std::min(static_cast<std::size_t>(bin), bins - 1)] += 1;
  }
  parallel::sum(counts, equations.grid().communicator());
  double cells = 0;
  std::size_t last = 0;
  for (std::size_t bin = 0; bin < bins; ++bin) {
    cells += counts[bin];
    if (counts[bin] > 0) last = bin;
  }

  // The cost of a sub-step for one cell, and of starting one, in stages of one cell.
  constexpr double sub_step_cost = 0.7;
  constexpr double start_cost = 8;
  // tau is 0.34 over the remaining rate.
  const double least_remaining_rate = 2.72 / (tail.growth * days * days);
  Tuning best;
  const auto consider = [&](const SubSteps& sub_steps, double stiff_cells) {
    const Stages stages(days, sub_steps.threshold + sub_steps.remaining_rate() + equations.reaction_rate(),
                        tail);
    const double extra =
        sub_steps.count == 1 ? 0 : (sub_steps.count - 0.5) * (sub_step_cost * stiff_cells + start_cost);
    const double cost = stages.count() * (1 + extra / cells);
    if (cost < best.cost) best = {sub_steps, cost};
  };
  consider({top_of(last), 1, top_of(last)}, 0);
  double stiff_cells = 0;
  for (std::size_t bin = last; bin > 0 && stiff_cells < cells; --bin) {
    if (counts[bin] == 0) continue;
    stiff_cells += counts[bin];
    std::size_t below = bin - 1;
    while (below > 0 && counts[below] == 0) --below;
    for (int count = 2; count < 1000000; count += 1 + count / 8) {
      const SubSteps sub_steps{top_of(below), count, top_of(last)};
      if (sub_steps.remaining_rate() < std::max(least_remaining_rate, sub_steps.threshold / 16)) break;
      consider(sub_steps, stiff_cells);
    }
  }
  return best;
}

class ExplicitScheme : public TimeScheme {
 public:
  ExplicitScheme(const Equations& equations, const TailRates& tail, double usual_days)
      : equations_(equations), tail_(tail), usual_days_(usual_days) {}

  int step(double days, Numbers& unknowns, Numbers& next) override {
    const std::size_t block = unknowns.size() / 3;
    if (revision_ != equations_.diffusion_revision()) prepare(block);
    const double rate = sub_steps_.threshold + sub_steps_.remaining_rate() + equations_.reaction_rate();
    // Equal steps differ by round-off in the year.
    if (!stages_ || rate != stages_rate_ || std::abs(days - stages_days_) > 1e-7 * days) {
      stages_.emplace(days, rate, tail_);
      stages_rate_ = rate;
      stages_days_ = days;
    }
    const Stages& stages = *stages_;
    const double stretched_days = stages.w1() * days;
    const auto& diffusion = equations_.diffusion();

    // The stages alternate between two arrays, such that the last lands in `next`.
    const auto array_of = [&](int j) {
      return (j <= 0 ? unknowns : (stages.count() - j) % 2 == 0 ? next : other_).data();
    };
    for (int j = 1; j <= stages.count(); ++j) {
      const auto recurrence = stages.polynomials().recurrence(j);
      const bool last = j == stages.count();
      const double weight = last ? stages.last_weight() : 1;
      const kernels::Stage stage{block,
                                 array_of(j - 1),
                                 array_of(j - 2),
                                 last ? unknowns.data() : nullptr,
                                 array_of(j),
                                 weight * recurrence.current,
                                 weight * recurrence.older,
                                 1 - weight,
                                 weight * recurrence.slope * stretched_days,
                                 outflow_.data(),
                                 diffusion.inverse_mass().data(),
                                 equations_.source(),
                                 stiff_cells_ ? slope_.data() : nullptr,
                                 stiff_cells_ ? stiff_cells_->slope_flags().data() : nullptr};
      diffusion.stiffness().apply(array_of(j - 1) + 2 * block, outflow_.data());
      kernels::best().stage(equations_.rates(), stage);
      if (stiff_cells_) stiff_cells_->correct(slope_.data(), stage.slope_weight, stage.result + 2 * block);
    }
    return stages.count();
  }

 private:
  void prepare(std::size_t block) {
    revision_ = equations_.diffusion_revision();
    sub_steps_ = tune(equations_, tail_, usual_days_).sub_steps;
    stiff_cells_.reset();
    if (sub_steps_.count > 1) {
      stiff_cells_.emplace(equations_, sub_steps_);
      slope_.resize(block);
    }
    other_.resize(3 * block);
    outflow_.resize(block);
  }

  const Equations& equations_;
  TailRates tail_;
  double usual_days_;
  std::uint64_t revision_ = 0;
  SubSteps sub_steps_;
  std::optional<Stages> stages_;
  double stages_rate_ = 0;
  double stages_days_ = 0;
  std::optional<StiffCells> stiff_cells_;
  Numbers other_;
  Numbers outflow_;
  Numbers slope_;
};

}  // namespace

std::unique_ptr<TimeScheme> make_explicit_scheme(const Equations& equations, const TailRates& tail,
                                                 double usual_days) {
  return std::make_unique<ExplicitScheme>(equations, tail, usual_days);
}

double explicit_cost(const Equations& equations, const TailRates& tail, double days) {
  return tune(equations, tail, days).cost;
}

}  // namespace plasmofront
