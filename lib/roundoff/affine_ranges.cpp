#include "roundoff/affine_ranges.hpp"

#include "interval/access.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

constexpr std::size_t most_planned_steps = 30'000, most_planned_inputs = 32, most_active_constraints = 8;

}  // namespace

void plan_ranges(FloatCode& code) {
  using Kind = FloatStep::Kind;
  if (code.steps.size() > most_planned_steps || code.inputs.size() > most_planned_inputs) return;
  Builder builder;
  std::vector<NodeId> nodes(code.steps.size()), outputs;
  for (StepId id = 0; id < nodes.size(); ++id) {
    const FloatStep& step = code.steps[id];
    switch (step.kind) {
      case Kind::input: nodes[id] = builder.variable(step.a); break;
      case Kind::constant: nodes[id] = builder.enclosed(code.constants[step.a].value); break;
      case Kind::rounding: nodes[id] = nodes[step.a]; break;
      case Kind::select: nodes[id] = builder.apply(Op::select, nodes[step.a], nodes[step.b], nodes[step.c]); break;
      case Kind::operation:
        nodes[id] = builder.apply(step.f.op == Op::pow ? Builder::real_power : step.f, nodes[step.a], nodes[step.b]);
        if (step.is_fixed || operand_count(step.f.op) < 2) break;
        if (step.f.op != Op::add && step.f.op != Op::sub &&
            (code.steps[step.a].is_fixed || code.steps[step.b].is_fixed))
          break;
        code.planned.push_back(id);
        outputs.push_back(nodes[id]);
        break;
      case Kind::fork: break;
    }
  }
  if (outputs.empty() || code.inputs.empty()) return;
  for (const NodeId constraint : builder.insert(code.constraints)) outputs.push_back(constraint);
  code.plan.emplace(FunctionAccess::function(builder.finish(code.inputs.size(), outputs)));
}

// For any m, value = (value - m·constraint) + m·constraint. The m of least squares leaves the least of the first term.
Interval AffineRanges::under(const Form& value, const Form& constraint, Interval allowed) {
  if (value.error == infinity) return Interval::entire();
  sum_.assign(code_.inputs.size(), Interval());
  for (std::size_t k = 0; k < value.variables.size(); ++k) sum_[value.variables[k]] = value.coefficients[k];
  double along = 0, square = 0;
  for (std::size_t k = 0; k < constraint.variables.size(); ++k) {
    along += constraint.coefficients[k] * sum_[constraint.variables[k]].lo();
    square += constraint.coefficients[k] * constraint.coefficients[k];
  }
  if (along == 0 || !std::isfinite(along / square)) return Interval::entire();
  const Interval m = along / square, unit = unchecked(-1, 1);
  for (std::size_t k = 0; k < constraint.variables.size(); ++k)
    sum_[constraint.variables[k]] -= m * constraint.coefficients[k];
  Interval rest = (value.centre - m * constraint.centre) + unit * value.error + m * unit * constraint.error;
  for (const Interval coefficient : sum_) rest += coefficient * unit;
  return rest + m * allowed;
}

std::span<const Interval> AffineRanges::on(std::span<const Interval> box) {
  if (!code_.plan) return {};
  code_.plan->evaluate(box, forms_);
  const std::size_t count = code_.planned.size();
  ranges_.assign(code_.steps.size(), Interval::entire());
  for (std::size_t k = 0; k < count; ++k) ranges_[code_.planned[k]] = forms_.estimate(0, k).outer;
  for (std::size_t c = 0, active = 0; c < code_.relations.size() && active < most_active_constraints; ++c) {
    const Form constraint = forms_.form(0, count + c);
    const Interval allowed = meet(constraint.range, allowed_by(code_.relations[c]));
    if (allowed.is_empty() || allowed == constraint.range || constraint.error == infinity) continue;
    ++active;
    for (std::size_t k = 0; k < count; ++k) {
      spend(4 * box.size());
      Interval& range = ranges_[code_.planned[k]];
      range = meet(range, under(forms_.form(0, k), constraint, allowed));
    }
  }
  return ranges_;
}

}  // namespace pincer::detail
