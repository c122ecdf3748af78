#include "formats/terms.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <set>

#include "evaluate/precise.hpp"
#include "expression/rational.hpp"
#include "expression/transform.hpp"
#include "formats/encoding.hpp"
#include "formats/limits.hpp"
#include "interval/discrete.hpp"
#include "interval/margins.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {
namespace {

constexpr NamedFunction other_names[] = {
    {"ln", Op::log},         {"arcsin", Op::asin},   {"arccos", Op::acos},   {"arctan", Op::atan},
    {"arctan2", Op::atan2},  {"arcsinh", Op::asinh}, {"arccosh", Op::acosh}, {"arctanh", Op::atanh},
    {"arsinh", Op::asinh},   {"arcosh", Op::acosh},  {"artanh", Op::atanh},  {"sgn", Op::sign},
    {"fabs", Op::abs},       {"fmin", Op::min},      {"fmax", Op::max},      {"tgamma", Op::gamma},
    {"gammaln", Op::lgamma}, {"jv", Op::besselj},    {"yv", Op::bessely},    {"iv", Op::besseli},
    {"kv", Op::besselk},
};

// No character of a text takes more steps than this to read, unless something expands.
constexpr std::size_t steps_per_character = 4;
constexpr std::size_t precise_step_cost = 100;

void require_modest(std::string_view number, Offset at) {
  if (number.size() > limits::number_length) {
    fail(at, "this number is too long: the limit is {} digits", {std::to_string(limits::number_length)});
  }
  const bool is_hex = number.find_first_of("xX") != std::string_view::npos;
  const std::size_t mark = number.find_first_of(is_hex ? "pP" : "eE");
  if (mark == std::string_view::npos) return;
  const long exponent = std::strtol(std::string(number.substr(mark + 1)).c_str(), nullptr, 10);
  if (exponent > limits::number_exponent || exponent < -limits::number_exponent) {
    fail(at, "the exponent of {} is too large: the limit is {}",
         {in_quotes(number), std::to_string(limits::number_exponent)});
  }
}

std::optional<Op> any_function_named(std::string_view name) {
  const std::string lower = lower_case(name);
  for (const std::span<const NamedFunction> list : {named_functions(), std::span<const NamedFunction>(other_names)}) {
    const auto found = std::ranges::find(list, lower, &NamedFunction::name);
    if (found != list.end()) return found->op;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Op> function_named(std::string_view name) {
  const std::optional<Op> op = any_function_named(name);
  return op && !has_order(*op) ? op : std::nullopt;
}

std::optional<Op> function_of_order_named(std::string_view name) {
  const std::optional<Op> op = any_function_named(name);
  return op && has_order(*op) ? op : std::nullopt;
}

Terms::Terms(std::size_t text_size) : limit_(limits::expansion + steps_per_character * text_size) {}

void Terms::require_room(double operations) const {
  if (operations <= static_cast<double>(limit_ - steps_ - graph_steps_)) return;
  fail(at_, "this expands too far: the limit for loops, sums, matrices and functions is {} operations",
       {std::to_string(limits::expansion)});
}

void Terms::spend(std::size_t operations) {
  require_room(static_cast<double>(operations));
  steps_ += operations;
}

void Terms::spend_on_graph(std::size_t operations) {
  require_room(static_cast<double>(operations));
  graph_steps_ += operations;
}

NodeId Terms::literal(std::string_view text) {
  std::uint32_t integer = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), integer);
  if (error == std::errc{} && end == text.data() + text.size()) return number(integer);
  if (text.starts_with('#')) return number(double_of_bits(text));
  require_modest(text, at_);
  spend(text.size() / 16);
  const bool lacks_exponent =
      text.find_first_of("xX") != std::string_view::npos && text.find_first_of("pP") == std::string_view::npos;
  return builder_.literal(lacks_exponent ? std::string(text) + "p0" : text);
}

NodeId Terms::apply(Operation f, NodeId a, NodeId b, NodeId c) {
  // An inexact exponent may have to be computed again exactly.
  if (f.op == Op::pow && node(b).folded != Op::constant) spend_on_graph(builder_.reachable({&b, 1}).size());
  try {
    return builder_.apply(f, a, b, c);
  } catch (const Error& error) {
    throw Fault(at_, error.what());
  }
}

NodeId Terms::call(const Function& f, std::span<const NodeId> arguments) {
  const Graph& graph = graph_of(f);
  limit_ += 2 * graph.nodes.size();
  return builder_.insert(graph, arguments).front();
}

NodeId Terms::derivative(NodeId id, NodeId variable) {
  if (node(variable).op != Op::variable) fail(at_, "a derivative is taken by a variable, which must have a range");
  const Graph graph = pointwise_jacobian(builder_.finish(draft.variables.size(), {&id, 1}), node(variable).index, 1);
  spend_on_graph(4 * graph.nodes.size());
  return builder_.insert(graph).front();
}

NodeId Terms::parameter(Parameter parameter) {
  auto shared = std::make_shared<const Parameter>(std::move(parameter));
  const NodeId id = builder_.parameter(shared);
  parameters_.emplace(id, std::move(shared));
  return id;
}

const Parameter* Terms::parameter_at(NodeId id) const {
  const auto found = parameters_.find(id);
  return found == parameters_.end() ? nullptr : found->second.get();
}

NodeId Terms::variable(std::string name, Bounds bounds) {
  if (draft.variables.size() >= limits::variables) {
    fail(at_, "there are too many variables: the limit is {}", {std::to_string(limits::variables)});
  }
  draft.variables.push_back({std::move(name), std::move(bounds)});
  return builder_.variable(draft.variables.size() - 1);
}

std::optional<Interval> Terms::constant(NodeId id) {
  const std::optional<Interval> value = builder_.constant_value(id);
  if (!value || value->is_point() || std::ceil(value->lo()) > value->hi()) return value;
  const Graph graph = builder_.finish(0, {&id, 1});
  spend_on_graph(graph.nodes.size());
  const std::optional<RationalValue> exact = rational_value(graph);
  return exact && exact->is_integer && std::abs(exact->truncated) < 0x1p53 ? Interval(exact->truncated) : *value;
}

// An open end is enclosed together with a number just inside the range. Outer bounds then hold for the closed range,
// and whatever is proved reached is reached without the end.
Interval Terms::enclose_end(RangeEnd end, bool is_upper, std::string_view owner) {
  if (!end.node) return is_upper ? Bounds().upper() : Bounds().lower();
  const std::optional<Interval> value = constant(*end.node);
  if (!value) {
    fail(at_, "the {} end of {} must be a constant that has a value", {is_upper ? "upper" : "lower", owner});
  }
  if (!end.is_open) return *value;
  if (is_upper) return {std::nextafter(value->lo(), -infinity), value->hi()};
  return {value->lo(), std::nextafter(value->hi(), infinity)};
}

std::optional<int> Terms::sign_of(NodeId id) {
  const Interval rough = constant(id).value_or(Interval::entire());
  if (rough == Interval(0)) return 0;
  if (!rough.contains(0.0)) return rough.lo() > 0 ? 1 : -1;
  // Scaled, so that it does not underflow.
  const NodeId scaled = apply(Op::mul, id, literal("0x1p16000"));
  const Graph graph = builder_.finish(0, {&scaled, 1});
  spend_on_graph(precise_step_cost * graph.nodes.size());
  const Interval value = evaluate_precisely(graph, 0, {}).range;
  if (value.is_empty() || value.contains(0.0)) return std::nullopt;
  return value.lo() > 0 ? 1 : -1;
}

Bounds Terms::bounds(RangeEnd lower, RangeEnd upper, std::string_view owner) {
  const Interval low = enclose_end(lower, false, owner), high = enclose_end(upper, true, owner);
  last_ends_ = {lower, upper};
  const bool is_open = lower.is_open || upper.is_open;
  bool is_empty = low.lo() > high.hi() || (is_open && lower.node == upper.node && lower.node);
  if (!is_empty && lower.node && upper.node && lower.node != upper.node && low.hi() > high.lo()) {
    const std::optional<int> sign = sign_of(apply(Op::sub, *upper.node, *lower.node));
    if (!sign) fail(at_, "the ends of {} are too close to tell which is the lower", {owner});
    is_empty = *sign < (is_open ? 1 : 0);
  }
  if (is_empty) fail(at_, "{} is empty: its lower end is not below its upper end", {owner});
  const auto margin = [this](RangeEnd end, Interval enclosure, bool is_upper) {
    if (!end.node || enclosure.is_point() || !enclosure.is_bounded()) return 0.0;
    const NodeId excess = builder_.apply(Op::sub, *end.node, number(is_upper ? enclosure.hi() : enclosure.lo()));
    const Graph graph = builder_.finish(0, {&excess, 1});
    // One step in higher precision is cheap. An end with a long formula does without a margin.
    constexpr std::size_t most_nodes = 16;
    if (graph.nodes.size() > most_nodes) return 0.0;
    const Interval distance = abs(evaluate_precisely(graph, 0, {}).range);
    return (distance.lo() * Interval(1 + Margins::accuracy)).lo() >= distance.hi() ? distance.lo() : 0.0;
  };
  return Margins{margin(lower, low, false), margin(upper, high, true)}.given_to(Bounds::between(low, high));
}

Bounds Terms::with_stated_ends(NodeId variable, const Bounds& range) {
  const auto [lower, upper] = std::exchange(last_ends_, {});
  const auto state = [this](NodeId below, NodeId above, bool is_open) {
    draft.constraints.push_back({apply(Op::sub, below, above), is_open ? Relation::less : Relation::less_equal});
  };
  const bool is_kept = range.is_discrete() || range.inner().is_empty();
  if (lower.node && (lower.is_open || !(is_kept || range.lower().is_point())))
    state(*lower.node, variable, lower.is_open);
  if (upper.node && (upper.is_open || !(is_kept || range.upper().is_point())))
    state(variable, *upper.node, upper.is_open);
  return is_kept ? range : range.outer();
}

Bounds Terms::whole_numbers(const Bounds& range, std::string_view owner) const {
  const auto is_clear = [](Interval end) {
    return !end.is_bounded() || end.is_point() || std::ceil(end.lo()) > end.hi();
  };
  if (!is_clear(range.lower()) || !is_clear(range.upper()))
    fail(at_, "an end of {} is too close to a whole number, or too large, to tell whether that belongs to it", {owner});
  if (std::ceil(range.outer().lo()) > range.outer().hi()) fail(at_, "{} holds no whole number", {owner});
  return Bounds::whole(range.outer());
}

Bounds Terms::listed_values(std::span<const NodeId> values, std::string_view owner) {
  Members members;
  for (const NodeId id : std::set(values.begin(), values.end())) {
    const std::optional<Interval> value = constant(id);
    if (!value) fail(at_, "each value in {} must be a constant", {owner});
    const Graph graph = builder_.finish(0, {&id, 1});
    spend_on_graph(graph.nodes.size());
    const std::optional<RationalValue> exact = rational_value(graph);
    members.values.push_back(value->is_point() ? *value : evaluate_precisely(graph, 0, {}).range);
    members.fractions.push_back(exact ? exact->fraction : "");
  }
  try {
    return Members::listed(std::move(members));
  } catch (const Error& error) {
    throw Fault(at_, error.what());
  }
}

// Each function has its own copy of what several share, which is an expansion too.
Function Terms::function(NodeId output) {
  Graph graph = builder_.finish(draft.variables.size(), {&output, 1});
  spend_on_graph(graph.nodes.size());
  return FunctionAccess::function(std::move(graph));
}

Function Terms::finish(std::span<const NodeId> outputs) {
  return FunctionAccess::function(builder_.finish(draft.variables.size(), outputs));
}

Problem Terms::finish() {
  limit_ += builder_.size();  // The first copy of a node is paid for.
  Problem problem;
  problem.constraints.reserve(draft.constraints.size());
  for (const NodeId formula : draft.formulas) problem.formulas.push_back(function(formula));
  for (const auto [id, relation] : draft.constraints) problem.constraints.push_back({function(id), relation});
  problem.variables = std::move(draft.variables);
  return problem;
}

}  // namespace pincer::detail
