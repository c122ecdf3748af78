#include "model/rows.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "interval/access.hpp"
#include "model/linear_structure.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail {
namespace {

// A constant times factors, which are in ascending order.
struct Product {
  NodeId constant;
  std::vector<NodeId> factors;
};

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
    } else if (node.inputs().empty()) {
      product.factors = {originals[copies.size()]};
    } else if (node.op == Op::neg) {
      product = {builder.apply(Op::neg, products[a].constant), products[a].factors};
    } else if (node.op == Op::mul &&
               products[a].factors.size() + products[b].factors.size() <= tuning::product_factors_limit) {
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

}  // namespace

SparseRows::SparseRows(const Model& model) {
  Builder builder;
  std::vector<NodeId> outputs = insert_with_ordered_products(builder, model.graph);
  const auto is_coefficient = [&builder](NodeId id) {
    const std::optional<Interval> value = builder.constant_value(id);
    return value && !holds_zero(*value);
  };
  std::vector<NodeId> nodes;
  std::unordered_map<NodeId, std::size_t> numbers;
  for (const NodeId output : outputs) {
    Row& row = rows.emplace_back();
    for (const auto [term, weight_node] : linear_combination(builder, output, is_coefficient)) {
      const Interval weight = builder.constant_value(weight_node).value_or(Interval::entire());
      if (const std::optional<Interval> value = builder.constant_value(term)) {
        row.constant += weight * *value;
      } else if (weight.magnitude() != 0) {
        const auto [entry, is_new] = numbers.try_emplace(term, nodes.size());
        if (is_new) nodes.push_back(term);
        row.entries.push_back({entry->second, weight});
      }
    }
  }
  outputs.insert(outputs.end(), nodes.begin(), nodes.end());
  terms = builder.finish(model.arity(), nodes);
  whole = builder.finish(model.arity(), outputs);
}

}  // namespace pincer::detail
