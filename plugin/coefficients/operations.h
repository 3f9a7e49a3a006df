// The operators and functions that formulas may use.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace plasmofront {

struct Operation {
  std::string_view name;
  /// Of one application. `min` and `max` are applied again for each further argument.
  int arity;
  /// result[n] = f(a[n], b[n], c[n]). Arguments beyond the arity must be readable too.
  void (*apply)(const double* a, const double* b, const double* c, double* result, std::size_t count);
  /// Numbers the stretches of the arguments on which the result is continuous. Null if there is only one.
  double (*piece)(double a, double b);
  /// Whether the result is constant on each piece.
  bool is_step;
};

const std::vector<Operation>& operations();
const Operation& operation(std::string_view name);

}  // namespace plasmofront
