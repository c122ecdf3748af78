// Proofs that an expression is identically zero (Lemma Identity). Each node is written as a ratio of polynomials with
// exact coefficients. Their atoms are the variables, the parameters, and what else cannot be written so, such as
// exp(x - y). A zero that this does not show may still be one.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "expression/builder.hpp"
#include "expression/laurent.hpp"

namespace pincer::detail {

class NormalForms {
 public:
  /// The builder must outlive it, and may grow. What is proved holds within `box`, if that is given.
  explicit NormalForms(Builder& builder, Box box = {}) : builder_(builder), box_(std::move(box)) {}

  /// Equals the node wherever that has a value. The reference lasts as long as this object.
  const LaurentRatio& of(NodeId id);
  bool is_zero(NodeId id) { return of(id).is_zero(); }
  /// Whether its bounded effort is used up, so that little more will be proved.
  bool is_exhausted() const { return arithmetic_.is_exhausted(); }

  /// The node that an atom stands for.
  NodeId node_of(std::uint32_t atom) const { return atoms_[atom]; }
  NodeId node_of(const LaurentRatio& x);
  /// A guess of the value of a variable at which the node is zero, if its numerator is linear in that variable.
  std::optional<NodeId> solve(NodeId id, std::size_t variable);

 private:
  LaurentRatio compute(NodeId id);
  std::optional<LaurentRatio> of_function(Operation f, const LaurentRatio& a, const LaurentRatio& b);
  std::optional<LaurentRatio> square_of_call(NodeId id);
  std::optional<LaurentRatio> root_of_term(const LaurentRatio& x, int degree) const;
  std::optional<LaurentRatio> of_angle(Op op, const LaurentRatio& angle);
  LaurentRatio new_atom(NodeId id);
  NodeId node_of(const Laurent& x);

  Builder& builder_;
  Box box_;
  RatioArithmetic arithmetic_;
  std::unordered_map<NodeId, LaurentRatio> forms_;
  std::vector<NodeId> atoms_;
  std::map<std::tuple<Op, int, std::vector<LaurentRatio>>, LaurentRatio> calls_;
};

/// The operation that rebuilds a node: a real power stays one, whatever its exponent has become.
inline Operation exact_operation(const Node& node) {
  return node.op == Op::pow ? Builder::real_power : node.operation();
}

/// The roots with some nodes replaced by others.
std::vector<NodeId> substitute(Builder& builder, std::span<const NodeId> roots,
                               std::unordered_map<NodeId, NodeId> replacements);

/// The nodes of a builder that stand for each node of a graph.
std::vector<NodeId> insert_nodes(Builder& builder, Graph graph, std::span<const NodeId> variables = {});

/// The outputs, in order, but those that are proved to be linear combinations of earlier ones where all have values.
std::vector<std::size_t> independent_outputs(const Graph& graph);

}  // namespace pincer::detail
