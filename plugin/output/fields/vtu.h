// VTK's XML formats for unstructured grids, written without VTK.
#pragma once

#include <string>
#include <vector>

#include "visualization/grid_piece.h"

namespace plasmofront {

/// A .vtu file. All values, names among them, are compressed binary data, never markup.
std::string vtu_file(const GridPiece& piece);

/// A .pvtu file that joins the files `pieces`, which have the same arrays as `piece`.
std::string pvtu_file(const GridPiece& piece, const std::vector<std::string>& pieces);

}  // namespace plasmofront
