// Each lane takes the first of three ways that suits it: a chord rule, the general rule of its operation, and the cold
// path. The scalar entry runs the same code with all lanes alike.
#include "linearise/linearise.hpp"

#include <algorithm>
#include <numbers>

#include "linearise/cold.hpp"
#include "simd/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "linearise/linearise.cpp"
#include <hwy/foreach_target.h>

#include "linearise/chords-inl.hpp"
#include "linearise/curves-inl.hpp"
#include "linearise/monomials-inl.hpp"
#include "linearise/planes-inl.hpp"
#include "linearise/powers-inl.hpp"
#include "linearise/steps-inl.hpp"
#include "linearise/waves-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::lines::HWY_NAMESPACE {

HWY_NOINLINE Lines general_lines(Operation f, Kernels kernels, Slope slope, Range a, Range b) {
  switch (f.op) {
    case Op::sqr:
    case Op::recip:
    case Op::pown:
      return integer_power_line(f.op == Op::pown ? f.exponent : f.op == Op::sqr ? 2 : -1, kernels, slope, a);
    // The chord rule leaves only lanes that this leaves too.
    case Op::sin:
    case Op::cos: return min_range_wave(f.op, kernels, a);
    case Op::abs: return abs_line(slope, a);
    case Op::sign:
    case Op::kink: return sign_line(f.op, a);
    case Op::floor:
    case Op::ceil: return staircase_line(f.op, slope, a);
    case Op::pow: return pow_lines(kernels, slope, a, b);
    case Op::atan2: return atan2_lines(kernels, slope, a, b);
    case Op::hypot: return hypot_lines(kernels, slope, a, b);
    default: return kernel_line(f.op, kernels, slope, a);
  }
}

/// job(rule) with the chord rule of f, or job() if it has none.
template <class Job>
HWY_INLINE auto with_chord_rule(Operation f, Slope slope, const Job& job) {
  using std::numbers::ln10, std::numbers::ln2;
  if (slope != Slope::chebyshev) return job();
  if (f.op == Op::pown && f.exponent == 2) f.op = Op::sqr;
  if (f.op == Op::pown && f.exponent == -1) f.op = Op::recip;
  switch (f.op) {
    case Op::sqr: return job(SquareChord{});
    case Op::pown: return 2 < f.exponent && f.exponent <= most_monomial_degree ? job(MonomialChord{f.exponent}) : job();
    case Op::recip: return job(ReciprocalChord{});
    case Op::sqrt: return job(RootChord{});
    case Op::exp:
    case Op::expm1: return job(ExponentialChord{1});
    case Op::exp2: return job(ExponentialChord{ln2});
    case Op::log: return job(LogarithmChord{1, 1 / huge});
    case Op::log1p: return job(LogarithmChord{1, -1 + 0x1p-53});
    case Op::log2: return job(LogarithmChord{ln2, 1 / huge});
    case Op::log10: return job(LogarithmChord{ln10, 1 / huge});
    case Op::atan: return job(SigmoidChord<Op::atan>{});
    case Op::tanh: return job(SigmoidChord<Op::tanh>{});
    case Op::sin: return job(WaveChord{0});
    case Op::cos: return job(WaveChord{0.5});
    default: return job();
  }
}

template <class Rule>
constexpr bool needs_kernel = requires(Rule rule) {
  rule.least;
};

struct OneLine {
  Operation f;
  Slope slope;
  Interval a, b;

  static HWY_INLINE Line first_of(const Lines& lines) {
    using hn::GetLane;
    return {GetLane(lines.slope_a),
            GetLane(lines.slope_b),
            GetLane(lines.offset),
            GetLane(lines.error),
            GetLane(lines.lo),
            GetLane(lines.hi),
            static_cast<Regularity>(static_cast<int>(GetLane(lines.regularity)))};
  }

  HWY_NOINLINE Line operator()() const {
    const Lines lines = general_lines(f, Kernels{true}, slope, all(a), all(b));
    return any(lines.is_done) ? first_of(lines) : mean_value_line(f, slope, a, b);
  }

  template <class Rule>
  HWY_NOINLINE Line operator()(const Rule& rule) const {
    Lines lines;
    if constexpr (needs_kernel<Rule>) {
      if (a.lo() < rule.least || a.hi() > rule.most) return (*this)();
      const AtEnds y = enclose_ends(f.op, a);
      lines = rule(all(a), {all(y.first), all(y.second)});
    } else {
      lines = rule(all(a));
    }
    return any(lines.is_done) ? first_of(lines) : (*this)();
  }
};

