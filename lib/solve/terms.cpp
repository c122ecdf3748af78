#include "solve/terms.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>

#include "expression/builder.hpp"
#include "interval/access.hpp"
#include "limits/budget.hpp"

namespace pincer::detail::solving {
namespace {

// A constant times factors, which are in ascending order.
struct Product {
  NodeId constant;
  std::vector<NodeId> factors;
};

constexpr std::size_t most_factors = 16;

NodeId multiply_out(Builder& builder, const Product& product) {
  NodeId result = builder.number(1);
  for (auto factor = product.factors.begin(); factor != product.factors.end();) {
    const auto next = std::upper_bound(factor, product.factors.end(), *factor);
    const auto count = static_cast<int>(next - factor);
    const NodeId power =
        count == 1 ? *factor : builder.apply(count == 2 ? Operation{Op::sqr} : Operation{Op::pown, count}, *factor);
    result = builder.apply(Op::mul, result, power);
    factor = next;
  }
  return builder.apply(Op::mul, product.constant, result);
}

// Copies the graph with every product in the one order, and returns the outputs.
std::vector<NodeId> insert_with_ordered_products(Builder& builder, const Graph& graph) {
  for (std::size_t j = 0; j < graph.arity; ++j) builder.variable(j);
  // A plain copy supplies the constants, with all that is known of them.
  Graph every_node = graph;
  every_node.outputs.resize(graph.nodes.size());
  std::iota(every_node.outputs.begin(), every_node.outputs.end(), 0);
  const std::vector<NodeId> originals = builder.insert(every_node);
  const NodeId one = builder.number(1);
  std::vector<NodeId> copies;
  std::vector<Product> products;
  for (const Node& node : graph.nodes) {
    const auto [a, b, c] = node.operands;
    Product product{one, {}};
    if (node.op == Op::constant) {
      product.constant = originals[copies.size()];
    } else if (node.op == Op::variable) {
      product.factors = {builder.variable(node.index)};
    } else if (node.op == Op::neg) {
      product = {builder.apply(Op::neg, products[a].constant), products[a].factors};
    } else if (node.op == Op::mul && products[a].factors.size() + products[b].factors.size() <= most_factors) {
      product.constant = builder.apply(Op::mul, products[a].constant, products[b].constant);
      std::merge(products[a].factors.begin(), products[a].factors.end(), products[b].factors.begin(),
                 products[b].factors.end(), std::back_inserter(product.factors));
    } else {
      product.factors = {builder.apply(node.operation(), copies[a], copies[b], copies[c])};
    }
    copies.push_back(multiply_out(builder, product));
    products.push_back(std::move(product));
  }
  std::vector<NodeId> outputs;
  for (const NodeId output : graph.outputs) outputs.push_back(copies[output]);
  return outputs;
}

// Passes weights down from an output through the linear operations, and calls visit(node, weight) where they end.
void distribute(const Builder& builder, NodeId output, const std::function<void(NodeId, Interval)>& visit) {
  std::map<NodeId, Interval, std::greater<>> weights{{output, 1}};
  while (!weights.empty()) {
    spend(8);
    const auto [id, weight] = *weights.begin();
    weights.erase(weights.begin());
    const Op op = builder.node(id).op;
    const auto [a, b, c] = builder.node(id).operands;
    const std::optional<Interval> first = op == Op::mul ? builder.constant_value(a) : std::nullopt;
    const std::optional<Interval> second = op == Op::div ? builder.constant_value(b) : std::nullopt;
    if (op == Op::add || op == Op::sub) {
      weights[a] += weight;
      weights[b] += op == Op::add ? weight : -weight;
    } else if (first) {
      weights[b] += weight * *first;
    } else if (second && !holds_zero(*second)) {
      weights[a] += weight / *second;
    } else {
      visit(id, weight);
    }
  }
}

}  // namespace

Terms collect_terms(const Graph& graph) {
  Builder builder;
  std::vector<NodeId> outputs = insert_with_ordered_products(builder, graph);
  std::vector<NodeId> terms;
  std::map<NodeId, std::size_t> numbers;
  Terms result;
  for (const NodeId output : outputs) {
    Terms::Row& row = result.rows.emplace_back();
    distribute(builder, output, [&](NodeId id, Interval weight) {
      if (const std::optional<Interval> value = builder.constant_value(id)) {
        row.constant += weight * *value;
      } else if (weight.magnitude() != 0) {
        const auto [entry, is_new] = numbers.try_emplace(id, terms.size());
        if (is_new) terms.push_back(id);
        row.entries.push_back({entry->second, weight});
      }
    });
  }
  outputs.insert(outputs.end(), terms.begin(), terms.end());
  result.terms = builder.finish(graph.arity, terms);
  result.whole = builder.finish(graph.arity, outputs);
  return result;
}

}  // namespace pincer::detail::solving
