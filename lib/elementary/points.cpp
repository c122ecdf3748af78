// Runs the kernels over arrays and over the ends of an interval, and hands MPFR the lanes that they leave undecided.
#include "elementary/points.hpp"

#include <array>
#include <bit>
#include <utility>

#include "elementary/tightest.hpp"
#include "interval/access.hpp"
#include "simd/dispatch.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "elementary/points.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

#include "elementary/circular-inl.hpp"
#include "elementary/error-function-inl.hpp"
#include "elementary/power-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::HWY_NAMESPACE::elementary {

template <Op op, Vector V>
HWY_INLINE Enclosure<V> kernel(V x, [[maybe_unused]] V y) {
#define PINCER_CALL(name, ...) \
  if constexpr (op == Op::name) return name(x);
  PINCER_ELEMENTARY_FUNCTIONS(PINCER_CALL)
#undef PINCER_CALL
  if constexpr (op == Op::sqrt) return sqrt(x);
  if constexpr (op == Op::pow) return pow(x, y);
  if constexpr (op == Op::atan2) return atan2(x, y);
  if constexpr (op == Op::hypot) return hypot(x, y);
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
AtEnds at_ends(Pair first, Pair second) {
  const auto x = std::bit_cast<std::array<double, 2>>(first), y = std::bit_cast<std::array<double, 2>>(second);
  double lo[2], hi[2];
  run<op>(Two(), 2, x.data(), y.data(), lo, hi);
  return {unchecked(lo[0], hi[0]), unchecked(lo[1], hi[1])};
}

// The kernel of one operation, on arrays and on pairs. The type is the same for every target.
using Instances =
    std::pair<void (*)(std::size_t, const double*, const double*, double*, double*), AtEnds (*)(Pair, Pair)>;

template <Op op>
constexpr Instances instances() {
  if constexpr (has_kernel(op)) {
    return {&at_points<op>, &at_ends<op>};
  }
  return {};
}

template <std::size_t... i>
constexpr auto tabulate(std::index_sequence<i...> /*unused*/) {
  return std::array{instances<static_cast<Op>(i)>()...};
}

constexpr auto table = tabulate(std::make_index_sequence<std::size_t(Op::select) + 1>());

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

namespace {

const auto& instances_of(Op op) { return (*PINCER_DISPATCH(elementary::table))[std::size_t(op)]; }

}  // namespace

void enclose_points(Op op, std::size_t count, const double* x, double* lo, double* hi) {
  instances_of(op).first(count, x, x, lo, hi);
}

void enclose_points(Op op, std::size_t count, const double* x, const double* y, double* lo, double* hi) {
  instances_of(op).first(count, x, y, lo, hi);
}

AtEnds enclose_ends(Op op, Interval x) { return enclose_ends(op, IntervalAccess::ends(x), Pair{}); }
AtEnds enclose_ends(Op op, Pair x, Pair y) { return instances_of(op).second(x, y); }
AtEnds enclose_powers(Pair x, int n) { return PINCER_DISPATCH(elementary::power_ends)(x, n); }

}  // namespace pincer::detail
#endif
