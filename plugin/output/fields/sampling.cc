#include "output/fields/sampling.h"

#include <algorithm>
#include <cmath>

namespace plasmofront {

CellSampling::CellSampling(const std::vector<double>& nodes, int parts, int dimension)
    : node_count_(nodes.size()), parts_(parts), dimension_(dimension) {
  for (std::size_t node = 0; node + 1 < nodes.size(); ++node)
    for (int part = 0; part < parts; ++part)
      positions_.push_back(nodes[node] + (nodes[node + 1] - nodes[node]) * part / parts);
  positions_.push_back(nodes.back());

  for (const double position : positions_)
    for (std::size_t node = 0; node < nodes.size(); ++node) {
      double weight = 1;
      for (std::size_t other = 0; other < nodes.size(); ++other)
        if (other != node) weight *= (position - nodes[other]) / (nodes[node] - nodes[other]);
      weights_.push_back(weight);
    }
}

double CellSampling::along_axis(std::size_t point, const double* values, std::size_t stride,
                                bool smooth) const {
  const double* below = values + point / parts_ * stride;
  const std::size_t part = point % parts_;
  if (part == 0) return *below;
  if (!smooth) return *below + (below[stride] - *below) * part / parts_;
  double sum = 0;
  for (std::size_t node = 0; node < node_count_; ++node)
    sum += weights_[point * node_count_ + node] * values[node * stride];
  return sum;
}

void CellSampling::append(const std::vector<double>& at_nodes, std::vector<double>& values) const {
  if (parts_ == 1) {
    values.insert(values.end(), at_nodes.begin(), at_nodes.end());
    return;
  }
  const bool smooth =
      std::all_of(at_nodes.begin(), at_nodes.end(), [](double v) { return std::isfinite(v); });
  const std::size_t width = positions_.size();
  std::vector<double> rows(at_nodes.size() / node_count_ * width);
  for (std::size_t row = 0; row * node_count_ < at_nodes.size(); ++row)
    for (std::size_t x = 0; x < width; ++x)
      rows[row * width + x] = along_axis(x, &at_nodes[row * node_count_], 1, smooth);
  if (dimension_ == 1) {
    values.insert(values.end(), rows.begin(), rows.end());
    return;
  }
  for (std::size_t y = 0; y < width; ++y)
    for (std::size_t x = 0; x < width; ++x) values.push_back(along_axis(y, &rows[x], width, smooth));
}

}  // namespace plasmofront
