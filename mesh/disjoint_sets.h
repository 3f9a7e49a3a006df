// Which of a number of items have been joined to one another.
#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

namespace plasmofront::mesh {

class DisjointSets {
 public:
  explicit DisjointSets(std::size_t items) : parents_(items), sets_(items) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  /// The item that stands for this one's set.
  std::size_t find(std::size_t item) {
    while (parents_[item] != item) item = parents_[item] = parents_[parents_[item]];
    return item;
  }
  /// The set of `keeper` takes in the other.
  void join(std::size_t keeper, std::size_t other) {
    keeper = find(keeper);
    other = find(other);
    parents_[other] = keeper;
    if (keeper != other) --sets_;
  }
  std::size_t sets() const { return sets_; }

 private:
  std::vector<std::size_t> parents_;
  std::size_t sets_;
};

}  // namespace plasmofront::mesh
