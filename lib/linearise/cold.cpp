#include "linearise/cold.hpp"

#include "interval/access.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {

Line mean_value_line(Operation f, Slope slope, Interval a, Interval b) {
  if (operand_count(f.op) == 1) b = {};
  const Regularity level = regularity(f, a, b);
  if (level == Regularity::nowhere) return {0, 0, 0, 0, 0, 0, level};
  const Interval range = enclose(f, a, b);
  if (!range.is_bounded()) return {0, 0, 0, infinity, range.lo(), range.hi(), level};
  const Line constant{0, 0, range.mid(), range.radius(), range.lo(), range.hi(), level};
  if (slope == Slope::min_range || level < Regularity::lipschitz || !a.is_bounded() || !b.is_bounded()) return constant;

  // f(x) - p·x ∈ f(c) - p·c + (f'(X) - p)·(X - c).
  const auto partials = derivatives(f, a, b, range);
  const Interval by_a = a.is_point() ? Interval() : partials[0];
  const Interval by_b = b.is_point() ? Interval() : partials[1];
  if (!by_a.is_bounded() || !by_b.is_bounded()) return constant;
  const auto rest = [](Interval x, Interval derivative) {
    return (derivative - derivative.mid()) * (x - x.mid()) - Interval(x.mid()) * derivative.mid();
  };
  const Interval gap = enclose(f, a.mid(), b.mid()) + rest(a, by_a) + rest(b, by_b);
  if (!(gap.radius() < constant.error)) return constant;
  return {by_a.mid(), by_b.mid(), gap.mid(), gap.radius(), range.lo(), range.hi(), level};
}

void mean_value_lane(Operation f, Slope slope, std::size_t lane, const OperandRows& operands, const LineRows& lines) {
  const bool has_b = operand_count(f.op) == 2;
  const Interval b = has_b ? unchecked(operands.b_lo[lane], operands.b_hi[lane]) : Interval();
  const Line line = mean_value_line(f, slope, unchecked(operands.a_lo[lane], operands.a_hi[lane]), b);
  lines.slope_a[lane] = line.slope_a;
  if (has_b) lines.slope_b[lane] = line.slope_b;
  lines.offset[lane] = line.offset;
  lines.error[lane] = line.error;
  lines.lo[lane] = line.lo;
  lines.hi[lane] = line.hi;
  lines.regularity[lane] = static_cast<double>(line.regularity);
}

}  // namespace pincer::detail
