// The form of an entry of the catalogue, and how one is made from generic formulas.
#pragma once

#include <type_traits>

#include "functions/catalogue.hpp"
#include "interval/access.hpp"

namespace pincer::detail {

template <class T>
using Partials = std::array<T, 2>;

/// The functions of catalogue.hpp for one operation; `n` is Operation::exponent. No interval passed to `regularity` or
/// `narrow` is empty.
struct Entry {
  Op op;
  std::string_view name;  ///< Empty if a formula cannot call it.
  Interval (*enclose)(Interval a, Interval b, int n);
  double (*approximate)(double a, double b, int n);
  Regularity (*regularity)(Interval a, Interval b, int n);
  Partials<Interval> (*interval_partials)(Interval a, Interval b, Interval value, int n);
  Partials<double> (*double_partials)(double a, double b, double value, int n);
  Partials<Expression> (*traced_partials)(Expression a, Expression b, Expression value, int n);
  void (*narrow)(Interval value, Interval& a, Interval& b, int n);
};

/// From lambdas without captures, of which `value` and `partials` are generic.
template <class Value, class Regular, class Derivative, class Narrow>
constexpr Entry general(Op op, std::string_view name, Value value, Regular regularity, Derivative partials,
                        Narrow narrow) {
  return {op, name, value, value, regularity, partials, partials, partials, narrow};
}

/// Of one operand: value(x), regularity(x), derivative(x, f(x)), and inverse(y, x), which holds every point of x that f
/// takes into y.
template <class Value, class Regular, class Derivative, class Inverse>
constexpr Entry unary(Op op, std::string_view name, Value, Regular, Derivative, Inverse) {
  return general(
      op, name, [](auto a, auto, int) -> decltype(a) { return Value{}(a); },
      [](Interval a, Interval, int) { return Regular{}(a); },
      // NOLINTNEXTLINE(performance-unnecessary-value-param): one signature serves every number type.
      []<class T>(T a, T, T value, int) {
        return Partials<T>{T(Derivative{}(a, value)), T()};
      },
      [](Interval value, Interval& a, Interval&, int) { a = meet(a, Inverse{}(value, a)); });
}

}  // namespace pincer::detail
