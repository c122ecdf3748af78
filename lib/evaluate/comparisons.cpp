// What cmath.hpp needs to know of each number type.
#include "affine/apply.hpp"
#include "evaluate/taylor_frame.hpp"
#include "expression/builder.hpp"
#include "interval/access.hpp"
#include "pincer/mean_value.hpp"
#include "rounding/environment.hpp"

namespace pincer::detail {
namespace {

std::optional<bool> certain_answer(Known difference, Ordering comparison) {
  if (!difference.is_defined) return std::nullopt;
  const double lo = difference.range.lo(), hi = difference.range.hi();
  if (comparison == Ordering::less) return hi < 0 ? true : lo >= 0 ? std::optional(false) : std::nullopt;
  if (comparison == Ordering::less_equal) return hi <= 0 ? true : lo > 0 ? std::optional(false) : std::nullopt;
  return lo > 0 || hi < 0 ? false : lo == hi ? std::optional(true) : std::nullopt;
}

constexpr std::string_view way_out =
    ": write if_negative(a - b, then, otherwise) for a branch on a < b, and min, max, abs or clamp without std::";

}  // namespace

Known known(Interval x) { return {x, !x.is_empty()}; }

Known known(const Affine& x) { return {x.outer(), regularity_of(x) >= Regularity::defined}; }

Known known(const MeanValue& x) {
  const Estimate estimate = x.estimate();
  return {estimate.outer, estimate.continuous};
}

Known known(const Taylor& x) {
  return {x.outer(), TaylorAccess::state(x).value.whole.regularity >= Regularity::defined};
}

Known known(const Expression& x) {
  return guarded([&] {
    const std::shared_ptr<Builder> builder = FunctionAccess::builder_for({&x, 1});
    const NodeId id = FunctionAccess::node_in(*builder, x);
    Graph graph = builder->finish(1, {&id, 1});
    for (Node& node : graph.nodes) {
      if (node.op == Op::variable) node.index = 0;
    }
    std::vector<Decorated> values;
    evaluate_natural(graph, Box{Interval::entire()}, values);
    const Decorated& value = values[graph.outputs[0]];
    return Known{value.range, value.regularity >= Regularity::defined, true};
  });
}

bool decide(Known difference, Ordering comparison) {
  const std::optional<bool> answer = guarded([&] { return certain_answer(difference, comparison); });
  if (answer) return *answer;
  if (!difference.is_defined)
    throw Error("this comparison is not decided, as a side may have no value" + std::string(way_out));
  throw Error("this comparison is not decided, as the two sides differ by " + to_string(difference.range, 3) +
              std::string(way_out));
}

bool decide(const Expression& x, const Expression& y, Ordering comparison) {
  const std::shared_ptr<Builder> builder = FunctionAccess::builder_for(std::array{x, y});
  const NodeId a = FunctionAccess::node_in(*builder, x), b = FunctionAccess::node_in(*builder, y);
  const NodeId id = builder->apply(Op::sub, a, b);
  Known difference = known(FunctionAccess::expression(builder, id));
  if (a == b) difference.range = 0;
  if (const std::optional<bool> answer = guarded([&] { return certain_answer(difference, comparison); }))
    return *answer;
  // Code guards a division by asking whether a square is positive. Where it is not, the trace claims nothing.
  if (comparison == Ordering::less && difference.is_defined && builder->constant_value(a) &&
      Interval(-infinity, 0).contains(difference.range)) {
    builder->assume_negative(id);
    return true;
  }
  throw Error("a traced value has no value to compare" + std::string(way_out));
}

bool is_of_class(Known x, NumberClass wanted) {
  if (x.range.is_empty()) return wanted == NumberClass::no_value;
  const bool is_infinite = !x.range.is_bounded() && x.range.mignitude() == largest;
  if (x.is_defined && (wanted == NumberClass::no_value || is_infinite || x.is_traced || x.range.is_bounded()))
    return wanted == (is_infinite ? NumberClass::infinite : NumberClass::finite);
  throw Error("it is not decided whether this number is finite and has a value: ask for its bounds instead");
}

Affine within(Affine x, Interval range) {
  return guarded([&] { return narrowed(std::move(x), range); });
}

Taylor within(Taylor x, Interval range) {
  return guarded([&] {
    std::shared_ptr<TaylorFrame> frame = TaylorAccess::state(x).frame;
    TaylorValue value = TaylorAccess::release(x);
    value.whole.range = meet(value.whole.range, range);
    TaylorAccess::or_empty(frame).arithmetic().tighten(value);
    return TaylorAccess::make(std::move(frame), std::move(value));
  });
}

Interval power_of_two(int n) { return pow(Interval(2), n); }

}  // namespace pincer::detail
