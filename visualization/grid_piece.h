// One rank's part of the solution as a grid of straight lines or flat quadrilaterals, for files and Catalyst.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace plasmofront {

template <class Value>
struct NamedArray {
  std::string name;
  std::vector<Value> values;
};

struct GridPiece {
  /// 2 for lines, 4 for quadrilaterals.
  int corners_per_cell = 4;
  /// x, y and z of each point, in km.
  std::vector<double> coordinates;
  /// The corners of each cell, anticlockwise.
  std::vector<std::int64_t> corners;
  std::vector<NamedArray<double>> point_arrays;
  std::vector<NamedArray<std::int32_t>> cell_arrays;
  /// The same on all ranks.
  std::vector<NamedArray<double>> numbers;
  std::vector<std::string> region_names;

  std::size_t point_count() const { return coordinates.size() / 3; }
  std::size_t cell_count() const { return corners.size() / corners_per_cell; }
};

inline constexpr std::array<const char*, 14> array_names{"I1",
                                                         "I2",
                                                         "R",
                                                         "J",
                                                         "i1",
                                                         "i2",
                                                         "resistant_share",
                                                         "invasion_progress",
                                                         "arrival_year",
                                                         "predicted_arrival_year",
                                                         "local_speed_km_per_year",
                                                         "region",
                                                         "level",
                                                         "element"};

/// Which point and cell arrays are wanted.
struct ArrayRequest {
  bool all = false;
  std::vector<std::string> names;
  /// Leaves out the elements that the front does not cross.
  bool only_front = false;
};

}  // namespace plasmofront
