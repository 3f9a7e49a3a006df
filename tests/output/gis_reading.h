// A small map for the tests, and reading a raster as a GIS does.
#pragma once

#include <filesystem>

namespace plasmofront::test {

/// An island from 179° E to 179° W and 17.5° S to 16° S. Its western region has a name full of markup.
extern const char* const date_line_island;

double raster_value_at(const std::filesystem::path& file, double lon, double lat);

}  // namespace plasmofront::test
