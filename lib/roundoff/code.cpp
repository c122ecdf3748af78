#include "roundoff/code.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "expression/transform.hpp"
#include "interval/access.hpp"
#include "interval/discrete.hpp"
#include "interval/margins.hpp"
#include "roundoff/affine_ranges.hpp"
#include "roundoff/exact_run.hpp"
#include "roundoff/step_forms.hpp"

namespace pincer {
namespace detail {
namespace {

constexpr double most_function_ulps = 1e6;

Interval floats_in(const FloatFormat& format, double lo, double hi) {
  lo = format.up(lo), hi = format.down(hi);
  return lo <= hi ? unchecked(lo, hi) : Interval::empty();
}

void set_range(FloatInput& input, const Variable& variable, OpenEnds is_open) {
  require_continuous(variable.bounds, "roundoff");
  input.outer = variable.bounds.outer();
  input.inner = variable.bounds.inner();
  if (!input.is_float) return;
  const Margins margins = Margins::of(variable.bounds);
  const double lo = input.outer.lo(), hi = input.outer.hi();
  input.outer = floats_in(*input.format, is_open[0] || margins.lower > 0 ? next_up(lo) : lo,
                          is_open[1] || margins.upper > 0 ? next_down(hi) : hi);
  if (!input.inner.is_empty())
    input.inner = meet(input.outer, floats_in(*input.format, input.inner.lo(), input.inner.hi()));
  if (input.outer.is_empty()) {
    throw Error(fmt::format("the range of {} holds no {} number: widen it, or take real inputs",
                            in_quotes(variable.name), input.format->name));
  }
}

std::vector<std::string> assumptions_of(const FloatCode& code, const RoundedFormula& formula, bool real_inputs) {
  std::string formats;
  for (const FloatFormat& format : float_formats) {
    const auto uses = [&](const FloatStep& step) { return step.format == &format; };
    if (std::ranges::any_of(code.steps, uses)) formats.append(formats.empty() ? "" : " or ").append(format.name);
  }
  if (formats.empty()) formats = code.result_format->name;
  std::vector<std::string> sentences{
      "each operation and literal is rounded once to the nearest " + formats + " number, with subnormals",
      real_inputs ? "inputs are reals that are rounded on entry" : "inputs are the floats in their ranges"};
  if (std::ranges::count(formula.values, Accuracy::library, &RoundedFormula::Value::accuracy) > 0) {
    sentences.push_back(code.function_ulps == 0.5
                            ? "library functions are correctly rounded"
                            : fmt::format("library functions are within {} ulp{}, and never of the wrong sign",
                                          code.function_ulps, code.function_ulps == 1 ? "" : "s"));
  }
  const auto sees_sign = [](const SourceSites::Site& site) {
    return site.operation == "copysign" || site.operation.find("tan2") != std::string::npos;
  };
  if (std::ranges::any_of(formula.sites.sites, sees_sign)) sentences.emplace_back("zero has no sign");
  return sentences;
}

const FloatFormat* chosen_format(const FloatModel& model) {
  if (!(model.function_ulps >= 0.5 && model.function_ulps <= most_function_ulps))
    throw Error("the ulps of library functions must be from 0.5 to 1e6");
  return model.precision ? &float_formats.at(static_cast<std::size_t>(*model.precision)) : nullptr;
}

template <class From>
std::shared_ptr<const FloatCode> code_of(const From& from, const FloatModel& model) {
  return guarded([&] { return std::make_shared<const FloatCode>(read_rounded(from, chosen_format(model)), model); });
}

}  // namespace

FloatCode::FloatCode(RoundedReading reading, const FloatModel& model)
    : steps(steps_of(reading.formula, model.function_ulps > 0.5)),
      constants(std::move(reading.formula.graph.constants)),
      inputs(reading.open_ends.size()),
      result_format(steps.back().format != nullptr ? steps.back().format : reading.formula.format),
      function_ulps(model.function_ulps),
      variables(std::move(reading.reading.problem.variables)),
      notes(std::move(reading.reading.notes)) {
  const RoundedFormula& formula = reading.formula;
  if (result_format == nullptr) result_format = &float_formats.back();
  for (const RoundedFormula::Value& value : formula.values) {
    if (value.accuracy != Accuracy::input) continue;
    inputs[formula.graph.nodes[value.operand].index] = {value.format, !model.real_inputs};
  }
  for (std::size_t i = 0; i < inputs.size(); ++i) set_range(inputs[i], variables[i], reading.open_ends[i]);

  std::vector<Function> functions;
  for (const Constraint& constraint : reading.reading.problem.constraints) {
    functions.push_back(constraint.function);
    relations.push_back(constraint.relation);
  }
  if (!functions.empty()) constraints = merge(functions, inputs.size());
  for (const Node& node : constraints.nodes) {
    if (node.op == Op::variable) inputs[node.index].is_used = true;
  }
  for (const FloatStep& step : steps) {
    if (step.kind == FloatStep::Kind::input) inputs[step.a].is_used = true;
    has_loose_steps = has_loose_steps || step.is_loose;
  }
  fix_constant_steps(*this);
  plan_ranges(*this);
  choose_forms(*this);
  assumptions = assumptions_of(*this, formula, model.real_inputs);
  sites = std::move(reading.formula.sites);
}

Box FloatCode::whole_box() const {
  Box box;
  box.reserve(inputs.size());
  for (const FloatInput& input : inputs) box.push_back(input.outer);
  return box;
}

Exception exception_of(Operation f, Interval a, Interval b) {
  switch (f.op) {
    case Op::div: return is_zero(a) && holds_zero(b) ? Exception::invalid : Exception::division_by_zero;
    case Op::recip:
    case Op::pown: return Exception::division_by_zero;
    case Op::pow:
    case Op::log:
    case Op::log2:
    case Op::log10: return a.lo() >= 0 ? Exception::division_by_zero : Exception::invalid;
    case Op::log1p: return a.lo() >= -1 ? Exception::division_by_zero : Exception::invalid;
    case Op::atanh: return a.magnitude() <= 1 ? Exception::division_by_zero : Exception::invalid;
    default: return Exception::invalid;
  }
}

}  // namespace detail

Precision precision_named(std::string_view name) {
  const detail::FloatFormat* format = detail::float_format_named(name);
  if (format == nullptr)
    throw Error("the precision must be binary16, bfloat16, binary32 or binary64, not " + detail::in_quotes(name));
  return static_cast<Precision>(format - detail::float_formats.data());
}

std::string_view to_string(Exception exception) {
  constexpr std::string_view names[] = {"overflow", "division-by-zero", "invalid", "no-exact-value"};
  return names[static_cast<int>(exception)];
}

FloatProgram::FloatProgram(const Input& input, const FloatModel& model) : code_(detail::code_of(input, model)) {}
FloatProgram::FloatProgram(const Input& input, const Problem& domain, const FloatModel& model) {
  detail::guarded([&] {
    detail::RoundedReading reading = detail::read_rounded(input, detail::chosen_format(model));
    Problem& own = reading.reading.problem;
    if (!std::ranges::equal(own.variables, domain.variables, {}, &Variable::name, &Variable::name))
      throw Error("the variables of the formula are not those of the ranges");
    for (std::size_t i = 0; i < own.variables.size(); ++i) {
      if (own.variables[i].bounds.outer() != domain.variables[i].bounds.outer()) reading.open_ends[i] = {};
    }
    own = {domain.variables, own.formulas, domain.constraints};
    detail::require_one_plain_formula(own);
    code_ = std::make_shared<const detail::FloatCode>(std::move(reading), model);
  });
}
FloatProgram::FloatProgram(const Problem& problem, const FloatModel& model) : code_(detail::code_of(problem, model)) {}
FloatProgram::FloatProgram(const Function& f, const Box& box, const FloatModel& model)
    : FloatProgram(Problem{variables_of(box), {f}}, model) {}

const std::vector<Variable>& FloatProgram::variables() const { return code_->variables; }
const std::vector<std::string>& FloatProgram::assumptions() const { return code_->assumptions; }
const std::vector<std::string>& FloatProgram::notes() const { return code_->notes; }
std::size_t FloatProgram::roundings() const {
  return std::ranges::count(code_->steps, detail::FloatStep::Kind::rounding, &detail::FloatStep::kind);
}

}  // namespace pincer
