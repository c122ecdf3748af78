#include "taylor/series.hpp"

#include <algorithm>
#include <array>
#include <mutex>
#include <optional>

#include "expression/builder.hpp"
#include "interval/access.hpp"
#include "rounding/directed.hpp"
#include "taylor/graph_series.hpp"

namespace pincer::detail {
namespace {

Interval or_entire(Interval x) { return x.is_empty() ? Interval::entire() : x; }

SeriesProgram make_program(Operation f, int order) {
  const LimitsScope unlimited(nullptr);
  Builder builder;
  const NodeId output = builder.apply(f, builder.variable(0));
  return {builder.finish(1, {&output, 1}), std::array{1}, order};
}

// The program of an operation whose one operand moves at unit speed. Each is built at its first use.
const SeriesProgram& program_of(Op op) {
  struct Slot {
    std::once_flag once;
    std::optional<SeriesProgram> program;
  };
  static std::array<Slot, static_cast<std::size_t>(Op::select)> slots;
  Slot& slot = slots[static_cast<std::size_t>(op)];
  std::call_once(slot.once, [&] { slot.program = make_program({op}, max_series_order); });
  return *slot.program;
}

std::vector<Interval> series_by_recurrence(const SeriesProgram& program, Interval a, int order) {
  IntervalSums arithmetic;
  GraphSeries table(program, arithmetic, order);
  std::vector<Interval> coefficients(order + 1);
  for (int k = 0; k <= order; ++k) {
    table.compute(k, [&](std::size_t) { return k == 0 ? a : unchecked(1, 1); });
    coefficients[k] = table.output(0, k);
  }
  return coefficients;
}

// Entry k is binomial(n, k)·a^(n - k), for an exponent that is an int or an Interval.
template <class Exponent>
std::vector<Interval> power_series(Exponent n, Interval a, int order) {
  std::vector<Interval> coefficients(order + 1);
  Interval binomial = 1;
  for (int k = 0; k <= order && !is_zero(binomial); ++k) {
    coefficients[k] = binomial * pow(a, n - k);
    binomial = binomial * (n - k) / unchecked(k + 1, k + 1);
  }
  return coefficients;
}

}  // namespace

std::vector<Interval> series(Operation f, Interval a, Interval b, int order) {
  std::vector<Interval> coefficients = f.op == Op::sqr    ? power_series(2, a, order)
                                       : f.op == Op::pown ? power_series(f.exponent, a, order)
                                       : f.op == Op::pow  ? power_series(b, a, order)
                                       : has_order(f.op)  ? series_by_recurrence(make_program(f, order), a, order)
                                                          : series_by_recurrence(program_of(f.op), a, order);
  for (Interval& coefficient : coefficients) coefficient = or_entire(coefficient);
  return coefficients;
}

// Lemma Secant.
Interval secant_slope(Operation f, Interval a, Interval centre, Interval b) {
  if (f.op == Op::sqr) return a + centre;
  if (!a.is_bounded() || next_up(a.lo()) >= a.hi()) return Interval::entire();
  const bool is_smooth_inside = regularity(f, unchecked(next_up(a.lo()), next_down(a.hi())), b) == Regularity::smooth;
  if (!is_smooth_inside && f.op != Op::abs) return Interval::entire();

  const Interval curvature = is_smooth_inside ? series(f, a, b, 2)[2] : unchecked(0, infinity);
  Interval slope = Interval::entire();
  if (regularity(f, centre, b) == Regularity::smooth) {
    slope = derivatives(f, centre, b, enclose(f, centre, b))[0] + curvature * (a - centre);
  }
  if (curvature.lo() < 0 && curvature.hi() > 0) return slope;

  const auto secant = [&](double t, double t0) {
    const Interval rise = enclose(f, unchecked(t, t), b) - enclose(f, unchecked(t0, t0), b);
    return or_entire(rise / (unchecked(t, t) - t0));
  };
  const Interval left = secant(a.lo(), centre.lo());
  const Interval right = secant(a.hi(), centre.hi());
  return meet(slope, curvature.lo() >= 0 ? unchecked(left.lo(), right.hi()) : unchecked(right.lo(), left.hi()));
}

}  // namespace pincer::detail
