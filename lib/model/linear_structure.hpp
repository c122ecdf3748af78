// The sums and constant multiples within a graph.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "expression/builder.hpp"

namespace pincer::detail {

struct WeightedTerm {
  NodeId term, weight;
};

/// Writes a node as Σ weight·term with the same value and the same domain. It expands sums, negations, and products
/// and quotients by coefficients; the terms are the coefficients and other nodes at which that ends, each once.
/// `is_coefficient` is asked only about nodes that the builder had before the call.
std::vector<WeightedTerm> linear_combination(Builder& builder, NodeId root,
                                             const std::function<bool(NodeId)>& is_coefficient);

/// For each node of the builder, whether it depends on a variable of a number from `first` up to `end`.
std::vector<bool> dependence(const Builder& builder, std::size_t first, std::size_t end);

/// rest + Σ coefficient·variable.
struct LinearTerms {
  std::map<std::uint32_t, NodeId> coefficients;
  NodeId rest;
};

/// Nothing unless the formula is linear in the unknowns, which dependence() has marked.
std::optional<LinearTerms> linear_terms(Builder& builder, NodeId formula, const std::vector<bool>& unknown);

/// For each node, whether it is an affine function of the variables, for each value of the parameters.
std::vector<bool> affine_nodes(const Graph& graph);

}  // namespace pincer::detail
