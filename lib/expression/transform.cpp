#include "expression/transform.hpp"

#include <algorithm>
#include <functional>
#include <map>

#include "rounding/environment.hpp"

namespace pincer::detail {
namespace {

// Reverse accumulation. What lies in a branch of Op::select need not be defined where the branch is not taken, so each
// node has a guard, which is negative exactly where the node is needed, and contributes only there.
class Sweep {
 public:
  explicit Sweep(const std::shared_ptr<Builder>& builder)
      : builder_(builder), zero_(builder->number(0)), always_(builder->number(-1)), never_(builder->number(1)) {}

  std::vector<Partial> run(NodeId output) {
    std::vector<Partial> partials;
    add(output, {builder_->number(1), always_});
    while (!pending_.empty()) {
      const auto [id, adjoint] = *pending_.begin();
      pending_.erase(pending_.begin());
      const Node node = builder_->node(id);
      if (node.op == Op::variable) {
        partials.push_back({node.index, adjoint.value});
      } else if (node.op == Op::select) {
        pass_to_branches(node, adjoint);
      } else {
        pass_to_operands(id, node, adjoint);
      }
    }
    std::sort(partials.begin(), partials.end(), [](Partial x, Partial y) { return x.variable < y.variable; });
    return partials;
  }

 private:
  struct Adjoint {
    NodeId value, guard;
  };

  NodeId select(NodeId condition, NodeId then, NodeId otherwise) {
    return builder_->apply(Op::select, condition, then, otherwise);
  }

  bool is_constant(NodeId id) const {
    return builder_->node(id).op == Op::constant || builder_->node(id).op == Op::parameter;
  }

  void add(NodeId id, Adjoint share) {
    if (is_constant(id)) return;
    share.value = select(share.guard, share.value, zero_);
    const auto [entry, is_new] = pending_.try_emplace(id, share);
    if (is_new) return;
    Adjoint& sum = entry->second;
    sum.value = builder_->apply(Op::add, sum.value, share.value);
    if (sum.guard != share.guard)
      sum.guard = share.guard == always_ ? always_ : select(sum.guard, always_, share.guard);
  }

  void pass_to_branches(const Node& node, Adjoint adjoint) {
    const auto [condition, then, otherwise] = node.operands;
    add(then, {adjoint.value, select(adjoint.guard, select(condition, always_, never_), never_)});
    add(otherwise, {adjoint.value, select(adjoint.guard, select(condition, never_, always_), never_)});
  }

  void pass_to_operands(NodeId id, const Node& node, Adjoint adjoint) {
    const auto traced = [this](NodeId operand) { return FunctionAccess::expression(builder_, operand); };
    const std::span<const NodeId> inputs = node.inputs();
    const auto partials = derivatives(node.operation(), traced(inputs.front()), traced(inputs.back()), traced(id));
    for (std::size_t k = 0; k < inputs.size(); ++k) {
      if (is_constant(inputs[k])) continue;
      const NodeId partial = FunctionAccess::node_in(*builder_, partials[k]);
      if (partial != zero_) add(inputs[k], {builder_->apply(Op::mul, adjoint.value, partial), adjoint.guard});
    }
  }

  const std::shared_ptr<Builder>& builder_;
  NodeId zero_, always_, never_;
  std::map<NodeId, Adjoint, std::greater<>> pending_;
};

// Whether a node is computed by operations that have a value for all operands.
std::vector<bool> are_total(const Builder& builder) {
  std::vector<bool> is_total(builder.size());
  for (NodeId id = 0; id < builder.size(); ++id) {
    const Node& node = builder.node(id);
    const auto range = [&](NodeId operand) { return builder.constant_value(operand).value_or(Interval::entire()); };
    const std::span<const NodeId> inputs = node.inputs();
    is_total[id] = std::ranges::all_of(inputs, [&](NodeId input) -> bool { return is_total[input]; }) &&
                   (inputs.empty() || node.op == Op::select ||
                    regularity(node.operation(), range(inputs.front()), range(inputs.back())) >= Regularity::defined);
  }
  return is_total;
}

// A generalised derivative is all of [-1, 1] at a kink: through Op::kink, or for hypot as a constant. This takes 0.
Graph with_one_slope_at_kinks(Graph graph) {
  for (Node& node : graph.nodes) {
    if (node.op == Op::kink) node.op = Op::sign;
    if (node.folded == Op::kink) node.folded = Op::sign;
  }
  for (Constant& constant : graph.constants) {
    if (constant.value == Interval(-1, 1)) constant.value = 0;
  }
  Builder builder;
  return builder.finish(graph.arity, builder.insert(graph));
}

}  // namespace

Graph merge(std::span<const Function> functions, std::size_t arity) {
  Builder builder;
  std::vector<NodeId> outputs;
  for (const Function& function : functions) {
    require_arity(function.arity(), arity);
    outputs.push_back(builder.insert(graph_of(function)).front());
  }
  return builder.finish(arity, outputs);
}

Graph parameters_as_variables(const Graph& graph) {
  Graph result = graph;
  for (Node& node : result.nodes) {
    if (node.op == Op::parameter)
      node = {.op = Op::variable, .index = static_cast<std::uint32_t>(graph.arity + node.index)};
  }
  result.arity += graph.parameters.size();
  result.parameters.clear();
  return result;
}

std::vector<Partial> differentiate(const std::shared_ptr<Builder>& builder, NodeId node) {
  return Sweep(builder).run(node);
}

Graph with_jacobian(const Graph& graph) {
  const auto builder = std::make_shared<Builder>();
  // Parameters go first, so that they keep their numbers.
  for (const auto& parameter : graph.parameters) builder->parameter(parameter);
  std::vector<NodeId> outputs = builder->insert(graph);
  const std::size_t count = outputs.size();
  outputs.resize(count * (1 + graph.arity), builder->number(0));
  for (std::size_t i = 0; i < count; ++i) {
    for (const Partial& partial : differentiate(builder, outputs[i])) {
      outputs[count + i * graph.arity + partial.variable] = partial.node;
    }
  }
  return builder->finish(graph.arity, outputs);
}

Graph pointwise_jacobian(const Graph& graph, std::size_t first, std::size_t count) {
  constexpr std::size_t max_entries = 100'000'000;
  if (graph.outputs.size() * count > max_entries)
    throw Error("the Jacobian is too large: the limit is 100 million entries");
  const auto builder = std::make_shared<Builder>();
  const std::vector<NodeId> outputs = builder->insert(graph);
  const std::vector<bool> is_total = guarded([&] { return are_total(*builder); });
  const NodeId zero = builder->number(0);
  std::vector<NodeId> entries;
  for (const NodeId output : outputs) {
    // Adding 0·f gives the derivative the domain of f: 1/x alone would have a value where log(x) has none.
    const NodeId domain = is_total[output] ? zero : builder->apply(Op::mul, zero, output);
    const std::size_t row = entries.size();
    entries.resize(row + count, domain);
    for (const auto [variable, node] : differentiate(builder, output)) {
      if (variable >= first && variable < first + count)
        entries[row + variable - first] = builder->apply(Op::add, node, domain);
    }
  }
  return with_one_slope_at_kinks(builder->finish(graph.arity, entries));
}

}  // namespace pincer::detail
