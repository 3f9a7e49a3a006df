#define PLASMOFRONT_WIDTH 4
#include "solver/kernels/loops.h"

namespace plasmofront::kernels {

const Kernels& avx2() {
  static constexpr Kernels kernels = kernels_named("avx2");
  return kernels;
}

}  // namespace plasmofront::kernels
