// A function of several outputs as a list of operations, each after its operands.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "functions/catalogue.hpp"
#include "pincer/function.hpp"

namespace pincer::detail {

using NodeId = std::uint32_t;

struct Node {
  Op op = Op::constant;
  /// An operation on constants that is proved defined becomes an Op::constant, which evaluators treat as a leaf. It
  /// keeps its operation here, and its operands, so that it can be computed again in higher precision.
  Op folded = Op::constant;
  /// The number of a variable, parameter or constant.
  std::uint32_t index = 0;
  int exponent = 0;
  std::array<NodeId, 3> operands{};

  Operation operation() const noexcept { return {op, exponent}; }
  /// The operation as it was written, before any folding.
  Op origin() const noexcept { return op == Op::constant ? folded : op; }
  /// The operands that an evaluator reads.
  std::span<const NodeId> inputs() const noexcept { return std::span(operands).first(operand_count(op)); }
};

/// One real number. Uses of the same node are the same number.
struct Constant {
  Interval value;
  /// "pi", or the number as Interval::parse reads it. Empty if it is folded, or known only by its value.
  std::string literal;
};

struct Graph {
  std::size_t arity = 0;
  /// Those that the outputs depend on. A variable or parameter has at most one node, and none if it is not used.
  std::vector<Node> nodes;
  std::vector<NodeId> outputs;
  std::vector<Constant> constants;
  /// Named parameters are the same if their names are; unnamed ones, if their addresses are.
  std::vector<std::shared_ptr<const Parameter>> parameters;
};

/// The nodes that `outputs` depend on, in order.
std::vector<NodeId> reachable(const Graph& graph, std::span<const NodeId> outputs);
/// The graph of what `outputs` depend on, in time proportional to its size.
Graph subgraph(const Graph& graph, std::size_t arity, std::span<const NodeId> outputs);

/// The library's way into Function and Expression.
struct FunctionAccess {
  /// With any number of outputs.
  static const Graph& graph(const Function& f) noexcept { return *f.graph_; }
  /// Throws Error if the graph has no output.
  static Function function(Graph graph);
  static Expression expression(std::shared_ptr<Builder> builder, NodeId node);
  /// The builder of the operands that has variables, or else the largest, or a new one.
  static std::shared_ptr<Builder> builder_for(std::span<const Expression> operands);
  /// Any operation of one to three operands.
  static Expression apply(Operation f, std::span<const Expression> operands);
  /// The node of x in `builder`, copied there if x is a constant from elsewhere. Throws Error if x is of another trace.
  static NodeId node_in(Builder& builder, const Expression& x);
};

/// The catalogue's derivatives, as expressions.
std::array<Expression, 2> derivatives(Operation f, const Expression& a, const Expression& b, const Expression& value);

/// Throws Error unless `count`, the size of a box or the like, is the arity.
void require_arity(std::size_t arity, std::size_t count);

/// Throws Error unless index < count. `what` is the kind of thing counted, such as "output".
void require_index(std::string_view what, std::size_t index, std::size_t count);

/// The graph of a function of one output. Throws Error if it has several.
const Graph& graph_of(const Function& f);

}  // namespace pincer::detail
