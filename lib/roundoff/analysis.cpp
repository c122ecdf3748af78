#include "roundoff/analysis.hpp"

#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

constexpr Interval slope_one = unchecked(1, 1), slope_minus_one = unchecked(-1, -1);

Interval plus_or_minus(double radius) { return unchecked(-radius, radius); }

// slope·x, which is often x, -x or 0.
Interval times_slope(Interval slope, Interval x) {
  if (is_zero(x) || is_zero(slope)) return {};
  if (slope.lo() == slope.hi() && std::abs(slope.lo()) == 1) return slope.lo() > 0 ? x : unchecked(-x.hi(), -x.lo());
  return slope * x;
}

Interval sum_of(Interval x, Interval y) { return is_zero(x) ? y : is_zero(y) ? x : x + y; }

Interval range_of(Operation f, Interval a, Interval b) {
  if (f.op == Op::add) return a + b;
  return f.op == Op::sub ? a - b : f.op == Op::mul ? a * b : enclose(f, a, b);
}

bool is_total(Op op) { return op == Op::add || op == Op::sub || op == Op::mul || op == Op::sqr || op == Op::neg; }

// Holds f(x + e) - f(x) for every x at which both exist (Lemma Moduli).
Interval greatest_change(Op op, Interval e) {
  const double size = e.magnitude();
  switch (op) {
    case Op::sqrt: return plus_or_minus(sqrt_up(size));
    case Op::asin:
    case Op::acos:
    case Op::acosh: return plus_or_minus(mul_up(2.25, sqrt_up(size)));
    case Op::cbrt: return plus_or_minus(mul_up(1.6, cbrt(unchecked(0, size)).hi()));
    case Op::sin:
    case Op::cos: return plus_or_minus(2);
    case Op::floor:
    case Op::ceil: return unchecked(std::floor(e.lo()), std::ceil(e.hi()));
    default: return Interval::entire();
  }
}

}  // namespace

BoxBound ErrorAnalysis::bound(std::span<const Interval> box, std::span<const Interval> known) {
  box_ = box;
  known_ = known;
  bound_ = {};
  trail_.clear();
  if (!code_.last_uses.empty()) forms_.restart();
  if (forward(0, code_.steps.size(), {})) {
    bound_.result = states_.back().real;
    bound_.error = std::min(reverse().magnitude(), states_.back().error.magnitude());
    if (bound_.result.is_empty()) bound_.error = 0;
  }
  bound_.is_rough = bound_.is_rough || bound_.error == infinity;
  return bound_;
}

bool ErrorAnalysis::raise(StepId id, Exception exception) {
  bound_.fault = {id, exception};
  return false;
}

bool ErrorAnalysis::forward(StepId begin, StepId end, Reach reach) {
  using Kind = FloatStep::Kind;
  for (StepId id = begin; id < end; ++id) {
    spend(6);
    const FloatStep& step = code_.steps[id];
    State& state = states_[id] = {};
    if (step.kind == Kind::operation) {
      if (!operate(id, reach)) return false;
    } else if (step.kind == Kind::rounding) {
      if (!round(id, reach)) return false;
    } else if (step.kind == Kind::fork) {
      if (!branch(id, reach)) return false;
      id = step.c;
    } else {
      const bool is_input = step.kind == Kind::input;
      const Interval range = state.real = state.computed = is_input ? box_[step.a] : code_.constants[step.a].value;
      if (step.is_fixed && range.lo() == range.hi()) {
        state.digits = Digits::of(range.lo());
      } else if (is_input && code_.inputs[step.a].is_float) {
        state.digits = Digits::of(*code_.inputs[step.a].format).within(range);
      }
    }
    if (!known_.empty() || !code_.last_uses.empty()) refine(id, reach);
  }
  return true;
}

// Cuts the ranges of a step to those of affine forms.
void ErrorAnalysis::refine(StepId id, Reach reach) {
  const FloatStep& step = code_.steps[id];
  State& state = states_[id];
  const Interval real = state.real, error = state.error;
  if (!known_.empty()) state.real = meet(real, known_[id]);
  if (!code_.last_uses.empty() && !reach.is_for_ranges) {
    const Interval test = step.kind == FloatStep::Kind::select ? states_[step.a].real : Interval();
    if (reach.real) state.real = forms_.real(id, test, state.real);
    if (reach.has_errors()) state.error = forms_.error(id, state.slopes, state.own, error);
    // It is empty only if the two runs never both come here.
    if (state.error.is_empty()) state.error = {};
    forms_.leave(id);
  }
  const bool has_changed = real.lo() != state.real.lo() || real.hi() != state.real.hi() ||
                           error.lo() != state.error.lo() || error.hi() != state.error.hi();
  if (!has_changed || !reach.has_errors() || !reach.is_together) return;
  state.computed = meet(state.computed, state.real + state.error);
  state.digits = state.digits.within(state.computed);
}

