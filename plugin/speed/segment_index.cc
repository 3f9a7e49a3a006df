#include "speed/segment_index.h"

#include <algorithm>
#include <limits>
#include <numeric>

namespace plasmofront {
namespace {

constexpr double most_cells = 250000;

/// Positive if the point is left of the line.
double side(Point from, Point to, Point point) {
  return (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
}

}  // namespace

Point Segment::nearest_point(Point point) const {
  const double along = (point.x - from.x) * (to.x - from.x) + (point.y - from.y) * (to.y - from.y);
  const double length = distance(from, to);
  return length > 0 ? between(from, to, std::clamp(along / (length * length), 0.0, 1.0)) : from;
}

SquareGrid::SquareGrid(const Box& box, double least_width) : lower(box.lower) {
  const double wide = box.upper.x - box.lower.x;
  const double high = box.upper.y - box.lower.y;
  width = std::max({least_width, std::sqrt(wide * high / most_cells), 10 * (wide + high) / most_cells});
  columns = static_cast<int>(wide / width) + 1;
  rows = static_cast<int>(high / width) + 1;
}

int SquareGrid::column(double x) const {
  return static_cast<int>(std::clamp((x - lower.x) / width, 0.0, columns - 1.0));
}

int SquareGrid::row(double y) const {
  return static_cast<int>(std::clamp((y - lower.y) / width, 0.0, rows - 1.0));
}

SegmentIndex::SegmentIndex(const SquareGrid& grid, std::vector<Segment> segments)
    : grid_(grid), segments_(std::move(segments)), starts_(grid.size() + 1) {
  std::vector<std::pair<std::size_t, std::size_t>> cell_and_segment;
  for (std::size_t index = 0; index < segments_.size(); ++index) {
    const auto& [from, to] = segments_[index];
    for (int row = grid.row(std::min(from.y, to.y)); row <= grid.row(std::max(from.y, to.y)); ++row) {
      for (int column = grid.column(std::min(from.x, to.x)); column <= grid.column(std::max(from.x, to.x));
           ++column) {
        cell_and_segment.emplace_back(grid.cell(column, row), index);
      }
    }
  }
  std::sort(cell_and_segment.begin(), cell_and_segment.end());
  for (const auto& [cell, segment] : cell_and_segment) {
    ++starts_[cell + 1];
    entries_.push_back(segment);
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
}

bool SegmentIndex::crosses(Point from, Point to) const {
  const int left = grid_.column(std::min(from.x, to.x));
  const int right = grid_.column(std::max(from.x, to.x));
  const int top = grid_.row(std::max(from.y, to.y));
  for (int row = grid_.row(std::min(from.y, to.y)); row <= top; ++row) {
    for (std::size_t entry = starts_[grid_.cell(left, row)]; entry < starts_[grid_.cell(right, row) + 1];
         ++entry) {
      const Segment& segment = segments_[entries_[entry]];
      // A vertex on the line counts as right of it, so that no line slips between two segments.
      if ((side(from, to, segment.from) > 0) != (side(from, to, segment.to) > 0) &&
          side(segment.from, segment.to, from) * side(segment.from, segment.to, to) < 0) {
        return true;
      }
    }
  }
  return false;
}

std::vector<double> SegmentIndex::crossings(double y) const {
  const int row = grid_.row(y);
  std::vector<std::size_t> crossing;
  for (std::size_t entry = starts_[grid_.cell(0, row)]; entry < starts_[grid_.cell(0, row + 1)]; ++entry) {
    const Segment& segment = segments_[entries_[entry]];
    if ((segment.from.y > y) != (segment.to.y > y)) crossing.push_back(entries_[entry]);
  }
  std::sort(crossing.begin(), crossing.end());
  crossing.erase(std::unique(crossing.begin(), crossing.end()), crossing.end());
  std::vector<double> positions;
  for (const std::size_t index : crossing) {
    const auto& [from, to] = segments_[index];
    positions.push_back(between(from, to, (y - from.y) / (to.y - from.y)).x);
  }
  std::sort(positions.begin(), positions.end());
  return positions;
}

std::size_t SegmentIndex::nearest(Point point) const {
  std::size_t best = 0;
  double least = std::numeric_limits<double>::infinity();
  for (double reach = grid_.width;; reach *= 2) {
    const int left = grid_.column(point.x - reach);
    const int right = grid_.column(point.x + reach);
    for (int row = grid_.row(point.y - reach); row <= grid_.row(point.y + reach); ++row) {
      for (std::size_t entry = starts_[grid_.cell(left, row)]; entry < starts_[grid_.cell(right, row) + 1];
           ++entry) {
        const double away = distance(point, segments_[entries_[entry]].nearest_point(point));
        if (away < least) {
          least = away;
          best = entries_[entry];
        }
      }
    }
    if (least <= reach || std::isinf(reach)) return best;
  }
}

}  // namespace plasmofront
