// Runs the kernels over arrays and over the ends of an interval, and hands MPFR the lanes that they leave undecided.
#include "elementary/points.hpp"

#include <array>
#include <bit>
#include <utility>

#include "elementary/tightest.hpp"
#include "interval/access.hpp"
#include "rounding/pair.hpp"
#include "simd/dispatch.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "elementary/points.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

#include "elementary/circular-inl.hpp"
#include "elementary/power-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::HWY_NAMESPACE::elementary {

template <Op op, Vector V>
HWY_INLINE Enclosure<V> kernel(V x, [[maybe_unused]] V y) {
  if constexpr (op == Op::sqrt) return sqrt(x);
  if constexpr (op == Op::cbrt) return cbrt(x);
  if constexpr (op == Op::exp) return exp(x);
  if constexpr (op == Op::expm1) return expm1(x);
  if constexpr (op == Op::exp2) return exp2(x);
  if constexpr (op == Op::log) return log(x);
  if constexpr (op == Op::log1p) return log1p(x);
  if constexpr (op == Op::log2) return log2(x);
  if constexpr (op == Op::log10) return log10(x);
  if constexpr (op == Op::sin) return sin(x);
  if constexpr (op == Op::cos) return cos(x);
  if constexpr (op == Op::tan) return tan(x);
  if constexpr (op == Op::asin) return asin(x);
  if constexpr (op == Op::acos) return acos(x);
  if constexpr (op == Op::atan) return atan(x);
  if constexpr (op == Op::sinh) return sinh(x);
  if constexpr (op == Op::cosh) return cosh(x);
  if constexpr (op == Op::tanh) return tanh(x);
  if constexpr (op == Op::asinh) return asinh(x);
  if constexpr (op == Op::acosh) return acosh(x);
  if constexpr (op == Op::atanh) return atanh(x);
  if constexpr (op == Op::pow) return pow(x, y);
  if constexpr (op == Op::atan2) return atan2(x, y);
  if constexpr (op == Op::hypot) return hypot(x, y);
  return undecided_where<V>(x == x, {x, x});
}

// Gives the first `count` lanes an enclosure where they lack one, and the padding a copy of the lane before.
template <Vector V>
[[gnu::cold]] HWY_NOINLINE Enclosure<V> completed(Op op, std::size_t count, V first, V second, V lower, V upper) {
  const hn::DFromV<V> d;
  double x[max_lanes], y[max_lanes], lo[max_lanes], hi[max_lanes];
  hn::StoreU(first, d, x);
  hn::StoreU(second, d, y);
  hn::StoreU(lower, d, lo);
  hn::StoreU(upper, d, hi);
  for (std::size_t i = 0; i < hn::Lanes(d); ++i) {
    if (lo[i] <= hi[i]) continue;
    const bool repeats = i > 0 && (i >= count || (x[i] == x[i - 1] && y[i] == y[i - 1]));
    const Interval value = repeats ? unchecked(lo[i - 1], hi[i - 1]) : enclose_tightest(op, x[i], y[i]);
    lo[i] = value.lo();
    hi[i] = value.hi();
  }
  return {hn::LoadU(d, lo), hn::LoadU(d, hi)};
}

template <Vector V>
HWY_INLINE void store(Op op, std::size_t count, V x, V y, Enclosure<V> e, double* lo, double* hi) {
  const hn::DFromV<V> d;
  const auto [lower, upper] = HWY_LIKELY(hn::AllTrue(d, e.lo <= e.hi)) ? e : completed(op, count, x, y, e.lo, e.hi);
  hn::StoreU(lower, d, lo);
  hn::StoreU(upper, d, hi);
}

template <Op op, class Tag>
HWY_INLINE void run(Tag d, std::size_t count, const double* x, const double* y, double* lo, double* hi) {
  for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
    const auto first = hn::LoadU(d, x + i);
    const auto second = operand_count(op) == 1 ? first : hn::LoadU(d, y + i);
    store(op, count - i, first, second, kernel<op>(first, second), lo + i, hi + i);
  }
}

using Two = hn::CappedTag<double, 2>;

template <Op op>
void at_points(std::size_t count, const double* x, const double* y, double* lo, double* hi) {
  run<op>(hn::ScalableTag<double>(), count, x, y, lo, hi);
}

template <Op op>
AtEnds at_ends(Interval x) {
  const auto ends = std::bit_cast<std::array<double, 2>>(x);
  double lo[2], hi[2];
  run<op>(Two(), 2, ends.data(), nullptr, lo, hi);
  return {unchecked(lo[0], hi[0]), unchecked(lo[1], hi[1])};
}

// Tables of the instances for the operations from `first` on.
template <Op first, std::size_t... i>
constexpr auto points_table(std::index_sequence<i...> /*unused*/) {
  return std::array{&at_points<static_cast<Op>(std::size_t(first) + i)>...};
}
template <Op first, std::size_t... i>
constexpr auto ends_table(std::index_sequence<i...> /*unused*/) {
  return std::array{&at_ends<static_cast<Op>(std::size_t(first) + i)>...};
}

constexpr std::size_t offset(Op op, Op first) { return std::size_t(op) - std::size_t(first); }
constexpr auto unary = std::make_index_sequence<offset(Op::erfc, Op::sqrt) + 1>();
constexpr auto binary = std::make_index_sequence<offset(Op::hypot, Op::pow) + 1>();

void unary_points(Op op, std::size_t count, const double* x, double* lo, double* hi) {
  static constexpr auto table = points_table<Op::sqrt>(unary);
  table.at(offset(op, Op::sqrt))(count, x, nullptr, lo, hi);
}

void binary_points(Op op, std::size_t count, const double* x, const double* y, double* lo, double* hi) {
  static constexpr auto table = points_table<Op::pow>(binary);
  table.at(offset(op, Op::pow))(count, x, y, lo, hi);
}

AtEnds unary_ends(Op op, Interval x) {
  static constexpr auto table = ends_table<Op::sqrt>(unary);
  return table.at(offset(op, Op::sqrt))(x);
}

AtEnds power_ends(Pair bases, int n) {
  const auto ends = std::bit_cast<std::array<double, 2>>(bases);
  double lo[2], hi[2];
  for (std::size_t i = 0; i < 2; i += hn::Lanes(Two())) {
    const auto base = hn::LoadU(Two(), ends.data() + i);
    store(Op::pow, 2 - i, base, hn::Set(Two(), n), pown(base, n), lo + i, hi + i);
  }
  return {unchecked(lo[0], hi[0]), unchecked(lo[1], hi[1])};
}

}  // namespace pincer::detail::HWY_NAMESPACE::elementary
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pincer::detail {

void enclose_points(Op op, std::size_t count, const double* x, double* lo, double* hi) {
  PINCER_DISPATCH(elementary::unary_points)(op, count, x, lo, hi);
}

void enclose_points(Op op, std::size_t count, const double* x, const double* y, double* lo, double* hi) {
  PINCER_DISPATCH(elementary::binary_points)(op, count, x, y, lo, hi);
}

AtEnds enclose_ends(Op op, Interval x) { return PINCER_DISPATCH(elementary::unary_ends)(op, x); }

AtEnds enclose_powers(double a, double b, int n) { return PINCER_DISPATCH(elementary::power_ends)(Pair{a, b}, n); }

}  // namespace pincer::detail
#endif