bool ErrorAnalysis::operate(StepId id, Reach reach) {
  const FloatStep& step = code_.steps[id];
  const State &a = states_[step.a], &b = states_[step.b];
  State& state = states_[id];
  // An empty range shows that the run does not come here after all.
  reach.real = reach.real && !a.real.is_empty() && !b.real.is_empty();
  reach.computed = reach.computed && !a.computed.is_empty() && !b.computed.is_empty();
  if (!is_total(step.f.op) && !reach.is_for_ranges) {
    if (reach.computed && regularity(step.f, a.computed, b.computed) < Regularity::defined)
      return raise(id, exception_of(step.f, a.computed, b.computed));
    if (reach.real && regularity(step.f, a.real, b.real) < Regularity::defined)
      return raise(id, Exception::no_exact_value);
  }
  state.real = reach.real ? range_of(step.f, a.real, b.real) : Interval::empty();
  state.computed = reach.computed ? range_of(step.f, a.computed, b.computed) : Interval::empty();
  if (reach.has_errors() && !(is_zero(a.error) && is_zero(b.error))) {
    set_slopes(step, state);
    state.error =
        sum_of(sum_of(times_slope(state.slopes[0], a.error), times_slope(state.slopes[1], b.error)), state.own);
  }

  state.digits = digits_of(step.f.op, a.digits, b.digits, b.computed).within(state.computed);
  return true;
}

// Lemma Slopes.
void ErrorAnalysis::set_slopes(const FloatStep& step, State& state) {
  const State &a = states_[step.a], &b = states_[step.b];
  switch (step.f.op) {
    case Op::neg: state.slopes[0] = slope_minus_one; break;
    case Op::add: state.slopes = {slope_one, slope_one}; break;
    case Op::sub: state.slopes = {slope_one, slope_minus_one}; break;
    case Op::sqr: state.slopes[0] = a.real + a.computed; break;
    case Op::mul: state.slopes = {b.computed, a.real}; break;
    case Op::div: state.slopes = {slope_one / b.computed, -state.real / b.computed}; break;
    default: set_slopes_of_function(step, state);
  }
}

void ErrorAnalysis::set_slopes_of_function(const FloatStep& step, State& state) {
  const State &a = states_[step.a], &b = states_[step.b];
  const Interval x = join(a.real, a.computed), y = join(b.real, b.computed);
  const Interval most = greatest_change(step.f.op, a.error);
  if (regularity(step.f, x, y) >= Regularity::lipschitz) {
    // The hull of the two ranges is the range on the hull, if the operand is one and its ranges meet.
    const bool is_joined = operand_count(step.f.op) == 1 && !meet(a.real, a.computed).is_empty();
    state.slopes = derivatives(step.f, x, y, is_joined ? join(state.real, state.computed) : enclose(step.f, x, y));
    if (is_zero(a.error)) state.slopes[0] = {};
    if (is_zero(b.error) || operand_count(step.f.op) == 1) state.slopes[1] = {};
    if (state.slopes[0].is_bounded() && state.slopes[1].is_bounded() &&
        state.slopes[0].magnitude() * a.error.magnitude() <= most.magnitude())
      return;
  }
  state.slopes = {};
  state.own = state.computed - state.real;
  // They are disjoint only if the two runs never both come here.
  if (const Interval common = meet(state.own, most); !common.is_empty()) state.own = common;
  bound_.is_rough = bound_.is_rough || !is_zero(state.own);
}

double ErrorAnalysis::rounding_error(const FloatStep& step) const {
  const FloatFormat& format = *step.format;
  const State& operand = states_[step.a];
  const double size = std::max(-operand.computed.lo(), operand.computed.hi());
  if (size == infinity) return infinity;
  if (step.is_loose) return mul_up(code_.function_ulps, two_to_the(format.spacing(size)));
  double error = nearest_error(format, size, operand.digits);
  // A sum is no further from the nearest float than from a float among its terms.
  const FloatStep& inner = code_.steps[step.a];
  if (const FloatStep& sum = inner.f.op == Op::neg ? code_.steps[inner.a] : inner;
      sum.f.op == Op::add || sum.f.op == Op::sub) {
    const State &a = states_[sum.a], &b = states_[sum.b];
    if (a.digits.fit(format)) error = std::min(error, std::max(-b.computed.lo(), b.computed.hi()));
    if (b.digits.fit(format)) error = std::min(error, std::max(-a.computed.lo(), a.computed.hi()));
  }
  return error;
}

