#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <iosfwd>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "pincer/enclosure.hpp"
#include "pincer/interval.hpp"
#include "pincer/operations.hpp"

namespace pincer {

namespace detail {
class Arena;
struct AffineAccess;

/// The head of a form in an arena. Copies of an Affine share the form.
struct SharedForm {
  std::size_t owners;
};
void recycle(SharedForm* form) noexcept;

/// An Affine but for its range.
struct Handle {
  SharedForm* form;
  Regularity regularity;
};

using EndPair = double __attribute__((vector_size(16)));

// The commonest operations. They take an Affine in parts, which travel in registers, and with it its share of the form,
// even if they throw. The result comes in with the least regularity of the operands. They return its range.
EndPair affine_sum(Handle* result, SharedForm* x, EndPair x_range, SharedForm* y, EndPair y_range);
EndPair affine_difference(Handle* result, SharedForm* x, EndPair x_range, SharedForm* y, EndPair y_range);
EndPair affine_product(Handle* result, SharedForm* x, EndPair x_range, SharedForm* y, EndPair y_range);
EndPair affine_shift(Handle* result, SharedForm* x, EndPair x_range, double y);       // x + y.
EndPair affine_reflection(Handle* result, SharedForm* x, EndPair x_range, double y);  // y - x.
EndPair affine_multiple(Handle* result, SharedForm* x, EndPair x_range, double y);
EndPair affine_square(Handle* result, SharedForm* x, EndPair x_range);
SharedForm* variable_form(Arena* arena, Interval range);
struct AffineCall;
}  // namespace detail

/// The line that stands in for a function: Chebyshev's has the least error, the min-range line the exact range.
enum class Linearisation { chebyshev, min_range };

/// How the quadratic part of a product is bounded: by the two radii; in O(n) and nearly optimally; or in O(n log n).
enum class Product { crude, standard, optimal };

struct AffineOptions {
  Linearisation linearisation = Linearisation::chebyshev;
  Product product = Product::standard;
  /// Unless it is zero, all forms of the context are condensed whenever they reach this many error symbols.
  std::size_t symbol_budget = 0;
};

/// A range symbol (α) stands for a variable and takes every value in [-1, 1]. An error symbol (ε) stands for a
/// parameter or an approximation error, and has some unknown value in [-1, 1].
enum class Symbol { range, error };

struct Term {
  Symbol symbol;
  std::uint64_t index;  ///< The k-th variable of a context has the range symbol of index k, counted from zero.
  double coefficient;
};

/// A quantity that depends on the variables of a Context: at every point where it is defined, it lies within
///
///     centre + Σ coefficient·symbol ± private_error   and within   outer().
///
/// Operations take their operands by value: a copy costs no more than a counter, and a temporary lends its storage.
/// They throw Error if the operands belong to different contexts. Constants belong to none.
class Affine {
 public:
  Affine() noexcept = default;
  /// Exactly this double. Throws Error unless it is finite.
  Affine(double value) : range_(value) {}
  /// An integer or a long double, enclosed if no double holds it.
  template <detail::WideNumber T>
  Affine(T value) : range_(value) {}
  /// Some value in the interval, taken afresh at each use. Context::parameter() gives one that stays the same.
  Affine(Interval value) noexcept;

  // These are always inlined, or the call in a handler of exceptions would keep every temporary in memory.
  [[gnu::always_inline]] Affine(const Affine& other) noexcept
      : Affine(other.range_, {other.form_, other.regularity_}, other.origin_) {
    if (form_ != nullptr) ++form_->owners;
  }
  [[gnu::always_inline]] Affine(Affine&& other) noexcept : Affine(other.range_, other.release(), other.origin_) {}
  [[gnu::always_inline]] Affine& operator=(Affine other) noexcept {
    range_ = other.range_;
    regularity_ = other.regularity_;
    origin_ = other.origin_;
    detail::SharedForm* const old = form_;
    form_ = other.form_;
    other.form_ = old;
    return *this;
  }
  [[gnu::always_inline]] ~Affine() {
    if (form_ != nullptr && --form_->owners == 0) detail::recycle(form_);
  }

  /// Holds every value. It is empty if there is proved to be none.
  Interval outer() const noexcept { return range_; }
  /// Every value in it is reached, whatever the parameters are.
  std::optional<Interval> inner() const;
  Interval min() const;  ///< Encloses the infimum.
  Interval max() const;  ///< Encloses the supremum.
  /// Each end of outer() is at most this far from the true end.
  double error_bound() const;
  /// Proved defined and continuous on the whole box.
  bool is_continuous() const noexcept;

  double centre() const;
  /// Those that are not zero: range symbols, then error symbols, each by index.
  std::vector<Term> terms() const;
  /// The error that has no symbol, and so is shared with no other form. It is infinite for an unbounded quantity.
  double private_error() const;

  // These three take results of Context::variable(), and throw Error for anything else.
  /// The coefficient of the variable's range symbol.
  double coefficient(const Affine& variable) const;
  /// The variable's share of the form's radius, from 0 to 1. What the shares leave of 1 is error.
  double contribution(const Affine& variable) const;
  /// Where the value, if it is defined everywhere, is at most min().hi(), and where it is at least max().lo().
  Corners witnesses(std::span<const Affine> variables) const;

 private:
  friend struct detail::AffineAccess;
  friend struct detail::AffineCall;
  friend class Context;
  enum class Origin : std::int8_t { computed, variable, variable_with_exact_ends };

