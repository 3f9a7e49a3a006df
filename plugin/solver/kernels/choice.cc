#include <cstdlib>
#include <string>
#include <vector>

#include "plasmofront/errors.h"
#include "solver/kernels/kernels.h"

namespace plasmofront::kernels {
namespace {

const Kernels& choose() {
  std::vector<const Kernels*> usable{&baseline()};
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) usable.push_back(&avx2());
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl")) usable.push_back(&avx512());
#endif
  const char* wanted = std::getenv("PLASMOFRONT_KERNELS");
  if (wanted == nullptr) return *usable.back();
  std::string names;
  for (const Kernels* kernels : usable) {
    if (std::string(wanted) == kernels->name) return *kernels;
    names += std::string(names.empty() ? "" : ", ") + kernels->name;
  }
  throw InputError("PLASMOFRONT_KERNELS is '" + std::string(wanted) + "', but this processor runs " + names +
                   ". Choose one of those, or unset it.");
}

}  // namespace

const Kernels& best() {
  static const Kernels& chosen = choose();
  return chosen;
}

}  // namespace plasmofront::kernels
