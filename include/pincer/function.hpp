#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <iterator>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "pincer/interval.hpp"
#include "pincer/operations.hpp"

namespace pincer {

class Affine;
class Expression;
class MeanValue;
class Taylor;

namespace detail {
class Builder;
struct Graph;
struct FunctionAccess;

template <class Container>
using ElementOf = std::remove_cvref_t<decltype(*std::data(std::declval<const Container&>()))>;
template <class Container, class... Numbers>
concept ArrayOf = (std::same_as<ElementOf<Container>, Numbers> || ...) &&
                  std::convertible_to<const Container&, std::span<const ElementOf<Container>>>;
}  // namespace detail

/// A value that is fixed but unknown. Functions that name the same parameter share it.
struct Parameter {
  std::string name;
  Bounds bounds;
};

/// The number type that Function::trace passes: it records what is done with it. It has no value, so a comparison
/// throws Error unless it holds for all values of the variables; if_negative() stands in for a branch. The expressions
/// of one trace belong to one thread.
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
#define PINCER_DECLARE(name, ...) Expression name(const Expression& x);
PINCER_UNARY_FUNCTIONS(PINCER_DECLARE)
#undef PINCER_DECLARE
#define PINCER_DECLARE(name, ...) Expression name(int order, const Expression& x);
PINCER_FUNCTIONS_OF_ORDER(PINCER_DECLARE)
#undef PINCER_DECLARE

/// A function from `arity()` real variables to `outputs()` real values, held as a graph in which equal subexpressions
/// are shared. It is immutable, cheap to copy, and may be used from several threads. Whatever needs a function of one
/// output throws Error for one of several.
class Function {
 public:
  /// Reads one formula, or several that are separated by semicolons. Among them, `let NAME = FORMULA` names a value for
  /// those that follow. Throws Error, with a caret under the place, if the text cannot be read.
  static Function parse(std::string_view formula, const std::vector<std::string>& variables,
                        const std::vector<Parameter>& parameters = {});

  /// Calls `body` once with a vector of `arity` expressions, and records what it returns: one expression, or a
  /// container with one for each output.
  template <class Body>
  static Function trace(std::size_t arity, Body&& body) {
    const std::vector<Expression> variables = make_variables(arity);
    if constexpr (std::is_convertible_v<decltype(body(variables)), const Expression&>) {
      return record(variables, body(variables));
    } else {
      std::vector<Expression> results;
      for (const auto& result : body(variables)) results.push_back(result);
      return record_all(variables, results);
    }
  }

  /// As trace() for a `body` that returns a container, but with a separate function for each result.
  template <class Body>
  static std::vector<Function> trace_all(std::size_t arity, Body&& body) {
    const std::vector<Expression> variables = make_variables(arity);
    std::vector<Function> functions;
    for (const auto& result : body(variables)) functions.push_back(record(variables, result));
    return functions;
  }

  /// The outputs of all the functions, in order. Throws Error unless there are some, and all have the same arity.
  static Function stack(const std::vector<Function>& functions);

  std::size_t arity() const noexcept;
  std::size_t outputs() const noexcept;
  /// One output, counted from zero, as a function of the same variables.
  Function output(std::size_t index) const;
  /// The named parameters that it depends on.
  std::vector<Parameter> parameters() const;

  /// The natural interval extension.
  Interval operator()(std::span<const Interval> box) const;
  /// This function of other expressions, to build on it within a trace.
  Expression operator()(std::span<const Expression> arguments) const;
  /// The one output, as values() gives it.
  template <detail::ArrayOf<double, Affine, MeanValue, Taylor> Arguments>
  auto operator()(const Arguments& arguments) const {
    require_one_output();
    return values(arguments).front();
  }
  /// All outputs, in the arithmetic of the arguments. A common subexpression is computed once, so Affine outputs share
  /// its error symbol. In doubles the result is only an approximation: parameters are at their midpoints, and NaN
  /// stands for no value.
  template <detail::ArrayOf<double, Interval, Affine, MeanValue, Taylor, Expression> Arguments>
  std::vector<detail::ElementOf<Arguments>> values(const Arguments& arguments) const {
    return evaluate(std::data(arguments), std::size(arguments));
  }

  // A derivative is exact at every point where each operation is differentiable. At a kink it takes the mean of the
  // slopes on both sides: 0 for abs and hypot, and half of each operand for min and max. It does not see jumps: it is
  // that of the branch taken, and 0 for sign, floor and ceil. It has no value where the function has none, or where the
  // slope of an operation is infinite.
  /// The partial derivative of each output by one variable.
  Function derivative(std::size_t variable) const;
  /// Output i·arity() + j is the partial derivative of output i by variable j.
  Function jacobian() const;
  /// The Jacobian of a function of one output.
  Function gradient() const;

 private:
  friend struct detail::FunctionAccess;
  explicit Function(std::shared_ptr<const detail::Graph> graph);
  static std::vector<Expression> make_variables(std::size_t arity);
  static Function record(const std::vector<Expression>& variables, const Expression& result);
  static Function record_all(const std::vector<Expression>& variables, std::span<const Expression> results);
  void require_one_output() const;
  std::vector<double> evaluate(const double* arguments, std::size_t count) const;
  std::vector<Interval> evaluate(const Interval* arguments, std::size_t count) const;
  std::vector<Affine> evaluate(const Affine* arguments, std::size_t count) const;
  std::vector<MeanValue> evaluate(const MeanValue* arguments, std::size_t count) const;
  std::vector<Taylor> evaluate(const Taylor* arguments, std::size_t count) const;
  std::vector<Expression> evaluate(const Expression* arguments, std::size_t count) const;

  std::shared_ptr<const detail::Graph> graph_;
};

/// The text that Function::parse() reads, with these variables and f.parameters(), as the same function. The variables
/// are x0, x1, ... unless they are given. Throws Error if a name could not be read back, or is used twice.
std::string to_string(const Function& f, const std::vector<std::string>& variables = {});
std::ostream& operator<<(std::ostream& stream, const Function& f);

}  // namespace pincer

template <>
struct std::numeric_limits<pincer::Expression> : pincer::detail::NumericLimits<pincer::Expression> {};
