#include "roundoff/step_forms.hpp"

#include "affine/apply.hpp"
#include "limits/budget.hpp"
#include "roundoff/affine_ranges.hpp"
#include "roundoff/analysis.hpp"

namespace pincer::detail {
namespace {

constexpr std::size_t symbols_of_steps = 48, least_formed_steps = 100;
// Condensation visits every form that is still needed.
constexpr std::size_t most_live_forms = 128;
// Forms are used if they lower the bound by this factor, on a box with this share of each side or at a point.
constexpr double least_gain_of_forms = 2, trial_share = 1.0 / 64;

}  // namespace

std::vector<StepId> last_uses_in(const FloatCode& code) {
  std::vector<StepId> last_uses(code.steps.size());
  std::size_t live = 0;
  for (StepId id = code.steps.size(); id-- > 0;) {
    if (last_uses[id] != 0 && !code.steps[id].is_fixed) --live;
    code.steps[id].for_operands([&](StepId operand) {
      if (last_uses[operand] != 0) return;
      last_uses[operand] = id;
      if (!code.steps[operand].is_fixed) ++live;
    });
    if (live > most_live_forms) return {};
  }
  return last_uses;
}

void choose_forms(FloatCode& code) {
  if (code.steps.size() < least_formed_steps) return;
  std::vector<StepId> last_uses = last_uses_in(code);
  if (last_uses.empty()) return;
  ErrorAnalysis analysis(code);
  AffineRanges ranges(code);
  for (const double share : {0.0, trial_share}) {
    Box box;
    for (const FloatInput& input : code.inputs) {
      const double from = input.is_float ? input.format->nearest(input.outer.mid()) : input.outer.mid();
      box.push_back(meet(input.outer, unchecked(from, share == 0 ? from : from + share * input.outer.width())));
    }
    const std::span<const Interval> known = share == 0 ? std::span<const Interval>() : ranges.on(box);
    const double without = analysis.bound(box, known).error;
    code.last_uses.swap(last_uses);
    if (least_gain_of_forms * analysis.bound(box, known).error < without) return;
    code.last_uses.swap(last_uses);
  }
}

void StepForms::restart() {
  for (Chain* chain : {&reals_, &errors_}) {
    chain->forms.assign(code_.steps.size(), Affine());
    chain->context.emplace(AffineOptions{.symbol_budget = symbols_of_steps});
  }
}

Affine StepForms::take(Chain& chain, StepId operand, StepId user) const {
  const FloatStep& step = code_.steps[user];
  const bool is_last = code_.last_uses[operand] == user && (step.a != step.b || operand_count(step.f.op) < 2) &&
                       step.kind != FloatStep::Kind::select;
  return is_last ? std::move(chain.forms[operand]) : chain.forms[operand];
}

Interval StepForms::real(StepId id, Interval test, Interval range) {
  using Kind = FloatStep::Kind;
  const FloatStep& step = code_.steps[id];
  if (range.is_empty() || !reals_.context) return range;
  spend(symbols_of_steps / 4);
  Affine form = range;
  if (step.kind == Kind::rounding) {
    form = take(reals_, step.a, id);
  } else if (step.kind == Kind::operation) {
    Affine b = operand_count(step.f.op) == 2 ? take(reals_, step.b, id) : Affine();
    form = apply(step.f, take(reals_, step.a, id), std::move(b));
  } else if (step.kind == Kind::select && (test.hi() < 0 || test.lo() >= 0)) {
    form = take(reals_, test.hi() < 0 ? step.b : step.c, id);
  } else if (!step.is_fixed) {
    form = step.kind == Kind::input ? reals_.context->variable(range) : reals_.context->parameter(range);
  }
  return (reals_.forms[id] = narrowed(std::move(form), range)).outer();
}

Interval StepForms::error(StepId id, const std::array<Interval, 2>& slopes, Interval own, Interval range) {
  const FloatStep& step = code_.steps[id];
  if (is_zero(range) || !errors_.context) return range;
  spend(symbols_of_steps / 4);
  Affine form = step.is_fixed || is_zero(own) ? Affine(own) : errors_.context->parameter(own);
  for (std::size_t k = 0; k < 2; ++k) {
    if (is_zero(slopes[k])) continue;
    Affine term = take(errors_, step.sloped(k), id);
    form += slopes[k].is_point() ? std::move(term) * slopes[k].lo() : std::move(term) * Affine(slopes[k]);
  }
  return (errors_.forms[id] = narrowed(std::move(form), range)).outer();
}

void StepForms::leave(StepId id) {
  code_.steps[id].for_operands([&](StepId operand) {
    if (code_.last_uses[operand] == id) reals_.forms[operand] = errors_.forms[operand] = Affine();
  });
}

}  // namespace pincer::detail