struct RowsOfLines {
  Operation f;
  Slope slope;
  std::size_t count;
  const OperandRows& operands;
  const LineRows& rows;

  HWY_INLINE Range a_at(std::size_t i) const { return {load(operands.a_lo + i), load(operands.a_hi + i)}; }

  HWY_INLINE void write(std::size_t i, const Lines& lines) const {
    store(lines.slope_a, rows.slope_a + i);
    store(lines.offset, rows.offset + i);
    store(lines.error, rows.error + i);
    store(lines.lo, rows.lo + i);
    store(lines.hi, rows.hi + i);
    store(lines.regularity, rows.regularity + i);
  }

  HWY_INLINE Lines read(std::size_t i, Mask is_done) const {
    return {load(rows.slope_a + i),    all(0),
            load(rows.offset + i),     load(rows.error + i),
            load(rows.lo + i),         load(rows.hi + i),
            load(rows.regularity + i), is_done};
  }

  /// Does the lanes of the vector at i that are not done yet.
  HWY_NOINLINE void complete(std::size_t i, Mask is_done) const {
    const bool has_b = operand_count(f.op) == 2;
    const Range b = has_b ? Range{load(operands.b_lo + i), load(operands.b_hi + i)} : a_at(i);
    Lines lines = general_lines(f, Kernels{false}, slope, a_at(i), b);
    if (any(is_done)) lines = pick(is_done, read(i, is_done), lines);
    write(i, lines);
    if (has_b) store(lines.slope_b, rows.slope_b + i);
    if (every(lines.is_done)) return;
    double done[lanes];
    store(hn::IfThenElseZero(lines.is_done, all(1)), done);
    for (std::size_t k = 0; k < lanes; ++k) {
      if (done[k] == 0) mean_value_lane(f, slope, i + k, operands, rows);
    }
  }

  HWY_INLINE void finish(std::size_t i, const Lines& lines) const {
    write(i, lines);
    if (HWY_UNLIKELY(!every(lines.is_done))) complete(i, lines.is_done);
  }

  void operator()() const {
    for (std::size_t i = 0; i < count; i += lanes) complete(i, everywhere(false));
  }

  template <class Rule>
  HWY_NOINLINE void operator()(const Rule rule) const {
    if constexpr (needs_kernel<Rule>) {
      // One call of the kernel takes both ends of a whole block.
      constexpr std::size_t block = 32;
      HWY_ALIGN double x[2 * block], lo[2 * block], hi[2 * block];
      for (std::size_t start = 0; start < count; start += block) {
        const std::size_t size = std::min(block, count - start);
        for (std::size_t k = 0; k < size; k += lanes) {
          const Range ends = clamp(a_at(start + k), rule.least, rule.most);
          store(ends.lo, x + k);
          store(ends.hi, x + size + k);
        }
        enclose_points(f.op, 2 * size, x, lo, hi);
        for (std::size_t k = 0; k < size; k += lanes) {
          const Range a = a_at(start + k);
          const Ends y{{load(lo + k), load(hi + k)}, {load(lo + size + k), load(hi + size + k)}};
          finish(start + k, only_where(within(a, rule.least, rule.most), rule(a, y)));
        }
      }
    } else {
      for (std::size_t i = 0; i < count; i += lanes) finish(i, rule(a_at(i)));
    }
  }
};

Line one_line(Operation f, Slope slope, Interval a, Interval b) {
  return with_chord_rule(f, slope, OneLine{f, slope, a, b});
}

void rows_of_lines(Operation f, Slope slope, std::size_t count, const OperandRows& operands, const LineRows& rows) {
  const std::size_t padded = (count + max_lanes - 1) / max_lanes * max_lanes;
  with_chord_rule(f, slope, RowsOfLines{f, slope, padded, operands, rows});
}

}  // namespace pincer::detail::lines::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pincer::detail {
namespace lines {
namespace {

// One interval gains nothing from the widest vectors.
auto choose_one_line() {
  using Pointer = decltype(HWY_CHOOSE_FALLBACK(one_line));
  return choose<Pointer>(HWY_CHOOSE_FALLBACK(one_line), PINCER_CHOOSE_VECTOR(one_line), nullptr);
}

auto choose_rows_of_lines() { return PINCER_DISPATCH(rows_of_lines); }

}  // namespace
}  // namespace lines

Line linearise(Operation f, Slope slope, Interval a, Interval b) { return lines::choose_one_line()(f, slope, a, b); }

void linearise(Operation f, Slope slope, std::size_t count, const OperandRows& operands, const LineRows& lines) {
  lines::choose_rows_of_lines()(f, slope, count, operands, lines);
}

}  // namespace pincer::detail
#endif
