// Taylor forms, and the Taylor coefficients of a function along a curve. docs/taylor.md introduces both.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "pincer/enclosure.hpp"
#include "pincer/function.hpp"
#include "pincer/interval.hpp"
#include "pincer/operations.hpp"

namespace pincer {

namespace detail {
struct TaylorAccess;
}

/// A coefficient times a product of range symbols. Variable k is mid() + radius()·α_k of its range.
struct TaylorTerm {
  std::vector<std::size_t> variables;  ///< Ascending, and each as often as its exponent says. None for the constant.
  double coefficient;
};

/// A polynomial in the range symbols of some variables, plus affine error symbols. Wherever the quantity is defined it
/// lies within polynomial() ± remainder(), and within outer(). On a box of width w the remainder shrinks as w to the
/// power order() + 1.
///
/// Operations throw Error if the operands come from different calls of variables(). The forms of one call are for one
/// thread at a time.
class Taylor {
 public:
  /// Exactly this double. Throws Error unless it is finite.
  Taylor(double value = 0) : Taylor(Interval(value)) {}
  /// An integer or a long double, enclosed if no double holds it.
  template <detail::WideNumber T>
  Taylor(T value) : Taylor(Interval(value)) {}
  /// Some value in the interval, taken afresh at each use. parameter() gives one that stays the same.
  Taylor(Interval value);

  /// One for each side. Throws Error if a side is empty, or the order is not from 1 to 20.
  static std::vector<Taylor> variables(const Box& box, int order);
  static std::vector<Taylor> variables(std::span<const Bounds> box, int order);
  /// One unknown value in the range. Throws Error if that is empty.
  static Taylor parameter(Interval range);

  /// That of its variables, but lower if they would have more than 2^62 monomials. It is 1 without variables.
  int order() const;
  /// Both ends from the polynomial, which is searched briefly for its extremes.
  Estimate estimate() const;
  Interval outer() const { return estimate().outer; }
  std::optional<Interval> inner() const { return estimate().inner; }
  Interval min() const { return estimate().min; }
  Interval max() const { return estimate().max; }
  /// Proved defined and continuous on the whole box.
  bool is_continuous() const;
  /// Where the value, if it is defined everywhere, is at most min().hi(), and where it is at least max().lo(). They
  /// need not be corners.
  Corners witnesses() const;

  /// The terms that are not zero, by degree.
  std::vector<TaylorTerm> polynomial() const;
  /// All error symbols and the private error together. It is infinite for an unbounded quantity.
  double remainder() const;
  /// Holds the values on a part of the box. Throws Error unless it has a side for each variable.
  Interval at(const Box& part) const;

 private:
  friend struct detail::TaylorAccess;
  struct State;
  explicit Taylor(std::shared_ptr<State> state) noexcept : state_(std::move(state)) {}

  std::shared_ptr<State> state_;  // Copies share it. Null stands for zero.
};

template <>
inline constexpr bool detail::is_number_type<Taylor> = true;

inline Taylor operator+(Taylor x) noexcept { return x; }
Taylor operator-(Taylor x);
Taylor operator+(Taylor x, Taylor y);
Taylor operator-(Taylor x, Taylor y);
Taylor operator*(Taylor x, Taylor y);
Taylor operator/(Taylor x, Taylor y);
/// Costs the size of y, not of x.
inline Taylor& operator+=(Taylor& x, Taylor y) { return x = std::move(x) + std::move(y); }
inline Taylor& operator-=(Taylor& x, Taylor y) { return x = std::move(x) - std::move(y); }
inline Taylor& operator*=(Taylor& x, Taylor y) { return x = std::move(x) * std::move(y); }
inline Taylor& operator/=(Taylor& x, Taylor y) { return x = std::move(x) / std::move(y); }

/// `then` where condition < 0, `otherwise` elsewhere. The branch not taken need not be defined.
Taylor if_negative(Taylor condition, Taylor then, Taylor otherwise);
// The domains are those of the functions of Interval.
/// Any base if y is an integer. Throws Error for an integer beyond 1e9.
Taylor pow(Taylor x, double y);
Taylor pow(Taylor x, Taylor y);
Taylor atan2(Taylor y, Taylor x);
Taylor hypot(Taylor x, Taylor y);
Taylor min(Taylor x, Taylor y);
Taylor max(Taylor x, Taylor y);
Taylor sqr(Taylor x);
#define PINCER_DECLARE(name, ...) Taylor name(Taylor x);
PINCER_UNARY_FUNCTIONS(PINCER_DECLARE)
#undef PINCER_DECLARE
#define PINCER_DECLARE(name, ...) Taylor name(int order, Taylor x);
PINCER_FUNCTIONS_OF_ORDER(PINCER_DECLARE)
#undef PINCER_DECLARE

/// The Taylor coefficients in t of each output of f(x(t)) at t = 0, from order zero to `order`, which is at most 100.
/// curve[i] lists those of variable i, and any that it lacks are zero. Where an output is not proved smooth, its
/// coefficients above order zero are the entire line.
std::vector<std::vector<Interval>> taylor_coefficients(const Function& f,
                                                       const std::vector<std::vector<Interval>>& curve, int order);
std::vector<std::vector<Taylor>> taylor_coefficients(const Function& f, const std::vector<std::vector<Taylor>>& curve,
                                                     int order);

}  // namespace pincer

template <>
struct std::numeric_limits<pincer::Taylor> : pincer::detail::NumericLimits<pincer::Taylor> {};
