#include "coefficients/operations.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace plasmofront {
namespace {

using Unary = double (*)(double);
using Binary = double (*)(double, double);

template <Unary function>
void apply_unary(const double* a, const double*, const double*, double* result, std::size_t count) {
  for (std::size_t n = 0; n < count; ++n) result[n] = function(a[n]);
}

template <Binary function>
void apply_binary(const double* a, const double* b, const double*, double* result, std::size_t count) {
  for (std::size_t n = 0; n < count; ++n) result[n] = function(a[n], b[n]);
}

void choose(const double* a, const double* b, const double* c, double* result, std::size_t count) {
  for (std::size_t n = 0; n < count; ++n) result[n] = std::isnan(a[n]) ? a[n] : a[n] != 0 ? b[n] : c[n];
}

/// An undefined argument makes a comparison undefined too. As "false" it would pass unnoticed.
double unless_undefined(double a, double b, double result) { return std::isunordered(a, b) ? NAN : result; }

double less(double a, double b) { return unless_undefined(a, b, a < b); }
double at_most(double a, double b) { return unless_undefined(a, b, a <= b); }
double greater(double a, double b) { return less(b, a); }
double at_least(double a, double b) { return at_most(b, a); }
double equal(double a, double b) { return unless_undefined(a, b, a == b); }
double unequal(double a, double b) { return unless_undefined(a, b, a != b); }
double both(double a, double b) { return a == 0 || b == 0 ? 0 : unless_undefined(a, b, 1); }
double either(double a, double b) {
  return std::abs(a) > 0 || std::abs(b) > 0 ? 1 : unless_undefined(a, b, 0);
}
double least(double a, double b) { return unless_undefined(a, b, std::min(a, b)); }
double most(double a, double b) { return unless_undefined(a, b, std::max(a, b)); }
double add(double a, double b) { return a + b; }
double subtract(double a, double b) { return a - b; }
double multiply(double a, double b) { return a * b; }
double divide(double a, double b) { return a / b; }
double power(double a, double b) { return b == 2 ? a * a : std::pow(a, b); }
double whole_quotient(double a, double b) { return std::floor(a / b); }
double modulo(double a, double b) { return a - b * whole_quotient(a, b); }
double negate(double a) { return -a; }
double per_cent(double a) { return a / 100; }
double sign(double a) { return greater(a, 0) - less(a, 0); }
double is_true(double a, double) { return a != 0; }
double sign_of_first(double a, double) { return a >= 0; }
double sign_of_second(double, double b) { return b >= 0; }

template <Unary function>
double of_first(double a, double) {
  return function(a);
}

template <Unary function>
Operation unary(std::string_view name) {
  return {name, 1, apply_unary<function>, nullptr, false};
}

template <Unary function>
Operation unary_step(std::string_view name) {
  return {name, 1, apply_unary<function>, of_first<function>, true};
}

template <Binary function>
Operation binary(std::string_view name, Binary piece = nullptr) {
  return {name, 2, apply_binary<function>, piece, false};
}

template <Binary function>
Operation binary_step(std::string_view name) {
  return {name, 2, apply_binary<function>, function, true};
}

}  // namespace

const std::vector<Operation>& operations() {
  static const std::vector<Operation> all{binary<add>("+"),
                                          binary<subtract>("-"),
                                          binary<multiply>("*"),
                                          binary<divide>("/", sign_of_second),
                                          binary<power>("^"),
                                          unary<negate>("(-)"),
                                          unary<per_cent>("%"),
                                          binary_step<less>("<"),
                                          binary_step<at_most>("<="),
                                          binary_step<greater>(">"),
                                          binary_step<at_least>(">="),
                                          binary_step<equal>("=="),
                                          binary_step<unequal>("!="),
                                          binary_step<both>("&&"),
                                          binary_step<either>("||"),
                                          {"if", 3, choose, is_true, false},
                                          binary<least>("min"),
                                          binary<most>("max"),
                                          binary<modulo>("mod", whole_quotient),
                                          binary<power>("pow"),
                                          binary<std::hypot>("hypot"),
                                          binary<std::atan2>("atan2", sign_of_first),
                                          unary_step<std::floor>("floor"),
                                          unary_step<std::ceil>("ceil"),
                                          unary_step<std::round>("round"),
                                          unary_step<std::round>("rint"),
                                          unary_step<sign>("sign"),
                                          unary<std::fabs>("abs"),
                                          unary<std::sqrt>("sqrt"),
                                          unary<std::exp>("exp"),
                                          unary<std::log>("log"),
                                          unary<std::log>("ln"),
                                          unary<std::log2>("log2"),
                                          unary<std::log10>("log10"),
                                          unary<std::sin>("sin"),
                                          unary<std::cos>("cos"),
                                          unary<std::tan>("tan"),
                                          unary<std::asin>("asin"),
                                          unary<std::acos>("acos"),
                                          unary<std::atan>("atan"),
                                          unary<std::sinh>("sinh"),
                                          unary<std::cosh>("cosh"),
                                          unary<std::tanh>("tanh"),
                                          unary<std::erf>("erf"),
                                          unary<std::erfc>("erfc")};
  return all;
}

const Operation& operation(std::string_view name) {
  for (const auto& known : operations())
    if (known.name == name) return known;
  throw std::logic_error("unknown operation");
}

}  // namespace plasmofront
