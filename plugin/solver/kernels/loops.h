// The kernels, for vectors of PLASMOFRONT_WIDTH doubles. Each instruction set's source file includes this
// once. Nothing here may have external linkage, or the linker could give a processor code that it cannot run.
#pragma once

#include "solver/kernels/kernels.h"

namespace plasmofront::kernels {
namespace {

constexpr int width = PLASMOFRONT_WIDTH;
constexpr int lanes = width / 2;
constexpr std::size_t prefetch_distance = 2;
using Vector = double __attribute__((vector_size(8 * width), aligned(8), may_alias));
using Pair = double __attribute__((vector_size(16), aligned(8), may_alias));

inline Vector load(const double* from) { return *reinterpret_cast<const Vector*>(from); }
inline Vector load(const Pairs& pairs, std::size_t at) { return load(pairs.values + (at & pairs.mask)); }
inline void store(double* to, Vector value) { *reinterpret_cast<Vector*>(to) = value; }
inline Pair load_pair(const double* from) { return *reinterpret_cast<const Pair*>(from); }

#if PLASMOFRONT_WIDTH == 8
using Half = double __attribute__((vector_size(32), aligned(8), may_alias));
inline Vector swapped(Vector v) { return __builtin_shufflevector(v, v, 1, 0, 3, 2, 5, 4, 7, 6); }
inline Vector firsts(Vector v) { return __builtin_shufflevector(v, v, 0, 0, 2, 2, 4, 4, 6, 6); }
inline Vector load_doubled(const double* from) {
  const Half v = *reinterpret_cast<const Half*>(from);
  return __builtin_shufflevector(v, v, 0, 0, 1, 1, 2, 2, 3, 3);
}
inline Vector gather(const double* from, const std::uint32_t* at) {
  const Half low = __builtin_shufflevector(load_pair(from + at[0]), load_pair(from + at[1]), 0, 1, 2, 3);
  const Half high = __builtin_shufflevector(load_pair(from + at[2]), load_pair(from + at[3]), 0, 1, 2, 3);
  return __builtin_shufflevector(low, high, 0, 1, 2, 3, 4, 5, 6, 7);
}
inline void scatter_add(double* to, const std::uint32_t* at, Vector v) {
  *reinterpret_cast<Pair*>(to + at[0]) += __builtin_shufflevector(v, v, 0, 1);
  *reinterpret_cast<Pair*>(to + at[1]) += __builtin_shufflevector(v, v, 2, 3);
  *reinterpret_cast<Pair*>(to + at[2]) += __builtin_shufflevector(v, v, 4, 5);
  *reinterpret_cast<Pair*>(to + at[3]) += __builtin_shufflevector(v, v, 6, 7);
}
#elif PLASMOFRONT_WIDTH == 4
inline Vector swapped(Vector v) { return __builtin_shufflevector(v, v, 1, 0, 3, 2); }
inline Vector firsts(Vector v) { return __builtin_shufflevector(v, v, 0, 0, 2, 2); }
inline Vector load_doubled(const double* from) {
  const Pair v = load_pair(from);
  return __builtin_shufflevector(v, v, 0, 0, 1, 1);
}
inline Vector gather(const double* from, const std::uint32_t* at) {
  return __builtin_shufflevector(load_pair(from + at[0]), load_pair(from + at[1]), 0, 1, 2, 3);
}
inline void scatter_add(double* to, const std::uint32_t* at, Vector v) {
  *reinterpret_cast<Pair*>(to + at[0]) += __builtin_shufflevector(v, v, 0, 1);
  *reinterpret_cast<Pair*>(to + at[1]) += __builtin_shufflevector(v, v, 2, 3);
}
#else
inline Vector swapped(Vector v) { return Vector{v[1], v[0]}; }
inline Vector firsts(Vector v) { return Vector{v[0], v[0]}; }
inline Vector load_doubled(const double* from) { return Vector{*from, *from}; }
inline Vector gather(const double* from, const std::uint32_t* at) { return load_pair(from + *at); }
inline void scatter_add(double* to, const std::uint32_t* at, Vector v) {
  store(to + *at, load(to + *at) + v);
}
#endif

inline Vector alternating(double first, double second) {
  Vector v{};
  for (int lane = 0; lane < width; ++lane) v[lane] = lane % 2 == 0 ? first : second;
  return v;
}

inline Vector pair_sum(Vector v) { return v + swapped(v); }

/// Sum factorisation with the nodes as quadrature points, on n nodes a side.
template <int dimension, int n>
void add_outflow(const CellBatches& cells, const double* __restrict pairs, double* __restrict outflow) {
  constexpr int rows = dimension == 1 ? 1 : n;
  constexpr int entries = dimension == 1 ? 1 : 3;
  const double* __restrict slope = cells.derivative;
  for (std::size_t batch = 0; batch < cells.count; ++batch) {
    const std::uint32_t* at = cells.offsets + batch * rows * n * lanes;
    const double* metric = cells.metric + cells.metric_starts[batch];
    if (batch + prefetch_distance < cells.count) {
      // The processor does not foresee which nodes and metrics come next.
      const std::uint32_t* later = at + prefetch_distance * rows * n * lanes;
      for (int q = n - 1; q < rows * n; q += n - 1)
        for (int lane = 0; lane < lanes; ++lane) {
          __builtin_prefetch(pairs + later[q * lanes + lane]);
          __builtin_prefetch(outflow + later[q * lanes + lane], 1);
        }
      const double* later_metric = cells.metric + cells.metric_starts[batch + prefetch_distance];
      if (later_metric != metric)
        for (int entry = 0; entry < rows * n * entries * lanes; entry += 8)
          __builtin_prefetch(later_metric + entry);
    }
    Vector u[rows * n];
    Vector flux_x[rows * n];
    [[maybe_unused]] Vector flux_y[rows * n];
#pragma GCC unroll 25
    for (int q = 0; q < rows * n; ++q) u[q] = gather(pairs, at + q * lanes);
#pragma GCC unroll 25
    for (int q = 0; q < rows * n; ++q) {
      const int i = q % n;
      const int j = q / n;
      Vector along = slope[i * n] * u[j * n];
      for (int m = 1; m < n; ++m) along += slope[i * n + m] * u[j * n + m];
      const double* g = metric + q * entries * lanes;
      flux_x[q] = load_doubled(g) * along;
      if constexpr (dimension == 2) {
        Vector across = slope[j * n] * u[i];
        for (int m = 1; m < n; ++m) across += slope[j * n + m] * u[m * n + i];
        const Vector mixed = load_doubled(g + lanes);
        flux_x[q] += mixed * across;
        flux_y[q] = mixed * along + load_doubled(g + 2 * lanes) * across;
      }
    }
#pragma GCC unroll 25
    for (int q = 0; q < rows * n; ++q) {
      const int i = q % n;
      const int j = q / n;
      Vector sum = slope[i] * flux_x[j * n];
      for (int m = 1; m < n; ++m) sum += slope[m * n + i] * flux_x[j * n + m];
      if constexpr (dimension == 2)
        for (int m = 0; m < n; ++m) sum += slope[m * n + j] * flux_y[m * n + i];
      scatter_add(outflow, at + q * lanes, sum);
    }
  }
}

inline void add_outflow_of_any_cell(const CellBatches& cells, const double* pairs, double* outflow) {
  using Loop = void (*)(const CellBatches&, const double*, double*);
  constexpr Loop loops[2][4] = {{add_outflow<1, 2>, add_outflow<1, 3>, add_outflow<1, 4>, add_outflow<1, 5>},
                                {add_outflow<2, 2>, add_outflow<2, 3>, add_outflow<2, 4>, add_outflow<2, 5>}};
  loops[cells.dimension - 1][cells.degree - 1](cells, pairs, outflow);
}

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
