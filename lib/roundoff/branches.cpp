// Branches, which the two runs may take differently (Lemma Branch). Within a side, the ranges of what the test depends
// on are narrowed to where that side is taken.
#include "roundoff/analysis.hpp"

namespace pincer::detail {
namespace {

// How many steps back a test narrows. Each may lead to two others.
constexpr int narrowing_depth = 8;
constexpr Interval at_most_zero = unchecked(-infinity, 0), at_least_zero = unchecked(0, infinity);

}  // namespace

// False if no value is left.
bool ErrorAnalysis::narrow(StepId id, Interval State::*range, Interval to, int depth) {
  using Kind = FloatStep::Kind;
  const FloatStep& step = code_.steps[id];
  State& state = states_[id];
  const bool is_rounded = step.kind == Kind::rounding && range == &State::computed;
  to = meet(to, state.*range);
  if (is_rounded && !to.is_empty()) {
    const double lo = step.format->up(to.lo()), hi = step.format->down(to.hi());
    to = lo <= hi ? unchecked(lo, hi) : Interval::empty();
  }
  if (to.is_empty()) return false;
  if (to == state.*range) return true;
  trail_.push_back({&(state.*range), std::exchange(state.*range, to)});
  if (depth == 0) return true;
  if (step.kind == Kind::rounding) return narrow(step.a, range, is_rounded ? to - state.own : to, depth - 1);
  if (step.kind == Kind::operation) {
    Interval a = states_[step.a].*range, b = states_[step.b].*range;
    narrow_operands(step.f, to, a, b);
    return narrow(step.a, range, a, depth - 1) &&
           (operand_count(step.f.op) == 1 || narrow(step.b, range, b, depth - 1));
  }
  if (step.kind != Kind::select) return true;
  // This is how `and` and `or` narrow. A side that the test excludes has not been evaluated.
  const Interval test = states_[step.a].*range;
  const bool may_be_first = test.lo() < 0 && !meet(states_[step.b].*range, to).is_empty();
  const bool may_be_second = test.hi() >= 0 && !meet(states_[step.c].*range, to).is_empty();
  if (may_be_first == may_be_second) return may_be_first;
  return narrow(step.a, range, may_be_first ? at_most_zero : at_least_zero, depth - 1) &&
         narrow(may_be_first ? step.b : step.c, range, to, depth - 1);
}

// The value of one side, for the runs in which the test lies in these ranges. Nothing at an exception.
std::optional<ErrorAnalysis::Side> ErrorAnalysis::side(StepId fork, bool is_first, Reach reach, Interval real_test,
                                                       Interval computed_test) {
  const FloatStep &ends = code_.steps[fork], &select = code_.steps[ends.c];
  const std::size_t mark = trail_.size();
  reach.real = reach.real && narrow(select.a, &State::real, real_test, narrowing_depth);
  reach.computed = reach.computed && narrow(select.a, &State::computed, computed_test, narrowing_depth);
  const StepId begin = is_first ? fork + 1 : ends.b, end = is_first ? ends.b : ends.c;
  Side result;
  if (reach.real || reach.computed) {
    if (!forward(begin, end, reach)) return std::nullopt;
    const State& value = states_[is_first ? select.b : select.c];
    if (reach.real) result.real = value.real;
    if (reach.computed) result.computed = value.computed, result.digits = value.digits;
    if (reach.has_errors()) result.error = value.error;
  } else {
    for (StepId id = begin; id < end; ++id) states_[id].real = states_[id].computed = Interval::empty();
  }
  for (; trail_.size() > mark; trail_.pop_back()) *trail_.back().range = trail_.back().before;
  return result;
}

// The computed value of one side less the real value of the other, where the test lies in these ranges.
Interval ErrorAnalysis::gap(StepId fork, bool is_first_in_reals, Interval real_test, Interval computed_test) {
  if (real_test.is_empty() || computed_test.is_empty()) return Interval::empty();
  const Side real = side(fork, is_first_in_reals, {true, false, false, true}, real_test, {}).value_or(Side{});
  const Side computed = side(fork, !is_first_in_reals, {false, true, false, true}, {}, computed_test).value_or(Side{});
  return computed.computed - real.real;
}

bool ErrorAnalysis::branch(StepId fork, Reach reach) {
  const StepId id = code_.steps[fork].c;
  const State test = states_[code_.steps[id].a];
  const bool is_stable = reach.has_errors() && is_zero(test.error);
  // A multiple of 2^grain that is below zero is at most -2^grain.
  const int grain = std::min(test.digits.grain, 0);
  const Interval negative = grain >= -1074 ? unchecked(-infinity, -two_to_the(grain)) : at_most_zero;
  const auto below = [](Interval x, Interval half) { return x.lo() < 0 ? meet(x, half) : Interval::empty(); };
  reach.is_together = reach.is_together && is_stable;
  const Interval real_below = below(test.real, reach.is_together ? negative : at_most_zero);
  const Interval computed_below = below(test.computed, negative);
  const Interval real_above = meet(test.real, at_least_zero), computed_above = meet(test.computed, at_least_zero);

  Interval gaps = Interval::empty();
  if (reach.has_errors() && test.error.hi() > 0) {
    gaps =
        gap(fork, true, meet(real_below, computed_above - test.error), meet(computed_above, real_below + test.error));
  }
  if (reach.has_errors() && test.error.lo() < 0) {
    gaps = join(gaps, gap(fork, false, meet(real_above, computed_below - test.error),
                          meet(computed_below, real_above + test.error)));
  }
  const std::optional<Side> first = side(fork, true, reach, real_below, computed_below);
  if (!first) return false;
  const std::optional<Side> second = side(fork, false, reach, real_above, computed_above);
  if (!second) return false;

  State& state = states_[id] = {};
  state.real = join(first->real, second->real);
  state.computed = join(first->computed, second->computed);
  state.digits = first->digits.either(second->digits);
  const Interval error = join(join(first->error, second->error), gaps);
  if (error.is_empty()) return true;
  const bool is_decided = gaps.is_empty() && (first->error.is_empty() || second->error.is_empty());
  const auto slope = [&](const Side& one) {
    return one.error.is_empty() ? Interval() : unchecked(is_decided ? 1 : 0, 1);
  };
  state.slopes = {slope(*first), slope(*second)};
  state.own = join(gaps, Interval());
  state.error = error;
  bound_.is_rough = bound_.is_rough || !is_zero(state.own);
  return true;
}

}  // namespace pincer::detail
