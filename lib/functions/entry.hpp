// The form of an entry of the catalogue, and how one is made from generic formulas.
#pragma once

#include "functions/catalogue.hpp"
#include "functions/numbers.hpp"
#include "functions/shape.hpp"
#include "interval/access.hpp"

namespace pincer::detail {

template <class T>
using Partials = std::array<T, 2>;

/// The functions of catalogue.hpp for one operation; `n` is Operation::exponent. No interval passed to `regularity` or
/// `narrow` is empty.
struct Entry {
  Op op;
  Interval (*enclose)(Interval a, Interval b, int n);
  double (*approximate)(double a, double b, int n);
  Regularity (*regularity)(Interval a, Interval b, int n);  ///< Null if the shape tells it.
  Partials<Interval> (*interval_partials)(Interval a, Interval b, Interval value, int n);
  Partials<double> (*double_partials)(double a, double b, double value, int n);
  void (*narrow)(Interval value, Interval& a, Interval& b, int n);
  Shape shape{};
};

constexpr std::size_t place_of(Op op) { return static_cast<std::size_t>(op) - static_cast<std::size_t>(Op::neg); }

/// An entry whose type still has the generic formula of the partial derivatives, for further number types.
template <class Derivative>
struct Definition : Entry {};

/// From lambdas without captures, of which `value` and `partials` are generic.
template <class Value, class Regular, class Derivative, class Narrow>
constexpr Definition<Derivative> general(Op op, Value value, Regular regularity, Derivative partials, Narrow narrow) {
  return {{op, value, value, regularity, partials, partials, narrow}};
}

/// Of one operand, and smooth inside its domain: derivative(x, f(x)), and inverse(y, x), which holds every point of x
/// that f takes into y.
template <Op op, class Derivative, class Inverse>
constexpr auto unary(Shape shape, Derivative, Inverse) {
  // NOLINTBEGIN(performance-unnecessary-value-param): one signature serves every number type.
  auto entry = general(
      op, [](auto a, auto, int) -> decltype(a) { return numbers::value_at<op>(a); }, nullptr,
      []<class T>(T a, T, T value, int) {
        return Partials<T>{T(Derivative{}(a, value)), T()};
      },
      [](Interval value, Interval& a, Interval&, int) { a = meet(a, Inverse{}(value, a)); });
  // NOLINTEND(performance-unnecessary-value-param)
  entry.shape = shape;
  return entry;
}

/// The same with poles, kinks or steps, which regularity(x) tells.
template <Op op, class Regular, class Derivative, class Inverse>
constexpr auto unary(Shape shape, Regular, Derivative derivative, Inverse inverse) {
  auto entry = unary<op>(shape, derivative, inverse);
  entry.regularity = [](Interval a, Interval, int) { return Regular{}(a); };
  return entry;
}

/// A special function: derivative(x, f(x), order), and an inverse as above.
template <Op op, class Derivative, class Inverse>
constexpr auto special_entry(Derivative, Inverse) {
  // NOLINTBEGIN(performance-unnecessary-value-param): one signature serves every number type.
  return general(
      op, [](auto a, auto, int n) { return numbers::special(op, n, a); },
      [](Interval a, Interval, int) { return special_regularity(op, a); },
      []<class T>(T a, T, T value, int n) {
        return Partials<T>{Derivative{}(a, value, n), T()};
      },
      [](Interval value, Interval& a, Interval&, int) { a = meet(a, Inverse{}(value, a)); });
  // NOLINTEND(performance-unnecessary-value-param)
}

}  // namespace pincer::detail
