// What the three languages mean by their numbers, conditions and ranges, as nodes of one graph.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "expression/builder.hpp"
#include "formats/lexer.hpp"
#include "pincer/problem.hpp"

namespace pincer::detail {

/// In any letter case, and by the other names that are in use: ln, arcsin, fabs.
std::optional<Op> function_named(std::string_view name);
/// The same for the functions that take an order.
std::optional<Op> function_of_order_named(std::string_view name);

/// node < 0 if it is strict, otherwise node <= 0. It has no value where the node has none.
struct Proposition {
  NodeId node;
  bool is_strict;
};

/// One end of a range.
struct RangeEnd {
  std::optional<NodeId> node{};  ///< None if it is infinite.
  bool is_open = false;
};

/// A problem whose variables may not all be known yet.
struct Draft {
  struct Requirement {
    NodeId node;
    Relation relation;
  };
  std::vector<Variable> variables;
  std::vector<NodeId> formulas;
  std::vector<Requirement> constraints;
};

class Rounder;

class Terms {
 public:
  explicit Terms(std::size_t text_size);

  /// Where faults are shown from now on.
  void move_to(Offset at) { at_ = at; }
  /// Counts work against the limit on expansion.
  void spend(std::size_t operations);
  /// Fails now if that much work would.
  void require_room(double operations) const;
  /// What spend() has counted, and the most that it may.
  std::size_t steps() const { return steps_; }
  double limit() const { return static_cast<double>(limit_); }
  void refund(std::size_t operations) { steps_ -= operations; }

  NodeId number(double value) { return builder_.number(value); }
  /// An unsigned decimal or hexadecimal number, or # and the bits of a finite double.
  NodeId literal(std::string_view text);
  NodeId pi() { return builder_.literal("pi"); }
  NodeId apply(Operation f, NodeId a, NodeId b = 0, NodeId c = 0);
  NodeId apply(Op op, NodeId a, NodeId b = 0, NodeId c = 0) { return apply(Operation{op}, a, b, c); }
  /// For the generic formulas of cmath.hpp and complex.hpp. The expression must not outlive this object.
  Expression expression(NodeId id) { return FunctionAccess::expression({std::shared_ptr<Builder>(), &builder_}, id); }
  NodeId node_of(const Expression& x) { return FunctionAccess::node_in(builder_, x); }
  /// A function of these nodes.
  NodeId call(const Function& f, std::span<const NodeId> arguments);
  /// The derivative by a node that is a variable.
  NodeId derivative(NodeId id, NodeId variable);
  NodeId parameter(Parameter parameter);
  /// A new variable of the draft.
  NodeId variable(std::string name, Bounds bounds = {});

  NodeId variable_node(std::size_t index) { return builder_.variable(index); }
  const Node& node(NodeId id) const { return builder_.node(id); }
  /// Null unless the node is a parameter.
  const Parameter* parameter_at(NodeId id) const;
  /// The enclosure of a node that is a constant; a point if it is known to be an integer.
  std::optional<Interval> constant(NodeId id);
  /// The sign of a constant, if it can be told.
  std::optional<int> sign_of(NodeId id);
  /// `owner` names what the range belongs to, for messages.
  Bounds bounds(RangeEnd lower, RangeEnd upper, std::string_view owner);
  /// The range of the last call of bounds(), widened to doubles. Constraints on the variable make up for that.
  Bounds with_stated_ends(NodeId variable, const Bounds& range);

  /// The whole numbers between two ends, and a list of constants.
  Bounds whole_numbers(const Bounds& range, std::string_view owner) const;
  Bounds listed_values(std::span<const NodeId> values, std::string_view owner);

  // In conditions.cpp.
  Proposition truth(bool value) { return {number(value ? -1 : 1), true}; }
  /// Whether it is known to hold everywhere.
  bool is_true(Proposition condition) const;
  Proposition compare(NodeId left, Symbol relation, NodeId right);
  Proposition negation(Proposition condition) { return {apply(Op::neg, condition.node), !condition.is_strict}; }
  /// False where either is false, even if the other has no value.
  Proposition both(Proposition first, Proposition second) { return connect(first, second, false); }
  /// True where either is true, even if the other has no value.
  Proposition either(Proposition first, Proposition second) { return connect(first, second, true); }
  /// These two have no value where the condition has none.
  NodeId choose(Proposition condition, NodeId then, NodeId otherwise);
  Proposition choose(Proposition condition, Proposition then, Proposition otherwise);
  /// True where the node has a value, and false elsewhere.
  Proposition domain(NodeId id);
  /// A node that equals `value` where `other` has a value too, and has none elsewhere.
  NodeId where_defined(NodeId value, NodeId other);

  void require(Proposition condition);
  void require(NodeId left, Symbol relation, NodeId right);

  /// Null unless the formula is being read as floating point evaluates it (rounder.hpp).
  Rounder* rounder = nullptr;

  Draft draft;
  Problem finish();
  /// In place of finish(): one function with these outputs.
  Function finish(std::span<const NodeId> outputs);

 private:
  friend class Rounder;

  Interval enclose_end(RangeEnd end, bool is_upper, std::string_view owner);
  Function function(NodeId output);
  void spend_on_graph(std::size_t operations);
  Proposition short_circuit(Proposition first, Proposition second, bool decisive);
  Proposition connect(Proposition first, Proposition second, bool decisive);
  Proposition own_domain(const Node& node);
  Proposition domain_from_operands(const Node& node);

  Builder builder_;
  std::array<RangeEnd, 2> last_ends_{};
  std::unordered_map<NodeId, std::shared_ptr<const Parameter>> parameters_;
  std::unordered_map<NodeId, Proposition> domains_;
  std::size_t limit_, steps_ = 0;
  std::size_t graph_steps_ = 0;  // Spent on going through graphs, which is not alike in all rounds of a loop.
  Offset at_ = 0;
};

}  // namespace pincer::detail
