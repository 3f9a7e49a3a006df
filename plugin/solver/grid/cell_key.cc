#include "solver/grid/cell_key.h"

#include <algorithm>

namespace plasmofront {

Point CellKey::corner() const {
  Point result;
  double half = 1;
  for (std::uint32_t step = 1; step <= level; ++step) {
    half /= 2;
    const auto number = path >> 2 * (deepest - step);
    if ((number & 1U) != 0) result.x += half;
    if ((number & 2U) != 0) result.y += half;
  }
  return result;
}

CellKey CellKey::at(std::uint32_t root, Point unit) {
  constexpr double cells = 1U << deepest;
  const auto x = static_cast<std::uint64_t>(std::clamp(unit.x * cells, 0., cells - 1));
  const auto y = static_cast<std::uint64_t>(std::clamp(unit.y * cells, 0., cells - 1));
  CellKey key{root, deepest, 0};
  for (std::uint32_t bit = 0; bit < deepest; ++bit)
    key.path |= ((x >> bit & 1U) + 2 * (y >> bit & 1U)) << 2 * bit;
  return key;
}

std::size_t first_reaching(const std::vector<CellKey>& cells, const CellKey& key) {
  return std::partition_point(cells.begin(), cells.end(),
                              [&](const CellKey& cell) { return cell.last().starts_before(key); }) -
         cells.begin();
}

}  // namespace plasmofront
