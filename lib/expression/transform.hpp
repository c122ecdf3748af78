// Graphs made from graphs.
#pragma once

#include <span>
#include <vector>

#include "expression/builder.hpp"
#include "expression/graph.hpp"

namespace pincer::detail {

/// One graph with an output for each function. Throws Error unless each has `arity` variables and one output.
Graph merge(std::span<const Function> functions, std::size_t arity);

/// The same outputs with parameter k as variable arity + k.
Graph parameters_as_variables(const Graph& graph);

struct Partial {
  std::uint32_t variable;
  NodeId node;
};

/// The partial derivatives of a node by the variables that it depends on, in their order, by reverse accumulation.
///
/// On a box where the node is at least Regularity::lipschitz, an enclosure of them holds its generalised gradient, and
/// so serves the mean-value theorem and tests for stationary points; on one where it is Regularity::smooth they are
/// its derivatives. Elsewhere they prove nothing.
std::vector<Partial> differentiate(const std::shared_ptr<Builder>& builder, NodeId node);

/// The m outputs of `graph`, followed by their Jacobian row after row: output m + i·arity + j is d(output i)/d(x_j).
Graph with_jacobian(const Graph& graph);

/// The derivatives of each output by `count` variables from `first` on, as Function::jacobian() defines them: unlike
/// those above they have one value at a kink, and none where the output has none.
Graph pointwise_jacobian(const Graph& graph, std::size_t first, std::size_t count);

}  // namespace pincer::detail
