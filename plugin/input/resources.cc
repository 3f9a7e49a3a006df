#include "input/resources.h"

#include <dlfcn.h>

namespace plasmofront {
namespace {

/// The folder of the library or program that holds this code.
std::filesystem::path own_directory() {
  Dl_info info{};
  const bool found = dladdr(reinterpret_cast<void*>(&own_directory), &info) != 0;
  std::error_code error;
  const auto file = std::filesystem::canonical(found ? info.dli_fname : "", error);
  return (error ? std::filesystem::canonical("/proc/self/exe") : file).parent_path();
}

}  // namespace

std::filesystem::path data_directory() {
  // A build folder has a link to the source, wherever that is.
  const auto source = own_directory() / "plasmofront-data";
  if (std::filesystem::exists(source)) return std::filesystem::canonical(source);
  return (own_directory() / PLASMOFRONT_DATA_FROM_LIBRARY).lexically_normal();
}

std::filesystem::path module_directory() { return own_directory() / "plasmofront-modules"; }

}  // namespace plasmofront
