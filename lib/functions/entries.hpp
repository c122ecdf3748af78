// The catalogue itself: one entry for each operation, in the order of Op. `Row` is made from a Definition, and keeps
// the part of it that its user needs.
#pragma once

#include <climits>

#include "functions/entry.hpp"
#include "functions/inverses.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::numbers {

using enum Curvature;
using enum Regularity;

constexpr Interval nonnegative = unchecked(0, infinity);

constexpr Shape above(double edge, Curvature curvature = unknown) { return {curvature, edge, infinity, false}; }
constexpr Shape from(double edge, Curvature curvature = unknown) { return {curvature, edge, infinity, true}; }
constexpr Shape falling(Shape shape) {
  shape.decreases = true;
  return shape;
}

// Regularity that a Shape does not tell.
constexpr auto everywhere = [](Interval, Interval, int) { return smooth; };
constexpr auto nonzero = [](Interval x) { return !holds_zero(x) ? smooth : x.lo() < x.hi() ? partial : nowhere; };
template <Regularity there>
constexpr auto at_zero = [](Interval x) { return holds_zero(x) ? there : smooth; };
constexpr auto between_poles = [](Interval x) {
  return (-1.57 < x.lo() && x.hi() < 1.57) || tan(x).is_bounded() ? smooth : partial;
};
constexpr auto steps_of_floor = [](Interval x) {
  const double step = floor(x.hi());
  return step > x.lo() ? defined : step == x.lo() ? continuous : smooth;
};
constexpr auto kink_where_equal = [](Interval a, Interval b, int) {
  return meet(a, b).is_empty() ? smooth : lipschitz;
};

constexpr auto flat = [](const auto&, const auto&) { return 0.0; };

// Inverses that know only the domain.
constexpr auto anywhere = [](Interval, Interval x) { return x; };
constexpr auto not_negative = [](Interval, Interval) { return nonnegative; };

// w·exp(w) rises from w = -1 on.
inline Interval inverse_lambert(Interval w) {
  if (w.hi() < -1) return Interval::empty();
  const auto at = [](double t) { return t * exp(Interval(t)); };
  return unchecked(at(std::max(w.lo(), -1.0)).lo(), w.hi() < infinity ? at(w.hi()).hi() : infinity);
}

// below·f_(n-1)(x) + above·f_(n+1)(x).
template <class T>
T neighbours_of(Op op, int n, const T& x, double below, double above) {
  return below * special(op, n - 1, x) + above * special(op, n + 1, x);
}

// Outside the values of an inverse function, the formula for its own inverse would be another branch.
inline Interval angles(Interval y, double lo, double hi) { return meet(y, unchecked(lo, hi) * Interval::pi()); }

