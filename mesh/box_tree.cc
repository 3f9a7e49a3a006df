#include "mesh/box_tree.h"

#include <numeric>

namespace plasmofront::mesh {
namespace {

std::vector<Box> boxes_of(const std::vector<Segment>& segments) {
  std::vector<Box> boxes;
  boxes.reserve(segments.size());
  for (const Segment& segment : segments) boxes.push_back(box_of(segment));
  return boxes;
}

}  // namespace

BoxTree::BoxTree(const std::vector<Segment>& segments) : BoxTree(boxes_of(segments)) {}

BoxTree::BoxTree(const std::vector<Box>& boxes) : items_(boxes.size()) {
  if (boxes.empty()) return;
  constexpr int leaf_size = 6;
  std::iota(items_.begin(), items_.end(), 0);
  nodes_.push_back({empty_box, 0, static_cast<int>(boxes.size()), 0});
  for (std::size_t index = 0; index < nodes_.size(); ++index) {
    const int begin = nodes_[index].begin;
    const int end = nodes_[index].end;
    Box box = empty_box;
    for (int i = begin; i < end; ++i) {
      extend(box, boxes[items_[i]].lower);
      extend(box, boxes[items_[i]].upper);
    }
    nodes_[index].box = box;
    if (end - begin <= leaf_size) continue;

    const auto axis = box.upper.x - box.lower.x > box.upper.y - box.lower.y ? &Point::x : &Point::y;
    const int middle = (begin + end) / 2;
    std::nth_element(
        items_.begin() + begin, items_.begin() + middle, items_.begin() + end, [&](int a, int b) {
          return boxes[a].lower.*axis + boxes[a].upper.*axis < boxes[b].lower.*axis + boxes[b].upper.*axis;
        });
    nodes_[index].children = static_cast<int>(nodes_.size());
    nodes_.push_back({empty_box, begin, middle, 0});
    nodes_.push_back({empty_box, middle, end, 0});
  }
}

}  // namespace plasmofront::mesh
