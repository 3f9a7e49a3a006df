// Wall time by phase.
#pragma once

#include <array>
#include <chrono>
#include <numeric>
#include <utility>

namespace plasmofront {

enum class Phase { input, meshing, stepping, remeshing, output, checkpoints };
constexpr std::array<const char*, 6> phase_names{"input",     "meshing", "stepping",
                                                 "remeshing", "output",  "checkpoints"};

/// All time since it was made belongs to exactly one phase.
class Stopwatch {
 public:
  /// While it lives, time goes to its phase.
  class Scope {
   public:
    Scope(Stopwatch& stopwatch, Phase phase) : stopwatch_(stopwatch), outer_(stopwatch.switch_to(phase)) {}
    ~Scope() { stopwatch_.switch_to(outer_); }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    Stopwatch& stopwatch_;
    Phase outer_;
  };

  /// Returns the phase before.
  Phase switch_to(Phase phase) {
    const auto now = std::chrono::steady_clock::now();
    seconds_[static_cast<std::size_t>(phase_)] += std::chrono::duration<double>(now - since_).count();
    since_ = now;
    return std::exchange(phase_, phase);
  }

  const std::array<double, phase_names.size()>& seconds() {
    switch_to(phase_);
    return seconds_;
  }
  double total() { return std::accumulate(seconds().begin(), seconds().end(), 0.); }

 private:
  Phase phase_ = Phase::input;
  std::chrono::steady_clock::time_point since_ = std::chrono::steady_clock::now();
  std::array<double, phase_names.size()> seconds_{};
};

}  // namespace plasmofront
