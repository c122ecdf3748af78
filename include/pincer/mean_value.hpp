#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "pincer/estimate.hpp"
#include "pincer/interval.hpp"
#include "pincer/operations.hpp"

namespace pincer {

namespace detail {
struct MeanValueAccess;
}

/// The number type of the three first-order methods. It carries an enclosure over a box, the value at the box's
/// centre, and a sparse gradient. Operations throw Error if the operands come from different calls of variables().
class MeanValue {
 public:
  /// Exactly this double. Throws Error unless it is finite.
  MeanValue(double value = 0);
  /// An integer or a long double, enclosed if no double holds it.
  template <detail::WideNumber T>
  MeanValue(T value) : MeanValue(Interval(value)) {}
  /// One unknown value in the interval.
  MeanValue(Interval value);
  MeanValue(const MeanValue& other);
  MeanValue(MeanValue&& other) noexcept;
  MeanValue& operator=(MeanValue other) noexcept;
  ~MeanValue();

  /// One for each side. Throws Error if a side is empty, or the method is not mean_value, mean_value_chain or slope.
  static std::vector<MeanValue> variables(const Box& box, Method method = Method::mean_value_chain);

  Estimate estimate() const;
  Interval outer() const { return estimate().outer; }
  std::optional<Interval> inner() const { return estimate().inner; }
  /// As pincer::gradient(); with Method::slope, the slopes about the centre. A constant has no entries.
  Box gradient() const;

 private:
  friend struct detail::MeanValueAccess;
  struct State;
  std::unique_ptr<State> state_;  // Null stands for zero.
};

template <>
inline constexpr bool detail::is_number_type<MeanValue> = true;

inline MeanValue operator+(MeanValue x) noexcept { return x; }
MeanValue operator-(MeanValue x);
MeanValue operator+(MeanValue x, MeanValue y);
MeanValue operator-(MeanValue x, MeanValue y);
MeanValue operator*(MeanValue x, MeanValue y);
MeanValue operator/(MeanValue x, MeanValue y);
/// Costs the size of y, not of x.
inline MeanValue& operator+=(MeanValue& x, MeanValue y) { return x = std::move(x) + std::move(y); }
inline MeanValue& operator-=(MeanValue& x, MeanValue y) { return x = std::move(x) - std::move(y); }
inline MeanValue& operator*=(MeanValue& x, MeanValue y) { return x = std::move(x) * std::move(y); }
inline MeanValue& operator/=(MeanValue& x, MeanValue y) { return x = std::move(x) / std::move(y); }

/// `then` where condition < 0, `otherwise` elsewhere. The branch not taken need not be defined.
MeanValue if_negative(MeanValue condition, MeanValue then, MeanValue otherwise);
// The domains are those of the functions of Interval.
/// Any base if y is an integer. Throws Error for an integer beyond 1e9.
MeanValue pow(MeanValue x, double y);
MeanValue pow(MeanValue x, MeanValue y);
MeanValue atan2(MeanValue y, MeanValue x);
MeanValue hypot(MeanValue x, MeanValue y);
MeanValue min(MeanValue x, MeanValue y);
MeanValue max(MeanValue x, MeanValue y);
MeanValue sqr(MeanValue x);
#define PINCER_DECLARE(name, ...) MeanValue name(MeanValue x);
PINCER_UNARY_FUNCTIONS(PINCER_DECLARE)
#undef PINCER_DECLARE
#define PINCER_DECLARE(name, ...) MeanValue name(int order, MeanValue x);
PINCER_FUNCTIONS_OF_ORDER(PINCER_DECLARE)
#undef PINCER_DECLARE

}  // namespace pincer

template <>
struct std::numeric_limits<pincer::MeanValue> : pincer::detail::NumericLimits<pincer::MeanValue> {};
