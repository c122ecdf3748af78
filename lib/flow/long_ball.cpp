#include "flow/long_ball.hpp"

#include "evaluate/long_interval.hpp"
#include "interval/multiprecision.hpp"
#include "limits/budget.hpp"

namespace pincer::detail::ode {
namespace {

constexpr mpfr_prec_t long_precision = 128;

LongInterval widened(const LongBall& x) {
  if (!x.rounded().is_bounded()) return {Interval::entire(), long_precision};
  LongInterval result(plus_minus(x.radius), long_precision);
  mpfi_add_d(result.get(), result.get(), x.low);
  mpfi_add_d(result.get(), result.get(), x.high);
  return result;
}

LongBall narrowed(LongInterval x) {
  const Ball first = Ball::around(x.rounded());
  if (!first.is_bounded()) return {0, 0, infinity};
  mpfi_sub_d(x.get(), x.get(), first.mid);
  const Ball rest = Ball::around(x.rounded());
  LongBall result = LongBall::sum(first.mid, rest.mid);
  result.radius = rest.radius;
  return result;
}

LongBall apply_precisely(Operation f, const LongBall& a, const LongBall& b) {
  spend(100);
  const MpfrScope scope;
  LongDecorated value = enclose(f, widened(a), widened(b));
  return value.regularity == Regularity::nowhere ? LongBall{0, 0, infinity} : narrowed(std::move(value.range));
}

}  // namespace

void LongBallSums::add(int factor, LongBall x, const LongBall& y) {
  if (x.is_zero() || y.is_zero()) return;
  if (factor != 1) {
    const double high = factor * x.high;
    const double residual = std::abs(factor) <= 2 ? 0 : std::fma(factor, x.high, -high);
    x = {high, residual + factor * x.low, std::abs(factor) * x.radius};
  }
  const double product = x.high * y.high;
  const LongBall sum = LongBall::sum(high_, product);
  high_ = sum.high;
  low_ += sum.low + (std::fma(x.high, y.high, -product) + (x.high * y.low + x.low * y.high));
  magnitude_ += std::abs(product);
  radius_ += std::abs(x.high) * y.radius + x.radius * (std::abs(y.high) + y.radius);
  ++terms_;
}

LongBall LongBallSums::take(int divisor) {
  if (terms_ == 0) return {};
  LongBall result = LongBall::sum(high_, low_);
  if (divisor != 1) {
    const double quotient = result.high / divisor;
    result = LongBall::sum(quotient, (std::fma(-quotient, divisor, result.high) + result.low) / divisor);
  }
  const double roundings = terms_ + 8.0;
  const double radius = (radius_ + roundings * roundings * 0x1p-104 * magnitude_) * (1 + roundings * 0x1p-50);
  result.radius = std::isfinite(result.low) ? radius / divisor + underflow_allowance : infinity;
  *this = {};
  return result;
}

// With r = 1 - q·x, 1/x = q + q·r + q·r²/(1 - r).
LongBall LongBallSums::divisor(const LongBall& x) {
  const LongBall q{1 / x.high};
  add(1, {1});
  add(-1, q, x);
  const LongBall r = take();
  const double size = r.rounded().magnitude();
  if (!(size < 0x1p-20)) return constant(enclose({Op::recip}, range(x)));
  add(1, q);
  add(1, q, r);
  add(1, q, {0, 0, 2 * mul_up(size, size)});
  return take();
}

LongBall LongBallSums::apply(Operation f, const LongBall& a, const LongBall& b) {
  switch (f.op) {
    case Op::neg: return {-a.high, -a.low, a.radius};
    case Op::add:
    case Op::sub:
      add(1, a);
      add(f.op == Op::add ? 1 : -1, b);
      return take();
    case Op::mul: add(1, a, b); return take();
    case Op::sqr: add(1, a, a); return take();
    case Op::recip: return divisor(a);
    case Op::div: return divide(a, divisor(b));
    default: return apply_precisely(f, a, b);
  }
}

std::vector<LongBall> long_constants(const Graph& graph) {
  const MpfrScope scope;
  std::vector<LongBall> values(graph.nodes.size());
  for (NodeId id = 0; id < values.size(); ++id) {
    const Node& node = graph.nodes[id];
    if (node.op != Op::constant) continue;
    const Constant& constant = graph.constants[node.index];
    values[id] = narrowed(LongInterval::of(constant, long_precision));
    if (node.folded == Op::constant || node.folded == Op::select) continue;
    const LongBall again = apply_precisely({node.folded, node.exponent}, values[node.operands[0]],
                                           values[node.operands[operand_count(node.folded) - 1]]);
    if (again.radius < values[id].radius) values[id] = again;
  }
  return values;
}

}  // namespace pincer::detail::ode
