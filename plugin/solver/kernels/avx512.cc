#define PLASMOFRONT_WIDTH 8
#include "solver/kernels/loops.h"

namespace plasmofront::kernels {

const Kernels& avx512() {
  static constexpr Kernels kernels = kernels_named("avx512");
  return kernels;
}

}  // namespace plasmofront::kernels
