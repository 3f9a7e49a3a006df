// Positions. The simulation runs in a plane whose unit is the km; a map is projected onto it conformally.
#pragma once

namespace plasmofront {

struct Point {
  double x = 0;
  double y = 0;
};

/// Where a coefficient is wanted.
struct Place {
  Point point;
  /// Degrees; zero off a map.
  double lon = 0;
  double lat = 0;
  /// The number of the region that holds the point, or of the nearest one.
  int region = 0;
  /// The width in km of the patch that the point stands for. Finer detail may be averaged over it.
  double footprint = 0;
};

}  // namespace plasmofront
