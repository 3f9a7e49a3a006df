// The loops over the nodes, and the table of all kernels. Each instruction set's source file includes this
// once.
#pragma once

#include "solver/kernels/cell_loops.h"

namespace plasmofront::kernels {
namespace {

inline void stage(const RatePairs& given_rates, const Stage& given) {
  // Copies, so that the compiler knows that no store changes them.
  const RatePairs rates = given_rates;
  const Stage s = given;
  const Vector leaves_or_enters = alternating(-1, 1);
  for (std::size_t at = 0; at < s.block; at += width) {
    for (std::size_t part = 0; part < 3; ++part) {
      __builtin_prefetch(s.current + part * s.block + at + 128);
      __builtin_prefetch(s.older + part * s.block + at + 128);
    }
    const Vector humans = load(s.current + at);
    const Vector immune = load(s.current + s.block + at);
    const Vector mosquitoes = load(s.current + 2 * s.block + at);
    const Vector infected = pair_sum(humans);
    const Vector susceptible = 1 - infected - pair_sum(immune);
    const Vector reinfection = pair_sum(load(rates.immune_infection, at) * mosquitoes) * firsts(immune);
    const Vector now[3] = {humans, immune, mosquitoes};
    Vector slope[3] = {
        load(rates.infection, at) * susceptible * mosquitoes - load(rates.removal, at) * humans,
        load(rates.immunity_gain, at) * infected + load(rates.immune_recovery, at) * swapped(immune) -
            load(rates.immune_loss, at) * immune + leaves_or_enters * reinfection,
        load(rates.mosquito_infection, at) * (1 - pair_sum(mosquitoes)) * humans -
            load(rates.mosquito_loss, at) * mosquitoes -
            load_doubled(s.inverse_mass + at / 2) * load(s.outflow + at)};
    store(s.outflow + at, Vector{});
    for (std::size_t part = 0; part < 3; ++part) {
      const std::size_t here = part * s.block + at;
      if (s.source != nullptr) slope[part] += load(s.source + here);
      Vector sum = s.current_weight * now[part] + s.older_weight * load(s.older + here);
      if (s.start != nullptr) sum += s.start_weight * load(s.start + here);
      store(s.result + here, sum + s.slope_weight * slope[part]);
    }
    if (s.mosquito_slope != nullptr && s.slope_flags[at / widest] != 0)
      store(s.mosquito_slope + at, slope[2]);
  }
}

inline void sub_step(const SubStep& given) {
  const SubStep s = given;
  for (std::size_t at = 0; at < s.block; at += width) {
    const Vector residual = load(s.slope + at) - load(s.inverse_mass + at) * load(s.outflow + at);
    store(s.outflow + at, Vector{});
    store(s.older + at, s.current_weight * load(s.current + at) + s.older_weight * load(s.older + at) +
                            s.slope_weight * residual);
  }
}

inline bool bound(double* solution, std::size_t block, double sensitive_cut, double resistant_cut) {
  // High-order elements overshoot by a few per cent at a sharp start; an instability passes this at once.
  constexpr double margin = 0.25;
  const Vector cut = alternating(sensitive_cut, resistant_cut);
  const Vector zero{};
  const Vector one = zero + 1;
  Vector wild{};
  for (std::size_t at = 0; at < block; at += width) {
    Vector parts[3];
    for (std::size_t part = 0; part < 3; ++part) {
      const Vector value = load(solution + part * block + at);
      const Vector offset = value - 0.5;
      wild = offset * offset < (0.5 + margin) * (0.5 + margin) ? wild : one;
      const Vector positive = value > zero ? value : zero;
      parts[part] = positive < one ? positive : one;
    }
    const Vector larger = parts[0] > parts[2] ? parts[0] : parts[2];
    store(solution + at, larger < cut ? zero : parts[0]);
    store(solution + block + at, parts[1]);
    store(solution + 2 * block + at, larger < cut ? zero : parts[2]);
  }
  for (int lane = 0; lane < width; ++lane)
    if (wild[lane] != 0) return false;
  return true;
}

constexpr Kernels kernels_named(const char* name) {
  return {name, lanes, add_outflow_of_any_cell, stage, sub_step, bound};
}

}  // namespace
}  // namespace plasmofront::kernels
