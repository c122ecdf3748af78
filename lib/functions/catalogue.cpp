// The catalogue itself: one entry for each operation, in the order of Op.
#include <climits>

#include "functions/entry.hpp"
#include "functions/inverses.hpp"
#include "functions/numbers.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {
namespace numbers {
namespace {

using enum Curvature;
using enum Regularity;

constexpr Interval nonnegative = unchecked(0, infinity);

constexpr Shape above(double edge, Curvature curvature = unknown) { return {curvature, edge, infinity, false}; }
constexpr Shape from(double edge, Curvature curvature = unknown) { return {curvature, edge, infinity, true}; }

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

// Outside the values of an inverse function, the formula for its own inverse would be another branch.
Interval angles(Interval y, double lo, double hi) { return meet(y, unchecked(lo, hi) * Interval::pi()); }

// clang-format off
// NOLINTBEGIN(performance-unnecessary-value-param): one signature serves every number type.
constexpr std::array entries{
  // unary(op, name, f(x), shape, [regularity,] f'(x) given y = f(x), inverse)
  unary(Op::neg, "", [](auto x) { return -x; }, {},
        [](auto, auto) { return -1.0; },
        [](Interval y, Interval) { return -y; }),
  unary(Op::sqr, "sqr", [](auto x) { return sqr(x); }, {valley},
        [](auto x, auto) { return 2 * x; },
        [](Interval y, Interval x) { return inverse_abs(sqrt(y), x); }),
  general(Op::pown, "", [](auto x, auto, int n) { return pown(x, n); },
          [](Interval x, Interval, int n) { return n < 0 ? nonzero(x) : smooth; },
          []<class T>(T x, T, T y, int n) {
            return Partials<T>{n == 0 ? T() : n * (n == INT_MIN ? y / x : pown(x, n - 1)), T()};
          },
          [](Interval y, Interval& x, Interval&, int n) { x = inverse_pown(y, n, x); }),
  unary(Op::recip, "", [](auto x) { return 1 / x; }, {}, nonzero,
        [](auto, auto y) { return -sqr(y); },
        [](Interval y, Interval x) { return inverse_product(unchecked(1, 1), y, x); }),
  unary(Op::sqrt, "sqrt", [](auto x) { return sqrt(x); }, from(0, concave),
        [](auto, auto y) { return 0.5 / y; },
        [](Interval y, Interval) { return sqr(meet(y, nonnegative)); }),
  unary(Op::cbrt, "cbrt", [](auto x) { return cbrt(x); }, {concave_above_zero}, at_zero<continuous>,
        [](auto, auto y) { return 1 / (3 * sqr(y)); },
        [](Interval y, Interval) { return pown(y, 3); }),
  unary(Op::exp, "exp", [](auto x) { return exp(x); }, {convex},
        [](auto, auto y) { return y; },
        [](Interval y, Interval) { return log(y); }),
  unary(Op::expm1, "expm1", [](auto x) { return expm1(x); }, {convex},
        [](auto x, auto) { return exp(x); },
        [](Interval y, Interval) { return log1p(y); }),
  unary(Op::exp2, "exp2", [](auto x) { return exp2(x); }, {convex},
        []<class T>(T, T y) { return y * log(T(2)); },
        [](Interval y, Interval) { return log2(y); }),
  unary(Op::log, "log", [](auto x) { return log(x); }, above(0, concave),
        [](auto x, auto) { return 1 / x; },
        [](Interval y, Interval) { return exp(y); }),
  unary(Op::log1p, "log1p", [](auto x) { return log1p(x); }, above(-1, concave),
        [](auto x, auto) { return 1 / (1 + x); },
        [](Interval y, Interval) { return expm1(y); }),
  unary(Op::log2, "log2", [](auto x) { return log2(x); }, above(0, concave),
        []<class T>(T x, T) { return 1 / (x * log(T(2))); },
        [](Interval y, Interval) { return exp2(y); }),
  unary(Op::log10, "log10", [](auto x) { return log10(x); }, above(0, concave),
        []<class T>(T x, T) { return 1 / (x * log(T(10))); },
        [](Interval y, Interval) { return pow(Interval(10), y); }),
  unary(Op::sin, "sin", [](auto x) { return sin(x); }, {},
        [](auto x, auto) { return cos(x); },
        [](Interval y, Interval x) { return inverse_sin(y, x); }),
  unary(Op::cos, "cos", [](auto x) { return cos(x); }, {},
        [](auto x, auto) { return -sin(x); },
        [](Interval y, Interval x) { return inverse_cos(y, x); }),
  unary(Op::tan, "tan", [](auto x) { return tan(x); }, {convex_above_zero}, between_poles,
        [](auto, auto y) { return 1 + sqr(y); },
        [](Interval y, Interval x) { return inverse_tan(y, x); }),
  unary(Op::asin, "asin", [](auto x) { return asin(x); }, {convex_above_zero, -1, 1, true},
        [](auto x, auto) { return 1 / sqrt(1 - sqr(x)); },
        [](Interval y, Interval) { return sin(angles(y, -0.5, 0.5)); }),
  unary(Op::acos, "acos", [](auto x) { return acos(x); }, {concave_above_zero, -1, 1, true},
        [](auto x, auto) { return -1 / sqrt(1 - sqr(x)); },
        [](Interval y, Interval) { return cos(angles(y, 0, 1)); }),
  unary(Op::atan, "atan", [](auto x) { return atan(x); }, {concave_above_zero},
        [](auto x, auto) { return 1 / (1 + sqr(x)); },
        [](Interval y, Interval) { return inverse_atan(y); }),
  unary(Op::sinh, "sinh", [](auto x) { return sinh(x); }, {convex_above_zero},
        [](auto x, auto) { return cosh(x); },
        [](Interval y, Interval) { return asinh(y); }),
  unary(Op::cosh, "cosh", [](auto x) { return cosh(x); }, {valley},
        [](auto x, auto) { return sinh(x); },
        [](Interval y, Interval x) { return inverse_abs(acosh(y), x); }),
  unary(Op::tanh, "tanh", [](auto x) { return tanh(x); }, {concave_above_zero},
        [](auto, auto y) { return 1 - sqr(y); },
        [](Interval y, Interval) { return atanh(y); }),
  unary(Op::asinh, "asinh", [](auto x) { return asinh(x); }, {concave_above_zero},
        [](auto x, auto) { return 1 / sqrt(1 + sqr(x)); },
        [](Interval y, Interval) { return sinh(y); }),
  unary(Op::acosh, "acosh", [](auto x) { return acosh(x); }, from(1, concave),
        [](auto x, auto) { return 1 / sqrt(sqr(x) - 1); },
        [](Interval y, Interval) { return cosh(meet(y, nonnegative)); }),
  unary(Op::atanh, "atanh", [](auto x) { return atanh(x); }, {convex_above_zero, -1, 1, false},
        [](auto x, auto) { return 1 / (1 - sqr(x)); },
        [](Interval y, Interval) { return tanh(y); }),
  unary(Op::erf, "erf", [](auto x) { return erf(x); }, {concave_above_zero},
        []<class T>(T x, T) { return 2 / sqrt(pi<T>()) * exp(-sqr(x)); },
        [](Interval y, Interval) { return inverse_erf(y); }),
  unary(Op::erfc, "erfc", [](auto x) { return erfc(x); }, {convex_above_zero},
        []<class T>(T x, T) { return -2 / sqrt(pi<T>()) * exp(-sqr(x)); },
        [](Interval y, Interval) { return inverse_erfc(y); }),
  unary(Op::abs, "abs", [](auto x) { return abs(x); }, {valley}, at_zero<lipschitz>,
        [](auto x, auto) { return kink(x); },
        [](Interval y, Interval x) { return inverse_abs(y, x); }),
  unary(Op::sign, "sign", [](auto x) { return sign(x); }, {},
        [](Interval x) { return !holds_zero(x) ? smooth : x.lo() < x.hi() ? defined : continuous; }, flat,
        [](Interval y, Interval) { return inverse_sign(y, Interval()); }),
  unary(Op::floor, "floor", [](auto x) { return floor(x); }, {}, steps_of_floor, flat,
        [](Interval y, Interval) { return inverse_floor(y); }),
  unary(Op::ceil, "ceil", [](auto x) { return ceil(x); }, {}, [](Interval x) { return steps_of_floor(-x); }, flat,
        [](Interval y, Interval) { return -inverse_floor(-y); }),
  unary(Op::kink, "", [](auto x) { return kink(x); }, {}, at_zero<defined>, flat,
        [](Interval y, Interval) { return inverse_sign(y, unchecked(-1, 1)); }),

  // general(op, name, f(a, b), regularity, partial derivatives given y = f(a, b), narrowing)
  general(Op::add, "", [](auto a, auto b, int) { return a + b; }, everywhere,
          []<class T>(T, T, T, int) { return Partials<T>{one<T>(), one<T>()}; },
          [](Interval y, Interval& a, Interval& b, int) { a = meet(a, y - b); b = meet(b, y - a); }),
  general(Op::sub, "", [](auto a, auto b, int) { return a - b; }, everywhere,
          []<class T>(T, T, T, int) { return Partials<T>{one<T>(), one<T>(-1)}; },
          [](Interval y, Interval& a, Interval& b, int) { a = meet(a, y + b); b = meet(b, a - y); }),
  general(Op::mul, "", [](auto a, auto b, int) { return a * b; }, everywhere,
          []<class T>(T a, T b, T, int) { return Partials<T>{b, a}; },
          [](Interval y, Interval& a, Interval& b, int) { a = inverse_product(y, b, a); b = inverse_product(y, a, b); }),
  general(Op::div, "", [](auto a, auto b, int) { return a / b; }, [](Interval, Interval b, int) { return nonzero(b); },
          []<class T>(T, T b, T y, int) { return Partials<T>{one<T>() / b, -y / b}; },
          [](Interval y, Interval& a, Interval& b, int) { a = meet(a, y * b); b = inverse_product(a, y, b); }),
  general(Op::pow, "pow", [](auto a, auto b, int) { return pow(a, b); },
          [](Interval a, Interval b, int) {
            if (b.lo() > 0) return from(0).regularity(a);
            return b.hi() > 0 && a.hi() == 0 ? partial : above(0).regularity(a);
          },
          []<class T>(T a, T b, T y, int) { return Partials<T>{b * real_power(a, b - 1), y * log(a)}; },
          [](Interval y, Interval& a, Interval& b, int) { narrow_pow(y, a, b); }),
  general(Op::atan2, "atan2", [](auto a, auto b, int) { return atan2(a + 0.0, b); },  // -0 + 0 is 0, above the cut.
          [](Interval a, Interval b, int) {
            if (!holds_zero(a) || b.lo() > 0) return smooth;
            if (b.hi() >= 0) return std::max(nonzero(a), nonzero(b));
            return a.lo() < 0 ? defined : continuous;
          },
          []<class T>(T a, T b, T, int) { const T square = sqr(a) + sqr(b); return Partials<T>{b / square, -a / square}; },
          [](Interval y, Interval& a, Interval& b, int) { narrow_atan2(y, a, b); }),
  general(Op::hypot, "hypot", [](auto a, auto b, int) { return hypot(a, b); },
          [](Interval a, Interval b, int) { return holds_zero(a) && holds_zero(b) ? lipschitz : smooth; },
          []<class T>(T a, T b, T y, int) { return Partials<T>{direction(a, y), direction(b, y)}; },
          [](Interval y, Interval& a, Interval& b, int) {
            const Interval square = sqr(meet(y, nonnegative));
            a = inverse_abs(sqrt(square - sqr(b)), a);
            b = inverse_abs(sqrt(square - sqr(a)), b);
          }),
  general(Op::min, "min", [](auto a, auto b, int) { return min(a, b); }, kink_where_equal,
          []<class T>(T a, T b, T, int) { const T side = 0.5 * kink(a - b); return Partials<T>{0.5 - side, 0.5 + side}; },
          [](Interval y, Interval& a, Interval& b, int) { narrow_min(y, a, b); }),
  general(Op::max, "max", [](auto a, auto b, int) { return max(a, b); }, kink_where_equal,
          []<class T>(T a, T b, T, int) { const T side = 0.5 * kink(a - b); return Partials<T>{0.5 + side, 0.5 - side}; },
          [](Interval y, Interval& a, Interval& b, int) { a = -a; b = -b; narrow_min(-y, a, b); a = -a; b = -b; }),
};
// NOLINTEND(performance-unnecessary-value-param)
// clang-format on

constexpr std::size_t place_of(Op op) { return static_cast<std::size_t>(op) - static_cast<std::size_t>(Op::neg); }

static_assert(entries.size() == place_of(Op::select));
static_assert(std::ranges::all_of(entries, [](const Entry& entry) { return &entry == &entries[place_of(entry.op)]; }));

constexpr auto names = [] {
  constexpr auto is_named = [](const Entry& entry) { return !entry.name.empty(); };
  std::array<NamedFunction, std::ranges::count_if(entries, is_named)> list{};
  std::size_t count = 0;
  for (const Entry& entry : entries) {
    if (is_named(entry)) list[count++] = {entry.name, entry.op};
  }
  return list;
}();

const Entry& entry_of(Operation f) { return entries[place_of(f.op)]; }

Regularity regularity_of(const Entry& entry, Interval a, Interval b, int n) {
  return entry.regularity != nullptr ? entry.regularity(a, b, n) : entry.shape.regularity(a);
}

bool lacks_operand(Operation f, Interval a, Interval b) {
  return a.is_empty() || (operand_count(f.op) == 2 && b.is_empty());
}

}  // namespace
}  // namespace numbers

