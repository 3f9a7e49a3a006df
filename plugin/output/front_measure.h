// Where the front is, and how much lies behind it, on this rank's cells.
#pragma once

#include <vector>

#include "plasmofront/state.h"

namespace plasmofront {

/// In 2D, the part of the front in one cell; in 1D, one crossing.
struct FrontPiece {
  Point point;
  /// km on the ground in 2D; 1 in 1D.
  double length = 0;
  /// In 1D: the crossing, and whether the invaded side is the one with the lesser x.
  Location location;
  bool faces_right = true;
};

struct FrontMeasure {
  /// km or km² on the ground.
  double invaded = 0;
  /// The sum of the pieces' lengths. The coast is no part of the front.
  double length = 0;
  std::vector<FrontPiece> pieces;
};

/// `length_only` leaves out the invaded size, and gives the length to about 0.1% at a third of the cost.
enum class FrontDetail { full, length_only };

/// The front is the zero of the finite element function Field::front_level.
FrontMeasure measure_front(const State& state, FrontDetail detail = FrontDetail::full);

/// On a 1D mesh: the greatest distance along the lines from an invaded point to the nearest of `origins`.
/// NaN if no invaded point is connected to one.
double farthest_invaded(const State& state, const FrontMeasure& front, const std::vector<Location>& origins);

}  // namespace plasmofront
