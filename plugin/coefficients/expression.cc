#include "coefficients/expression.h"

#include <algorithm>

namespace plasmofront {
namespace {

double leaf_value(const Node& node, const Place& place, double year) {
  switch (node.variable) {
    case Variable::x:
      return place.point.x;
    case Variable::y:
      return place.point.y;
    case Variable::lon:
      return place.lon;
    case Variable::lat:
      return place.lat;
    case Variable::year:
      return year;
    default:
      return node.constant;
  }
}

}  // namespace

bool Expression::uses(Variable variable) const {
  return std::any_of(nodes_.begin(), nodes_.end(),
                     [&](const Node& node) { return node.variable == variable; });
}

void Expression::trace(const Place& place, double year, std::vector<double>& values) const {
  values.resize(nodes_.size());
  for (std::size_t n = 0; n < nodes_.size(); ++n) {
    const Node& node = nodes_[n];
    const auto [a, b, c] = node.arguments;
    if (node.operation == nullptr)
      values[n] = leaf_value(node, place, year);
    else
      node.operation->apply(&values[a], &values[b], &values[c], &values[n], 1);
  }
}

void Expression::evaluate(const std::vector<Place>& places, double year, std::vector<double>& values) const {
  std::vector<double> uniform;
  trace({}, year, uniform);
  if (!result().on_space.at_all) return values.assign(places.size(), uniform.back());

  // Each node has a row for a block of places, which is small enough to stay in the cache.
  const std::size_t block = std::min<std::size_t>(places.size(), 128);
  std::vector<double> rows(nodes_.size() * block);
  const auto row = [&](std::size_t n) { return rows.data() + n * block; };
  for (std::size_t n = 0; n < nodes_.size(); ++n) std::fill_n(row(n), block, uniform[n]);

  values.resize(places.size());
  for (std::size_t first = 0; first < places.size(); first += block) {
    const std::size_t count = std::min(block, places.size() - first);
    for (std::size_t n = 0; n < nodes_.size(); ++n) {
      const Node& node = nodes_[n];
      const auto [a, b, c] = node.arguments;
      if (!node.on_space.at_all) continue;
      if (node.operation != nullptr)
        node.operation->apply(row(a), row(b), row(c), row(n), count);
      else
        for (std::size_t k = 0; k < count; ++k) row(n)[k] = leaf_value(node, places[first + k], year);
    }
    std::copy_n(row(nodes_.size() - 1), count, &values[first]);
  }
}

}  // namespace plasmofront
