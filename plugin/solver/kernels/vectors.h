// Vectors of PLASMOFRONT_WIDTH doubles, for the kernels alone. Nothing here may have external linkage, or the
// linker could give a processor code that it cannot run.
#pragma once

#include "solver/kernels/kernels.h"

namespace plasmofront::kernels {
namespace {

constexpr int width = PLASMOFRONT_WIDTH;
constexpr int lanes = width / 2;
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

}  // namespace
}  // namespace plasmofront::kernels
