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

/// node < 0 if it is strict, otherwise node <= 0.
struct Condition {
  NodeId node;
  bool is_strict;
};

/// One end of a range.
struct End {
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

class Terms {
 public:
  explicit Terms(std::size_t text_size);

  /// Where faults are shown from now on.
  void move_to(Offset at) { at_ = at; }
  /// Counts work against the limit on expansion.
  void spend(std::size_t operations);
  /// Fails now if that much work would.
  void require_room(double operations) const;

  NodeId number(double value) { return builder_.number(value); }
  /// An unsigned decimal or hexadecimal number.
  NodeId literal(std::string_view text);
  NodeId pi() { return builder_.literal("pi"); }
  NodeId apply(Op op, NodeId a, NodeId b = 0, NodeId c = 0);
  NodeId parameter(Parameter parameter);
  /// A new variable of the draft.
  NodeId variable(std::string name, Bounds bounds = {});

  const Node& node(NodeId id) const { return builder_.node(id); }
  /// Null unless the node is a parameter.
  const Parameter* parameter_at(NodeId id) const;
  /// The enclosure of a node that is a constant; a point if it is known to be an integer.
  std::optional<Interval> constant(NodeId id);
  /// `owner` names what the range belongs to, for messages.
  Bounds bounds(End lower, End upper, std::string_view owner);

  Condition compare(NodeId left, Symbol relation, NodeId right);
  Condition negation(Condition condition) { return {apply(Op::neg, condition.node), !condition.is_strict}; }
  /// In these two, `second` need not be defined where `first` decides.
  Condition both(Condition first, Condition second);
  Condition either(Condition first, Condition second);
  NodeId choose(Condition condition, NodeId then, NodeId otherwise);

  void require(Condition condition);
  void require(NodeId left, Symbol relation, NodeId right);

  Draft draft;
  Problem finish();

 private:
  Interval enclose_end(End end, bool is_upper, std::string_view owner);
  std::optional<int> sign_of(NodeId id);
  Function function(NodeId output);

  Builder builder_;
  std::unordered_map<NodeId, std::shared_ptr<const Parameter>> parameters_;
  std::size_t room_;
  Offset at_ = 0;
};

}  // namespace pincer::detail