using numbers::entry_of, numbers::regularity_of;

Shape shape_of(Op op) noexcept { return entry_of({op}).shape; }

std::span<const NamedFunction> named_functions() { return numbers::names; }

Interval enclose(Operation f, Interval a, Interval b) { return entry_of(f).enclose(a, b, f.exponent); }

Regularity regularity(Operation f, Interval a, Interval b) {
  return numbers::lacks_operand(f, a, b) ? Regularity::nowhere : regularity_of(entry_of(f), a, b, f.exponent);
}

double approximate(Operation f, double a, double b) {
  constexpr double no_value = std::numeric_limits<double>::quiet_NaN();
  if (std::isnan(a) || (operand_count(f.op) == 2 && std::isnan(b))) return no_value;
  const Entry& entry = entry_of(f);
  const double value = entry.approximate(a, b, f.exponent);
  // Outside the domain the C library gives NaN or an infinity, but for some arguments of these two.
  if (std::isfinite(value) && f.op != Op::pow && f.op != Op::atan2) return value;
  return regularity_of(entry, unchecked(a, a), unchecked(b, b), f.exponent) == Regularity::nowhere ? no_value : value;
}

std::array<Interval, 2> derivatives(Operation f, Interval a, Interval b, Interval value) {
  return entry_of(f).interval_partials(a, b, value, f.exponent);
}

std::array<double, 2> derivatives(Operation f, double a, double b, double value) {
  return entry_of(f).double_partials(a, b, value, f.exponent);
}

std::array<Expression, 2> derivatives(Operation f, const Expression& a, const Expression& b, const Expression& value) {
  return entry_of(f).traced_partials(a, b, value, f.exponent);
}

void narrow_operands(Operation f, Interval value, Interval& a, Interval& b) {
  if (value.is_empty() || numbers::lacks_operand(f, a, b)) {
    a = Interval::empty();
  } else {
    entry_of(f).narrow(value, a, b, f.exponent);
  }
}

}  // namespace pincer::detail
