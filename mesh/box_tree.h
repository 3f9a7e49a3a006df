// A fixed tree of bounding boxes, to find the items near a point or a box.
#pragma once

#include <utility>
#include <vector>

#include "mesh/plane.h"

namespace plasmofront::mesh {

class BoxTree {
 public:
  BoxTree() = default;
  explicit BoxTree(const std::vector<Box>& boxes);
  explicit BoxTree(const std::vector<Segment>& segments);

  Box bounds() const { return nodes_.empty() ? empty_box : nodes_[0].box; }

  /// Calls `visit(item)` for every item whose box meets `box`, and for a few more beside them.
  template <class Visit>
  void near(const Box& box, const Visit& visit, int index = 0) const {
    if (nodes_.empty() || !overlap(nodes_[index].box, box)) return;
    const Node& node = nodes_[index];
    if (node.children == 0) {
      for (int i = node.begin; i < node.end; ++i) visit(items_[i]);
      return;
    }
    near(box, visit, node.children);
    near(box, visit, node.children + 1);
  }

  struct Least {
    int item;
    double cost;
  };

  /// The item of least `cost(item)`, which is never below the distance from the point to the item's box.
  /// The item is -1 if none costs less than `limit`.
  template <class Cost>
  Least least(Point point, const Cost& cost, double limit = infinity) const {
    Least best{-1, limit};
    if (!nodes_.empty()) descend(0, point, cost, best);
    return best;
  }

 private:
  struct Node {
    Box box;
    int begin;
    int end;
    /// The first of two neighbouring nodes; 0 in a leaf.
    int children;
  };

  template <class Cost>
  void descend(int index, Point point, const Cost& cost, Least& best) const {
    const Node& node = nodes_[index];
    if (node.children == 0) {
      for (int i = node.begin; i < node.end; ++i) {
        const double value = cost(items_[i]);
        if (value < best.cost) best = {items_[i], value};
      }
      return;
    }
    std::pair first{distance(nodes_[node.children].box, point), node.children};
    std::pair second{distance(nodes_[node.children + 1].box, point), node.children + 1};
    if (second < first) std::swap(first, second);
    if (first.first < best.cost) descend(first.second, point, cost, best);
    if (second.first < best.cost) descend(second.second, point, cost, best);
  }

  std::vector<Node> nodes_;
  std::vector<int> items_;
};

}  // namespace plasmofront::mesh