// clang-format off
// NOLINTBEGIN(performance-unnecessary-value-param): one signature serves every number type.
template <class Row>
static constexpr std::array<Row, place_of(Op::select)> entries{
  // unary<op>(shape, [regularity,] f'(x) given y = f(x), inverse)
  unary<Op::neg>({}, [](auto, auto) { return -1.0; },
        [](Interval y, Interval) { return -y; }),
  unary<Op::sqr>({valley}, [](auto x, auto) { return 2 * x; },
        [](Interval y, Interval x) { return inverse_abs(sqrt(y), x); }),
  general(Op::pown, [](auto x, auto, int n) { return pown(x, n); },
          [](Interval x, Interval, int n) { return n < 0 ? nonzero(x) : smooth; },
          []<class T>(T x, T, T y, int n) {
            return Partials<T>{n == 0 ? T() : n * (n == INT_MIN ? y / x : pown(x, n - 1)), T()};
          },
          [](Interval y, Interval& x, Interval&, int n) { x = inverse_pown(y, n, x); }),
  unary<Op::recip>({}, nonzero, [](auto, auto y) { return -sqr(y); },
        [](Interval y, Interval x) { return inverse_product(unchecked(1, 1), y, x); }),
  unary<Op::sqrt>(from(0, concave), [](auto, auto y) { return 0.5 / y; },
        [](Interval y, Interval) { return sqr(meet(y, nonnegative)); }),
  unary<Op::cbrt>({concave_above_zero}, at_zero<continuous>, [](auto, auto y) { return 1 / (3 * sqr(y)); },
        [](Interval y, Interval) { return pown(y, 3); }),
  unary<Op::exp>({convex}, [](auto, auto y) { return y; },
        [](Interval y, Interval) { return log(y); }),
  unary<Op::expm1>({convex}, [](auto x, auto) { return exp(x); },
        [](Interval y, Interval) { return log1p(y); }),
  unary<Op::exp2>({convex}, []<class T>(T, T y) { return y * log(T(2)); },
        [](Interval y, Interval) { return log2(y); }),
  unary<Op::log>(above(0, concave), [](auto x, auto) { return 1 / x; },
        [](Interval y, Interval) { return exp(y); }),
  unary<Op::log1p>(above(-1, concave), [](auto x, auto) { return 1 / (1 + x); },
        [](Interval y, Interval) { return expm1(y); }),
  unary<Op::log2>(above(0, concave), []<class T>(T x, T) { return 1 / (x * log(T(2))); },
        [](Interval y, Interval) { return exp2(y); }),
  unary<Op::log10>(above(0, concave), []<class T>(T x, T) { return 1 / (x * log(T(10))); },
        [](Interval y, Interval) { return pow(Interval(10), y); }),
  unary<Op::sin>({}, [](auto x, auto) { return cos(x); },
        [](Interval y, Interval x) { return inverse_sin(y, x); }),
  unary<Op::cos>({}, [](auto x, auto) { return -sin(x); },
        [](Interval y, Interval x) { return inverse_cos(y, x); }),
  unary<Op::tan>({convex_above_zero}, between_poles, [](auto, auto y) { return 1 + sqr(y); },
        [](Interval y, Interval x) { return inverse_tan(y, x); }),
  unary<Op::asin>({convex_above_zero, -1, 1, true}, [](auto x, auto) { return 1 / sqrt(1 - sqr(x)); },
        [](Interval y, Interval) { return sin(angles(y, -0.5, 0.5)); }),
  unary<Op::acos>(falling({concave_above_zero, -1, 1, true}), [](auto x, auto) { return -1 / sqrt(1 - sqr(x)); },
        [](Interval y, Interval) { return cos(angles(y, 0, 1)); }),
  unary<Op::atan>({concave_above_zero}, [](auto x, auto) { return 1 / (1 + sqr(x)); },
        [](Interval y, Interval) { return inverse_atan(y); }),
  unary<Op::sinh>({convex_above_zero}, [](auto x, auto) { return cosh(x); },
        [](Interval y, Interval) { return asinh(y); }),
  unary<Op::cosh>({valley}, [](auto x, auto) { return sinh(x); },
        [](Interval y, Interval x) { return inverse_abs(acosh(y), x); }),
  unary<Op::tanh>({concave_above_zero}, [](auto, auto y) { return 1 - sqr(y); },
        [](Interval y, Interval) { return atanh(y); }),
  unary<Op::asinh>({concave_above_zero}, [](auto x, auto) { return 1 / sqrt(1 + sqr(x)); },
        [](Interval y, Interval) { return sinh(y); }),
  unary<Op::acosh>(from(1, concave), [](auto x, auto) { return 1 / sqrt(sqr(x) - 1); },
        [](Interval y, Interval) { return cosh(meet(y, nonnegative)); }),
  unary<Op::atanh>({convex_above_zero, -1, 1, false}, [](auto x, auto) { return 1 / (1 - sqr(x)); },
        [](Interval y, Interval) { return tanh(y); }),
  unary<Op::erf>({concave_above_zero}, []<class T>(T x, T) { return 2 / sqrt(pi<T>()) * exp(-sqr(x)); },
        [](Interval y, Interval) { return inverse_erf(y); }),
  unary<Op::erfc>(falling({convex_above_zero}), []<class T>(T x, T) { return -2 / sqrt(pi<T>()) * exp(-sqr(x)); },
        [](Interval y, Interval) { return inverse_erfc(y); }),
  unary<Op::abs>({valley}, at_zero<lipschitz>, [](auto x, auto) { return kink(x); },
        [](Interval y, Interval x) { return inverse_abs(y, x); }),
  unary<Op::sign>({}, [](Interval x) { return !holds_zero(x) ? smooth : x.lo() < x.hi() ? defined : continuous; }, flat,
        [](Interval y, Interval) { return inverse_sign(y, Interval()); }),
  unary<Op::floor>({}, steps_of_floor, flat,
        [](Interval y, Interval) { return inverse_floor(y); }),
  unary<Op::ceil>({}, [](Interval x) { return steps_of_floor(-x); }, flat,
        [](Interval y, Interval) { return -inverse_floor(-y); }),
  unary<Op::kink>({}, at_zero<defined>, flat,
        [](Interval y, Interval) { return inverse_sign(y, unchecked(-1, 1)); }),

  // special_entry<op>(f'(x) given y = f(x) and the order n, inverse)
  special_entry<Op::gamma>([](auto x, auto y, int) { return y * special(Op::digamma, 0, x); }, anywhere),
  special_entry<Op::lgamma>([](auto x, auto, int) { return special(Op::digamma, 0, x); }, anywhere),
  special_entry<Op::digamma>([](auto x, auto, int) { return special(Op::polygamma, 1, x); }, anywhere),
  special_entry<Op::lambertw>([](auto, auto y, int) { return exp(-y) / (1 + y); },
        [](Interval y, Interval) { return inverse_lambert(y); }),
  special_entry<Op::polygamma>([](auto x, auto, int n) { return special(Op::polygamma, n + 1, x); }, anywhere),
  special_entry<Op::besselj>([](auto x, auto, int n) { return neighbours_of(Op::besselj, n, x, 0.5, -0.5); }, anywhere),
  special_entry<Op::bessely>([](auto x, auto, int n) { return neighbours_of(Op::bessely, n, x, 0.5, -0.5); }, not_negative),
  special_entry<Op::besseli>([](auto x, auto, int n) { return neighbours_of(Op::besseli, n, x, 0.5, 0.5); }, anywhere),
  special_entry<Op::besselk>([](auto x, auto, int n) { return neighbours_of(Op::besselk, n, x, -0.5, -0.5); }, not_negative),
  special_entry<Op::sph_bessel>([](auto x, auto, int n) {
          return n == 0 ? -special(Op::sph_bessel, 1, x) : neighbours_of(Op::sph_bessel, n, x, n, -n - 1) / (2 * n + 1);
        }, anywhere),

  // general(op, f(a, b), regularity, partial derivatives given y = f(a, b), narrowing)
  general(Op::add, [](auto a, auto b, int) { return a + b; }, everywhere,
          []<class T>(T, T, T, int) { return Partials<T>{one<T>(), one<T>()}; },
          [](Interval y, Interval& a, Interval& b, int) { a = meet(a, y - b); b = meet(b, y - a); }),
  general(Op::sub, [](auto a, auto b, int) { return a - b; }, everywhere,
          []<class T>(T, T, T, int) { return Partials<T>{one<T>(), one<T>(-1)}; },
          [](Interval y, Interval& a, Interval& b, int) { a = meet(a, y + b); b = meet(b, a - y); }),
  general(Op::mul, [](auto a, auto b, int) { return a * b; }, everywhere,
          []<class T>(T a, T b, T, int) { return Partials<T>{b, a}; },
          [](Interval y, Interval& a, Interval& b, int) { a = inverse_product(y, b, a); b = inverse_product(y, a, b); }),
  general(Op::div, [](auto a, auto b, int) { return a / b; }, [](Interval, Interval b, int) { return nonzero(b); },
          []<class T>(T, T b, T y, int) { return Partials<T>{one<T>() / b, -y / b}; },
          [](Interval y, Interval& a, Interval& b, int) { a = meet(a, y * b); b = inverse_product(a, y, b); }),
  general(Op::pow, [](auto a, auto b, int) { return pow(a, b); },
          [](Interval a, Interval b, int) {
            if (b.lo() > 0) return from(0).regularity(a);
            return b.hi() > 0 && a.hi() == 0 ? partial : above(0).regularity(a);
          },
          []<class T>(T a, T b, T y, int) { return Partials<T>{b * real_power(a, b - 1), y * log(a)}; },
          [](Interval y, Interval& a, Interval& b, int) { narrow_pow(y, a, b); }),
  general(Op::atan2, [](auto a, auto b, int) { return atan2(a + 0.0, b); },  // -0 + 0 is 0, above the cut.
          [](Interval a, Interval b, int) {
            if (!holds_zero(a) || b.lo() > 0) return smooth;
            if (b.hi() >= 0) return std::max(nonzero(a), nonzero(b));
            return a.lo() < 0 ? defined : continuous;
          },
          []<class T>(T a, T b, T, int) { const T square = sqr(a) + sqr(b); return Partials<T>{b / square, -a / square}; },
          [](Interval y, Interval& a, Interval& b, int) { narrow_atan2(y, a, b); }),
  general(Op::hypot, [](auto a, auto b, int) { return hypot(a, b); },
          [](Interval a, Interval b, int) { return holds_zero(a) && holds_zero(b) ? lipschitz : smooth; },
          []<class T>(T a, T b, T y, int) { return Partials<T>{direction(a, y), direction(b, y)}; },
          [](Interval y, Interval& a, Interval& b, int) {
            const Interval square = sqr(meet(y, nonnegative));
            a = inverse_abs(sqrt(square - sqr(b)), a);
            b = inverse_abs(sqrt(square - sqr(a)), b);
          }),
  general(Op::min, [](auto a, auto b, int) { return min(a, b); }, kink_where_equal,
          []<class T>(T a, T b, T, int) { const T side = 0.5 * kink(a - b); return Partials<T>{0.5 - side, 0.5 + side}; },
          [](Interval y, Interval& a, Interval& b, int) { narrow_min(y, a, b); }),
  general(Op::max, [](auto a, auto b, int) { return max(a, b); }, kink_where_equal,
          []<class T>(T a, T b, T, int) { const T side = 0.5 * kink(a - b); return Partials<T>{0.5 + side, 0.5 - side}; },
          [](Interval y, Interval& a, Interval& b, int) { a = -a; b = -b; narrow_min(-y, a, b); a = -a; b = -b; }),
};
// NOLINTEND(performance-unnecessary-value-param)
// clang-format on

}  // namespace pincer::detail::numbers
