// A formula as a list of operations, which can be analysed and applied to many places at once.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "coefficients/operations.h"
#include "plasmofront/place.h"

namespace plasmofront {

/// Years that are closer than this, 0.03 s, differ by round-off only.
constexpr double same_instant = 1e-9;

enum class Variable { none, x, y, lon, lat, year };

struct Dependence {
  bool at_all = false;
  /// Other than through steps such as comparisons.
  bool gradually = false;
};

/// An operation on earlier nodes, a variable or a constant.
struct Node {
  const Operation* operation = nullptr;
  /// Those beyond the arity repeat the first.
  std::array<std::size_t, 3> arguments{};
  Variable variable = Variable::none;
  double constant = 0;
  Dependence on_space;
  Dependence on_time;

  bool is_constant() const { return operation == nullptr && variable == Variable::none; }
};

class Expression {
 public:
  /// The last node is the result.
  explicit Expression(std::vector<Node> nodes) : nodes_(std::move(nodes)) {}

  const std::vector<Node>& nodes() const { return nodes_; }
  const Node& result() const { return nodes_.back(); }
  bool uses(Variable variable) const;

  /// Sets `values` to the value of every node.
  void trace(const Place& place, double year, std::vector<double>& values) const;
  /// The parts that do not depend on the place are computed once.
  void evaluate(const std::vector<Place>& places, double year, std::vector<double>& values) const;

 private:
  std::vector<Node> nodes_;
};

/// Parts that cannot affect the result are left out. A fault is an InputError that starts with `origin`.
Expression parse_formula(const std::string& text, const std::string& origin);

}  // namespace plasmofront
