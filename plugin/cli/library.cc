#include "cli/library.h"

#include <dlfcn.h>

#include <iostream>
#include <sstream>

namespace plasmofront::cli {
namespace {

/// The loader seeks each of a library's symbols in all that are loaded with it. Taken from the bottom up,
/// each searches only its own dependencies. One that fails here is loaded, or reported, with the rest.
void load_dependencies() {
  std::istringstream files(PLASMOFRONT_DEPENDENCIES);
  for (std::string file; std::getline(files, file, ':');) dlopen(file.c_str(), RTLD_LAZY | RTLD_LOCAL);
}

const EntryPoints* load() {
  // In a build folder, the library lies beside the program.
  std::error_code none;
  const auto folder = std::filesystem::canonical("/proc/self/exe", none).parent_path();
  auto file = folder / PLASMOFRONT_LIBRARY;
  if (!std::filesystem::exists(file, none))
    file = folder / PLASMOFRONT_LIBRARY_FROM_PROGRAM / PLASMOFRONT_LIBRARY;
  load_dependencies();
  void* handle = dlopen(file.lexically_normal().c_str(), RTLD_LAZY | RTLD_GLOBAL);
  const void* entry_points = handle != nullptr ? dlsym(handle, "plasmofront_entry_points") : nullptr;
  if (entry_points == nullptr) {
    std::cerr << "error: " << dlerror() << ". Build or install plasmofront again.\n";
    std::exit(1);
  }
  return static_cast<const EntryPoints*>(entry_points);
}

}  // namespace

const EntryPoints& library() {
  static const EntryPoints* const entry_points = load();
  return *entry_points;
}

}  // namespace plasmofront::cli