bool ErrorAnalysis::round(StepId id, Reach reach) {
  const FloatStep& step = code_.steps[id];
  const FloatFormat& format = *step.format;
  const State& operand = states_[step.a];
  State& state = states_[id];
  const Interval exact = operand.computed;
  state.real = operand.real;
  if (!reach.computed || exact.is_empty()) {
    state.computed = Interval::empty();
    return true;
  }
  if (step.is_fixed) {
    state.computed = unchecked(step.result, step.result);
    state.own = step.error;
    state.digits = Digits::of(step.result);
  } else {
    const double error = rounding_error(step);
    double lo = format.nearest(exact.lo()), hi = format.nearest(exact.hi());
    state.digits = Digits::of(format);
    if (step.is_loose) {
      const auto slack = [&](double x) { return mul_up(code_.function_ulps, two_to_the(format.spacing(x))); };
      // x - slack(x) is least at the lower end, or at a power of two above it, where the slack doubles.
      const double below = std::min(error, 2 * slack(exact.lo())), above = std::min(error, 2 * slack(exact.hi()));
      const bool is_modest = code_.function_ulps <= two_to_the(format.bits - 2);
      const double least = sub_down(exact.lo(), is_modest ? below : error),
                   most = add_up(exact.hi(), is_modest ? above : error);
      lo = least < -format.most ? -infinity : format.up(exact.lo() >= 0 ? std::max(least, 0.0) : least);
      hi = most > format.most ? infinity : format.down(exact.hi() <= 0 ? std::min(most, 0.0) : most);
    } else {
      state.digits = {std::max(format.least, operand.digits.grain), std::min(format.bits, operand.digits.bits)};
    }
    if ((std::isinf(lo) || std::isinf(hi)) && !reach.is_for_ranges) return raise(id, Exception::overflow);
    state.computed = unchecked(std::min(lo, format.most), std::max(hi, -format.most));
    state.own = plus_or_minus(error);
    state.digits = state.digits.within(state.computed);
  }
  if (!reach.has_errors()) return true;
  state.slopes[0] = slope_one;
  state.error = sum_of(operand.error, state.own);
  return true;
}

// Theorem Bound.
Interval ErrorAnalysis::reverse() {
  for (State& state : states_) state.weight = {};
  states_.back().weight = slope_one;
  Interval total;
  for (std::size_t id = states_.size(); id-- > 0;) {
    const State& state = states_[id];
    if (is_zero(state.weight)) continue;
    spend(3);
    const FloatStep& step = code_.steps[id];
    total = sum_of(total, times_slope(state.weight, state.own));

    for (std::size_t k = 0; k < 2; ++k) {
      if (is_zero(state.slopes[k])) continue;
      State& operand = states_[step.sloped(k)];
      if (!is_zero(operand.error)) operand.weight = sum_of(operand.weight, times_slope(state.slopes[k], state.weight));
    }
  }
  return total;
}

// The reverse pass in doubles, as its intervals may be far wider than the bound that forms have given.
std::vector<double> ErrorAnalysis::shares() const {
  std::vector<double> weights(states_.size());
  weights.back() = 1;
  for (std::size_t id = states_.size(); id-- > 0;) {
    const State& state = states_[id];
    if (weights[id] == 0) continue;
    for (std::size_t k = 0; k < 2; ++k) {
      const Interval slope = state.slopes[k];
      if (!is_zero(slope))
        weights[code_.steps[id].sloped(k)] += weights[id] * (-slope.lo() > slope.hi() ? slope.lo() : slope.hi());
    }
    weights[id] = is_zero(state.own) ? 0 : std::abs(weights[id]) * state.own.magnitude();
  }
  return weights;
}

double bound_in(ErrorMeasure measure, const BoxBound& bound, const FloatFormat& format) {
  if (measure == ErrorMeasure::absolute || bound.error == 0 || bound.error == infinity) return bound.error;
  const double size = bound.result.mignitude();
  const double unit = measure == ErrorMeasure::relative ? size : two_to_the(format.spacing(size));
  return unit == 0 ? infinity : div_up(bound.error, unit);
}

}  // namespace pincer::detail
