// The largest inputs that are read. Each is checked before the memory for it is taken.
#pragma once

#include <cstddef>
#include <cstdint>

namespace plasmofront::mesh {

/// For a file, and for the contents of an archive or of a compressed array.
constexpr std::uintmax_t most_file_bytes = 256'000'000;
constexpr std::size_t most_map_vertices = 5'000'000;
constexpr std::size_t most_features = 100'000;
constexpr std::size_t most_mesh_vertices = 10'000'000;
constexpr std::size_t most_coarse_cells = 5'000'000;
constexpr int most_meshing_seconds = 300;

}  // namespace plasmofront::mesh