  Affine(Interval range, detail::Handle handle, Origin origin) noexcept
      : range_(range), form_(handle.form), regularity_(handle.regularity), origin_(origin) {}
  detail::Handle release() noexcept { return {std::exchange(form_, nullptr), regularity_}; }

  Interval range_;
  detail::SharedForm* form_ = nullptr;  // Null if the range is all that is known, as for a constant.
  Regularity regularity_ = Regularity::smooth;
  Origin origin_ = Origin::computed;
};

/// Takes the operands apart and puts the result together. It has no arithmetic for a caller's flags to change.
struct detail::AffineCall {
  template <class Operation, class... Rest>
  [[gnu::always_inline]] static Affine unary(Operation* operation, Affine& x, Rest... rest) {
    Handle result;
    result.regularity = x.regularity_;
    const EndPair range = operation(&result, x.release().form, std::bit_cast<EndPair>(x.range_), rest...);
    return {std::bit_cast<Interval>(range), result, Affine::Origin::computed};
  }
  template <class Operation>
  [[gnu::always_inline]] static Affine binary(Operation* operation, Affine& x, Affine& y) {
    if (y.regularity_ < x.regularity_) x.regularity_ = y.regularity_;
    return unary(operation, x, y.release().form, std::bit_cast<EndPair>(y.range_));
  }
};

template <>
inline constexpr bool detail::is_number_type<Affine> = true;

/// Hands out symbols, and owns the arena that its forms live in. Forms may outlive it. A context and its forms are for
/// one thread at a time; different contexts share nothing.
class Context {
 public:
  Context() : Context(AffineOptions{}) {}
  explicit Context(const AffineOptions& options);
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context();

  // All of these throw Error for an empty interval.
  /// Takes every value in the range, independently of all other variables.
  Affine variable(Interval range) {
    return {
        range, {detail::variable_form(arena_, range), Regularity::smooth}, Affine::Origin::variable_with_exact_ends};
  }
  Affine variable(const Bounds& bounds);
  std::vector<Affine> variables(std::span<const Interval> box);
  /// One unknown value in the range.
  Affine parameter(Interval range);

 private:
  detail::Arena* arena_;
};

/// Leaves the forms at most `budget` error symbols in all, counting one for the private error of each form. It keeps
/// those that carry most correlation between the forms, and all range symbols. Other forms stay valid.
void condense(std::span<Affine> forms, std::size_t budget);
void condense(std::initializer_list<std::reference_wrapper<Affine>> forms, std::size_t budget);

inline Affine operator+(Affine x) noexcept { return x; }
inline Affine operator-(Affine x) { return detail::AffineCall::unary(detail::affine_reflection, x, 0.0); }
inline Affine operator+(Affine x, Affine y) { return detail::AffineCall::binary(detail::affine_sum, x, y); }
inline Affine operator-(Affine x, Affine y) { return detail::AffineCall::binary(detail::affine_difference, x, y); }
inline Affine operator*(Affine x, Affine y) { return detail::AffineCall::binary(detail::affine_product, x, y); }
Affine operator/(Affine x, Affine y);
inline Affine operator+(Affine x, double y) { return detail::AffineCall::unary(detail::affine_shift, x, y); }
inline Affine operator+(double x, Affine y) { return detail::AffineCall::unary(detail::affine_shift, y, x); }
inline Affine operator-(Affine x, double y) { return detail::AffineCall::unary(detail::affine_shift, x, -y); }
inline Affine operator-(double x, Affine y) { return detail::AffineCall::unary(detail::affine_reflection, y, x); }
inline Affine operator*(Affine x, double y) { return detail::AffineCall::unary(detail::affine_multiple, x, y); }
inline Affine operator*(double x, Affine y) { return detail::AffineCall::unary(detail::affine_multiple, y, x); }
/// Costs the size of y, not of x.
inline Affine& operator+=(Affine& x, Affine y) { return x = std::move(x) + std::move(y); }
inline Affine& operator-=(Affine& x, Affine y) { return x = std::move(x) - std::move(y); }
inline Affine& operator*=(Affine& x, Affine y) { return x = std::move(x) * std::move(y); }
inline Affine& operator/=(Affine& x, Affine y) { return x = std::move(x) / std::move(y); }

/// `then` where condition < 0, `otherwise` elsewhere. The branch not taken need not be defined.
Affine if_negative(Affine condition, Affine then, Affine otherwise);
// The domains are those of the functions of Interval.
Affine pow(Affine x, double y);
Affine pow(Affine x, Affine y);
Affine atan2(Affine y, Affine x);
Affine hypot(Affine x, Affine y);
Affine min(Affine x, Affine y);
Affine max(Affine x, Affine y);
inline Affine sqr(Affine x) { return detail::AffineCall::unary(detail::affine_square, x); }
#define PINCER_DECLARE(name, ...) Affine name(Affine x);
PINCER_UNARY_FUNCTIONS(PINCER_DECLARE)
#undef PINCER_DECLARE
#define PINCER_DECLARE(name, ...) Affine name(int order, Affine x);
PINCER_FUNCTIONS_OF_ORDER(PINCER_DECLARE)
#undef PINCER_DECLARE

/// As in "4 + 1*a0 - 0.5*e2 +- 1e-15 in [2.5, 5.5]". The interval is rounded outward, and is a bound; the numbers
/// before it are rounded to nearest.
std::string to_string(const Affine& x, int digits = 17);
/// To the stream's precision.
std::ostream& operator<<(std::ostream& stream, const Affine& x);

}  // namespace pincer

template <>
struct std::numeric_limits<pincer::Affine> : pincer::detail::NumericLimits<pincer::Affine> {};
