#include "checks.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "affine/apply.hpp"

namespace pincer::test {

using detail::Op;

namespace {

/// Absent if a value on the way was beyond even the oracle's exponents, as exp(1e300) is.
std::optional<Real> oracle(const Function& f, std::span<const double> point) {
  mpfr_clear_flags();
  const Real value = evaluate(f, point);
  return mpfr_overflow_p() != 0 || mpfr_underflow_p() != 0 ? std::nullopt : std::optional(value);
}

}  // namespace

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

bool holds_at(const Affine& x, const Box& box, std::span<const double> point, const Real& value, std::size_t first) {
  if (!holds(x.outer(), value)) return false;
  if (std::isinf(x.private_error())) return true;
  Real linear = x.centre();
  Real error = x.private_error();
  Real size = abs(linear);
  for (const Term& term : x.terms()) {
    if (term.symbol == Symbol::error) {
      error += std::abs(term.coefficient);
      continue;
    }
    const Interval side = box.at(term.index - first);
    const Real t = point[term.index - first];
    linear += term.coefficient * (((t - side.lo()) + (t - side.hi())) / (Real(side.hi()) - side.lo()));
    size += std::abs(term.coefficient);
  }
  // The last term is the oracle's own rounding.
  return abs(value - linear) <= error + size * 0x1p-300;
}

void check_against_oracle(const Function& f, const Affine& y, std::span<const Affine> variables, Random& random,
                          std::size_t first) {
  Box box;
  for (const Affine& variable : variables) box.push_back(variable.outer());
  const bool is_defined = detail::regularity_of(y) >= detail::Regularity::defined;
  for (int sample = 0; sample < 4; ++sample) {
    const std::vector<double> point = random.inside(box);
    const std::optional<Real> value = oracle(f, point);
    if (!value) continue;
    INFO(y, " at ", point[0], " is ", *value);
    REQUIRE((value->is_defined() ? holds_at(y, box, point, *value, first) : !is_defined));
  }
  if (!is_defined) {
    REQUIRE(!y.inner());
    return;
  }
  const auto value_at = [&](const Box& corner) {
    std::vector<double> point;
    for (const Interval side : corner) point.push_back(side.lo());
    return oracle(f, point);
  };
  const Corners corners = y.witnesses(variables);
  const std::optional<Real> low = value_at(corners.min);
  const std::optional<Real> high = value_at(corners.max);
  if (!low || !high) return;
  INFO(y, " reaches ", *low, " and ", *high);
  REQUIRE(holds(y.min(), *low));
  REQUIRE(holds(y.max(), *high));
  REQUIRE(y.error_bound() >= std::max(y.min().width(), y.max().width()));
  if (const auto inner = y.inner()) REQUIRE((y.is_continuous() && *low <= inner->lo() && inner->hi() <= *high));
}

std::size_t count_terms(const Affine& x, Symbol symbol) {
  const std::vector<Term> terms = x.terms();
  return std::count_if(terms.begin(), terms.end(), [symbol](const Term& term) { return term.symbol == symbol; });
}

}  // namespace pincer::test
