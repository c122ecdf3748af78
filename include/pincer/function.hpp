#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pincer/interval.hpp"

namespace pincer {

namespace detail {
class Builder;
struct Graph;
struct FunctionAccess;
}  // namespace detail

/// A value that is fixed but unknown. Functions that name the same parameter share it.
struct Parameter {
  std::string name;
  Bounds bounds;
};

/// The number type that Function::trace passes: it records what is done with it. It has no value, so it cannot be
/// compared; if_negative() stands in for a branch. The expressions of one trace belong to one thread.
class Expression {
 public:
  Expression(double value = 0);
  /// An integer or a long double, enclosed if no double holds it.
  template <detail::WideNumber T>
  Expression(T value) : Expression(detail::with_operand<Expression>(value, [](Expression x) { return x; })) {}
  /// One unknown value in the interval.
  Expression(Interval value);
  explicit Expression(const Parameter& parameter);
  /// Exactly this decimal or hexadecimal number.
  static Expression parse(std::string_view number);
  static Expression pi();

 private:
  friend struct detail::FunctionAccess;
  Expression(std::shared_ptr<detail::Builder> builder, std::uint32_t node);

  std::shared_ptr<detail::Builder> builder_;  // Null for a plain double, which is value_.
  std::uint32_t node_ = 0;
  double value_ = 0;
};

template <>
inline constexpr bool detail::is_number_type<Expression> = true;

inline Expression operator+(const Expression& x) { return x; }
Expression operator-(const Expression& x);
Expression operator+(const Expression& x, const Expression& y);
Expression operator-(const Expression& x, const Expression& y);
Expression operator*(const Expression& x, const Expression& y);
Expression operator/(const Expression& x, const Expression& y);
inline Expression& operator+=(Expression& x, const Expression& y) { return x = x + y; }
inline Expression& operator-=(Expression& x, const Expression& y) { return x = x - y; }
inline Expression& operator*=(Expression& x, const Expression& y) { return x = x * y; }
inline Expression& operator/=(Expression& x, const Expression& y) { return x = x / y; }
/// `then` where condition < 0, `otherwise` elsewhere. The branch not taken need not be defined.
Expression if_negative(const Expression& condition, const Expression& then, const Expression& otherwise);
/// Any base if y is a constant integer; otherwise defined where x > 0, and where x = 0 and y > 0.
Expression pow(const Expression& x, const Expression& y);
Expression atan2(const Expression& y, const Expression& x);
Expression hypot(const Expression& x, const Expression& y);
Expression min(const Expression& x, const Expression& y);
Expression max(const Expression& x, const Expression& y);
Expression sqr(const Expression& x);
Expression sqrt(const Expression& x);
Expression cbrt(const Expression& x);
Expression exp(const Expression& x);
Expression expm1(const Expression& x);
Expression exp2(const Expression& x);
Expression log(const Expression& x);
Expression log1p(const Expression& x);
Expression log2(const Expression& x);
Expression log10(const Expression& x);
Expression sin(const Expression& x);
Expression cos(const Expression& x);
Expression tan(const Expression& x);
Expression asin(const Expression& x);
Expression acos(const Expression& x);
Expression atan(const Expression& x);
Expression sinh(const Expression& x);
Expression cosh(const Expression& x);
Expression tanh(const Expression& x);
Expression asinh(const Expression& x);
Expression acosh(const Expression& x);
Expression atanh(const Expression& x);
Expression abs(const Expression& x);
Expression sign(const Expression& x);
Expression floor(const Expression& x);
Expression ceil(const Expression& x);
Expression erf(const Expression& x);
Expression erfc(const Expression& x);

/// A real function of `arity()` variables, held as a graph in which equal subexpressions are shared. It is immutable,
/// cheap to copy, and may be used from several threads.
class Function {
 public:
  /// Throws Error, with a caret under the place, if the formula cannot be read.
  static Function parse(std::string_view formula, const std::vector<std::string>& variables,
                        const std::vector<Parameter>& parameters = {});

  /// Calls `body` once with a vector of `arity` expressions, and records the one it returns.
  template <class Body>
  static Function trace(std::size_t arity, Body&& body) {
    const std::vector<Expression> variables = make_variables(arity);
    return record(variables, body(variables));
  }

  /// As trace(), for a `body` that returns a container of expressions.
  template <class Body>
  static std::vector<Function> trace_all(std::size_t arity, Body&& body) {
    const std::vector<Expression> variables = make_variables(arity);
    std::vector<Function> functions;
    for (const auto& result : body(variables)) functions.push_back(record(variables, result));
    return functions;
  }

  std::size_t arity() const noexcept;

  /// The natural interval extension.
  Interval operator()(std::span<const Interval> box) const;
  /// This function of other expressions, to build on it within a trace.
  Expression operator()(std::span<const Expression> arguments) const;

 private:
  friend struct detail::FunctionAccess;
  explicit Function(std::shared_ptr<const detail::Graph> graph);
  static std::vector<Expression> make_variables(std::size_t arity);
  static Function record(const std::vector<Expression>& variables, const Expression& result);

  std::shared_ptr<const detail::Graph> graph_;
};

}  // namespace pincer

template <>
struct std::numeric_limits<pincer::Expression> : pincer::detail::NumericLimits<pincer::Expression> {};
