// Arrays that the kernels work on.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

#include "solver/kernels/kernels.h"

namespace plasmofront {

/// Keeps a vector load from straddling two cache lines.
template <class T>
struct CacheLineAllocator {
  using value_type = T;
  static constexpr std::align_val_t alignment{64};

  CacheLineAllocator() = default;
  template <class Other>
  explicit CacheLineAllocator(const CacheLineAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), alignment)); }
  void deallocate(T* items, std::size_t /*count*/) { ::operator delete(items, alignment); }
  bool operator==(const CacheLineAllocator& /*other*/) const { return true; }
  bool operator!=(const CacheLineAllocator& /*other*/) const { return false; }
};

using Numbers = std::vector<double, CacheLineAllocator<double>>;

using Pair = double __attribute__((vector_size(16), aligned(8), may_alias));

inline Pair& pair_at(double* pairs, std::size_t node) { return *reinterpret_cast<Pair*>(pairs + 2 * node); }
inline Pair pair_at(const double* pairs, std::size_t node) {
  return *reinterpret_cast<const Pair*>(pairs + 2 * node);
}

/// The length of an array with a pair for each node, padded for the kernels.
inline std::size_t block_length(std::size_t nodes) {
  return (2 * nodes / kernels::widest + 1) * kernels::widest;
}

}  // namespace plasmofront
