// Carries a user's Taylor forms along a flow.
#include "evaluate/taylor_frame.hpp"
#include "flow/moving_set.hpp"
#include "flow/validation.hpp"
#include "rounding/environment.hpp"
#include "search/budget.hpp"

namespace pincer {
namespace detail::ode {
namespace {

FlowForms advance_forms(const Function& field, const std::vector<Taylor>& variables, double from, double until,
                        const SearchOptions& options) {
  std::shared_ptr<TaylorFrame> frame;
  for (const Taylor& variable : variables) TaylorAccess::share_frame(frame, variable);
  TaylorArithmetic& arithmetic = TaylorAccess::or_empty(frame).arithmetic();
  std::vector<TaylorValue> sides;
  Box box;
  Regularity regularity = Regularity::lipschitz;
  for (Taylor variable : variables) {
    sides.push_back(TaylorAccess::release(variable));
    box.push_back(arithmetic.range(sides.back()));
    regularity = std::min(regularity, std::exchange(sides.back().whole.regularity, Regularity::smooth));
  }
  if (regularity < Regularity::defined) throw Error("a form that is to be advanced may lack a value");
  const FlowProblem problem{.field = field, .variables = variables_of(box), .from = from};
  require_valid(problem, until, {});

  const Budget budget(options);
  FlowForms result{from, FlowStop::limit, variables};
  within_budget([&] {
    const Dynamics dynamics(problem);
    for (const Parameter& parameter : dynamics.parameters) {
      box.push_back(parameter.bounds.outer());
      sides.push_back(TaylorArithmetic::constant(box.back()));
      name_error(sides.back().form);
    }
    const std::unique_ptr<MovingSet> set = form_set(dynamics, sides, arithmetic);
    StepFinder finder(dynamics, box, false, form_accuracy(options.rel), until - from);
    within_budget([&] {
      FlowStop stop = FlowStop::none;
      while (stop == FlowStop::none && result.reached < until) {
        stop = finder.find(set->box(), result.reached, until);
        if (stop == FlowStop::none && !set->advance(finder.step())) stop = FlowStop::growth;
        if (stop == FlowStop::none) result.reached = finder.step().to;
      }
      result.stop = stop;
    });
    const LimitsScope no_limits(nullptr);
    for (std::size_t i = 0; i < dynamics.states; ++i)
      result.variables[i] = TaylorAccess::make(frame, {{set->box()[i], regularity}, set->now(i)});
  });
  return result;
}

}  // namespace
}  // namespace detail::ode

FlowForms advance(const Function& field, const std::vector<Taylor>& variables, double from, double until,
                  const SearchOptions& options) {
  return detail::guarded([&] { return detail::ode::advance_forms(field, variables, from, until, options); });
}

}  // namespace pincer
