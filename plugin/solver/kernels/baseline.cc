#define PLASMOFRONT_WIDTH 2
#include "solver/kernels/loops.h"

namespace plasmofront::kernels {

const Kernels& baseline() {
  static constexpr Kernels kernels = kernels_named("baseline");
  return kernels;
}

}  // namespace plasmofront::kernels
