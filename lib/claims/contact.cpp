#include "claims/contact.hpp"

#include <algorithm>

#include "evaluate/natural.hpp"
#include "expression/transform.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "interval/directions.hpp"
#include "taylor/line_series.hpp"

namespace pincer::detail {
namespace {

constexpr int most_contact_order = 16;
constexpr int contact_bisections = 256;
constexpr double contact_reach = 8;  // In widths of the box.

// What the conditions that are multiples of an offset say of its sign.
Interval implied_sign(const Model& model, Builder& builder, NormalForms& forms, std::span<const NodeId> outputs,
                      NodeId offset) {
  Interval sign = Interval::entire();
  const LaurentRatio& form = forms.of(offset);
  for (std::size_t k = 0; k < model.conditions.size() && !form.is_zero(); ++k) {
    const LaurentRatio& other = forms.of(outputs[k + 1]);
    if (other.size() != form.size() || other.is_zero()) continue;
    const Fraction ratio = form.numerator.begin()->second / other.numerator.begin()->second;
    if (forms.is_zero(builder.apply(Op::sub, offset, builder.apply(Op::mul, ratio.node_in(builder), outputs[k + 1]))))
      sign = meet(sign, ratio.enclosure() * model.conditions[k].target);
  }
  return sign;
}

// Gives the degree 2 to the variables along whose axes the contact is of the least order. False if that is all of them.
bool weigh_variables(Builder& builder, NormalForms& forms, const Graph& function, const std::vector<NodeId>& feet,
                     std::vector<int>& degrees) {
  constexpr int most_order = most_contact_order / 2;
  const SeriesProgram program(function, degrees, most_order);
  std::vector<int> orders(degrees.size(), INT_MAX);
  for (std::size_t j = 0; j < degrees.size(); ++j) {
    if (degrees[j] == 0) continue;
    std::vector<NodeId> axis(degrees.size(), builder.number(0));
    axis[j] = builder.number(1);
    SymbolicSeries series(builder, program, feet, std::move(axis));
    for (orders[j] = 1; orders[j] < most_order && forms.is_zero(series.coefficient(0, orders[j]));) ++orders[j];
  }
  const int least = std::ranges::min(orders);
  for (std::size_t j = 0; j < degrees.size(); ++j) degrees[j] *= orders[j] == least ? 2 : 1;
  return std::ranges::count(degrees, 1) > 0;
}

Graph hessian_of(const Graph& function, std::span<const std::size_t> variables) {
  const auto builder = std::make_shared<Builder>();
  const auto gradient = [&](NodeId id) {
    std::vector<NodeId> all(function.arity, builder->number(0));
    for (const Partial& partial : differentiate(builder, id)) all[partial.variable] = partial.node;
    return all;
  };
  const std::vector<NodeId> first = gradient(builder->insert(function).front());
  std::vector<NodeId> entries;
  entries.reserve(variables.size() * variables.size());
  for (const std::size_t i : variables) {
    const std::vector<NodeId> second = gradient(first[i]);
    for (const std::size_t j : variables) entries.push_back(second[j]);
  }
  return builder->finish(function.arity, entries);
}

// The ranges of the outputs, if all are so regular.
std::optional<Box> outputs_on(const Graph& graph, const Box& box, Regularity needed) {
  std::vector<Decorated> values;
  evaluate_natural(graph, box, values);
  Box ranges;
  ranges.reserve(graph.outputs.size());
  for (const NodeId id : graph.outputs) {
    if (values[id].regularity < needed) return std::nullopt;
    ranges.push_back(values[id].range);
  }
  return ranges;
}

}  // namespace

Contact::Contact(Graph function, std::vector<int> degrees)
    : function_(std::move(function)), degrees_(std::move(degrees)), program_(function_, degrees_, most_contact_order) {}

std::optional<Contact> Contact::of(const Model& model, const Foot& foot, std::vector<PenaltyTerm> terms,
                                   const std::vector<bool>& is_held, bool is_weighted) {
  const std::size_t n = model.arity();
  Builder builder;
  NormalForms forms(builder, model.outer_box());
  const std::vector<NodeId> outputs = builder.insert(model.graph);
  const std::vector<NodeId> feet = foot(builder, forms, outputs);
  NodeId function = outputs[0];
  for (const auto& [condition, multiplier, penalty] : terms) {
    const NodeId g = outputs[condition + 1];
    const NodeId factor =
        builder.apply(Op::add, multiplier.node_in(builder), builder.apply(Op::mul, builder.number(penalty), g));
    function = builder.apply(Op::add, function, builder.apply(Op::mul, factor, g));
  }
  std::unordered_map<NodeId, NodeId> replacements;
  std::vector<int> degrees(n);
  std::vector<NodeId> direction(n, builder.number(0));
  for (std::size_t j = 0; j < n; ++j) {
    if (feet[j] == builder.variable(j)) continue;
    replacements.emplace(builder.variable(j), feet[j]);
    if (j < is_held.size() && is_held[j]) continue;
    degrees[j] = 1;
    direction[j] = builder.variable(n + j);
  }
  Graph graph = builder.finish(n, {&function, 1});
  if (replacements.empty() || has_branches(graph) ||
      !forms.is_zero(substitute(builder, {&function, 1}, replacements)[0]))
    return std::nullopt;

  if (is_weighted && !weigh_variables(builder, forms, graph, feet, degrees)) return std::nullopt;
  Contact contact(std::move(graph), degrees);
  contact.feet_ = builder.finish(n, feet);
  contact.terms_ = std::move(terms);
  contact.signs_.resize(n);
  for (std::size_t j = 0; j < n; ++j) {
    if (feet[j] == builder.variable(j)) continue;
    (degrees[j] == 0 ? contact.held_ : contact.moved_).push_back(j);
    contact.signs_[j] =
        implied_sign(model, builder, forms, outputs, builder.apply(Op::sub, builder.variable(j), feet[j]));
  }
  const std::vector<NodeId> at_feet = substitute(builder, outputs, replacements);
  for (std::size_t k = 0; k < model.conditions.size(); ++k) {
    const std::optional<Fraction> value = forms.of(at_feet[k + 1]).constant();
    if (value && model.conditions[k].fails_for_all(value->enclosure())) contact.are_feet_infeasible_ = true;
  }
  SymbolicSeries series(builder, contact.program_, feet, direction, degrees);
  contact.order_ = 1;
  while (contact.order_ < most_contact_order && forms.is_zero(series.coefficient(0, contact.order_))) ++contact.order_;
  if (!is_weighted && contact.order_ == 2 && contact.moved_.size() > 1)
    contact.hessian_ = hessian_of(contact.function_, contact.moved_);
  return contact;
}

// Every symmetric matrix in an interval matrix is positive definite if the pivots of its elimination are positive.
bool Contact::is_convex_on(const Box& hull) const {
  std::optional<Box> entries = outputs_on(hessian_, hull, Regularity::defined);
  if (!entries || entries->empty()) return false;
  const std::size_t n = moved_.size();
  const auto at = [&](std::size_t i, std::size_t j) -> Interval& { return (*entries)[i * n + j]; };
  for (std::size_t k = 0; k < n; ++k) {
    spend(n * n);
    if (!(at(k, k).lo() > 0)) return false;
    for (std::size_t i = k + 1; i < n; ++i) {
      for (std::size_t j = i; j < n; ++j) at(i, j) -= (i == j ? sqr(at(k, i)) : at(k, i) * at(k, j)) / at(k, k);
    }
  }
  return true;
}

// g·(multiplier + penalty·g) <= 0 where g <= 0 and the second factor is not negative.
bool Contact::keeps_terms_down(const Model& model, const Box& box) const {
  if (terms_.empty()) return true;
  const std::optional<Box> values = outputs_on(model.graph, box, Regularity::defined);
  return values && std::ranges::all_of(terms_, [&](const PenaltyTerm& term) {
           const Condition& condition = model.conditions[term.condition];
           return condition.is_exact_equality() ||
                  (!condition.is_equality() &&
                   (term.multiplier.enclosure() + term.penalty * (*values)[term.condition + 1]).lo() >= 0);
         });
}

bool Contact::proves(const Model& model, const Box& box, bool is_strict) const {
  const std::optional<Box> feet = outputs_on(feet_, box, Regularity::defined);
  const auto is_at_foot = [&](std::size_t j) { return is_zero(box[j] - (*feet)[j]); };
  if (!feet || !std::ranges::all_of(held_, is_at_foot)) return false;
  Box offsets(box.size()), hull = box;
  hull_with(hull, *feet);
  double distance = 0, width = 0;
  for (const std::size_t j : moved_) {
    offsets[j] = meet(box[j] - (*feet)[j], signs_[j]);
    if (offsets[j].is_empty()) return true;
    distance = std::max(distance, offsets[j].mignitude());
    width = std::max(width, offsets[j].width());
  }
  if (distance > contact_reach * width || !outputs_on(function_, hull, Regularity::smooth) ||
      !keeps_terms_down(model, box))
    return false;
  // The objective may be zero at a foot, which must then not be feasible.
  if (is_strict && distance == 0 && !are_feet_infeasible_) return false;
  return is_convex_on(hull) || rises_along(hull, std::move(offsets), is_strict);
}

// A variable of degree 2 has the offset e·|e|, for e = size·direction.
bool Contact::rises_along(const Box& hull, Box offsets, bool is_strict) const {
  for (const std::size_t j : moved_) {
    const Interval x = offsets[j];
    if (degrees_[j] == 2) offsets[j] = join(sqrt(x), -sqrt(-x));
  }
  const auto rises = [&](const Box& direction, Interval size) {
    IntervalSums sums;
    GraphSeries table(program_, sums, order_);
    for (int k = 0; k <= order_; ++k) {
      table.compute(k, [&](std::size_t j) {
        if (k == 0 || degrees_[j] == 1) return k == 0 ? hull[j] : direction[j];
        return direction[j] * abs(direction[j]) * (k == 1 ? 2 * unchecked(0, size.hi()) : 1);
      });
    }
    const Interval leading = table.output(0, order_);
    return !leading.is_empty() && (is_strict ? leading.lo() > 0 : leading.lo() >= 0);
  };
  return holds_in_all_directions(offsets, rises, contact_bisections);
}

}  // namespace pincer::detail
