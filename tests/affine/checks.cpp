#include "checks.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "affine/apply.hpp"

namespace pincer::test {

using detail::Op;

Affine evaluate(const Function& f, std::span<const Affine> variables, bool lends) {
  const detail::Graph& graph = detail::graph_of(f);
  std::vector<int> uses(graph.nodes.size());
  for (const detail::Node& node : graph.nodes) {
    for (const detail::NodeId input : node.inputs()) ++uses[input];
  }
  std::vector<Affine> values;
  for (const detail::Node& node : graph.nodes) {
    std::array<Affine, 3> operands;
    std::transform(node.inputs().begin(), node.inputs().end(), operands.begin(), [&](detail::NodeId input) {
      return --uses[input] == 0 && lends ? std::move(values[input]) : Affine(values[input]);
    });
    auto& [a, b, c] = operands;
    switch (node.op) {
      case Op::constant: values.emplace_back(graph.constants[node.index].value); break;
      case Op::variable: values.push_back(variables[node.index]); break;
      case Op::select: values.push_back(if_negative(std::move(a), std::move(b), std::move(c))); break;
      default: values.push_back(detail::apply(node.operation(), std::move(a), std::move(b)));
    }
  }
  return values[graph.outputs.front()];
}

bool holds_at(const Affine& x, const Box& box, std::span<const double> point, const Bracket& value, std::size_t first) {
  if (!value.may_be_in(x.outer())) return false;
  if (std::isinf(x.private_error())) return true;
  Bracket rest = value - Bracket(x.centre());
  Bracket error(x.private_error());
  for (const Term& term : x.terms()) {
    if (term.symbol == Symbol::error) {
      error = error + Bracket(std::abs(term.coefficient));
    } else {
      rest = rest - Bracket(term.coefficient) * symbol_at(box.at(term.index - first), point[term.index - first]);
    }
  }
  return rest.may_be_at_most(error.hi) && rest.may_be_at_least(-error.hi);
}

void check_against_oracle(const Function& f, const Affine& y, std::span<const Affine> variables, Random& random,
                          std::size_t first) {
  Box box;
  for (const Affine& variable : variables) box.push_back(variable.outer());
  const bool is_defined = detail::regularity_of(y) >= Regularity::defined;
  for (int sample = 0; sample < 4; ++sample) {
    const std::vector<double> point = random.inside(box);
    const Bracket value = bracket(f, point);
    INFO(y, " at ", point[0], " is ", value);
    if (value.is_defined || is_defined) REQUIRE(holds_at(y, box, point, value, first));
  }
  if (!is_defined) {
    REQUIRE(!y.inner());
    return;
  }
  const auto value_at = [&](const Box& corner) {
    std::vector<double> point;
    for (const Interval side : corner) point.push_back(side.lo());
    return bracket(f, point);
  };
  const Corners corners = y.witnesses(variables);
  const Bracket low = value_at(corners.min);
  const Bracket high = value_at(corners.max);
  INFO(y, " reaches ", low, " and ", high);
  REQUIRE(low.may_be_in(y.min()));
  REQUIRE(high.may_be_in(y.max()));
  REQUIRE(y.error_bound() >= std::max(y.min().width(), y.max().width()));
  if (const auto inner = y.inner())
    REQUIRE((y.is_continuous() && low.may_be_at_most(inner->lo()) && high.may_be_at_least(inner->hi())));
}

std::size_t count_terms(const Affine& x, Symbol symbol) {
  const std::vector<Term> terms = x.terms();
  return std::count_if(terms.begin(), terms.end(), [symbol](const Term& term) { return term.symbol == symbol; });
}

}  // namespace pincer::test
