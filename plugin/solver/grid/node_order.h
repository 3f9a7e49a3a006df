// The order of cells and nodes in which the kernels are fastest.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/grid/node_space.h"

namespace plasmofront {

/// Orders the cells of a 2D space in groups that fill a widest vector, four siblings if possible, and
/// renumbers the free nodes so that each group has a kernels::Run. Returns each node's former number.
std::vector<std::uint32_t> order_for_kernels(NodeSpace& space, int dimension);

/// The items that belong to the nodes, in their new order.
template <class Item>
std::vector<Item> reordered(const std::vector<Item>& items,
                            const std::vector<std::uint32_t>& former_numbers) {
  std::vector<Item> result;
  result.reserve(items.size());
  for (const auto former : former_numbers) result.push_back(items[former]);
  return result;
}

}  // namespace plasmofront
