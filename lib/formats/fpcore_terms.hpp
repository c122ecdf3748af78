// The expressions of FPCore as terms.
#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <variant>
#include <vector>

#include "formats/rounder.hpp"
#include "formats/sexpression.hpp"
#include "formats/terms.hpp"

namespace pincer::detail {

/// The relation that an FPCore operator stands for, if it does.
std::optional<Symbol> fpcore_relation(std::string_view head);
/// What (! properties... x) annotates; anything else as it is.
const Datum& without_annotation(const Datum& datum);
/// Whether the precision inside the annotations of a datum is `integer`, given whether it is outside them.
bool is_integer_precision(const Datum& datum, bool outside);
/// The format under the properties, which start at the second item; null if it is exact. With `keeps_format` they are
/// only checked.
const FloatFormat* format_under(std::span<const Datum> properties, const FloatFormat* outside,
                                bool keeps_format = false);
/// The result of an operation: rounded if the terms have a Rounder, and otherwise as it is.
NodeId round_as_written(Terms& terms, NodeId id, std::string_view operation, Offset at);
/// Whether a list that starts so is a loop.
bool is_fpcore_loop(std::string_view head);
/// Fails unless a list has that many operands.
void require_operands(const Datum& list, std::size_t least, bool or_more = false);
/// The operation of FPCore that a list starts with, on these operands.
NodeId fpcore_operation(Terms& terms, const Datum& list, std::span<const NodeId> x);
/// Whether FPCore or pincer has an operation of that name, in lower case.
bool is_fpcore_operation(std::string_view name);

/// (FPCore identifier? (argument...) property... body), of which only the name has been read.
struct Core {
  const Datum* form;
  std::string_view identifier{};
  std::span<const Datum> rest{};  ///< From the arguments on.
  std::string name{};

  const Datum* property(std::string_view key) const;
  /// Fails unless `rest` is a list of arguments, properties and a body.
  void require_form() const;
};

class FpcoreTerms {
 public:
  /// `cores` are those that may be called.
  FpcoreTerms(Terms& terms, std::span<const Core> cores);

  /// The body, of these variables. The arguments stay bound, for the precondition.
  NodeId result(const Core& core, std::span<const NodeId> variables);
  /// Binds them to the variables themselves, where result() has rounded those.
  void rebind(const Core& core, std::span<const NodeId> variables);
  /// 1 for INFINITY, -1 for (- INFINITY), and 0 for anything else.
  int infinite_sign(const Datum& datum) const;
  NodeId number(const Datum& datum);
  Proposition condition(const Datum& datum);
  /// Calls `body` on the body of a `let` or `let*`, with its names bound.
  void within(const Datum& let, const std::function<void(const Datum&)>& body);

 private:
  using Value = std::variant<NodeId, Proposition>;

  // The core whose body is being read.
  struct Frame {
    const Core* core = nullptr;
    std::unordered_map<std::string_view, std::vector<Value>> names{};  // The innermost meaning is last.
    bool is_in_branch = false;
    bool rounds_to_integer = false;  // Under :precision integer.
  };

  Value value(const Datum& datum);
  Value list(const Datum& datum);
  [[gnu::noinline]] Value atom(const Datum& datum);
  const Value* find(std::string_view name) const;
  std::optional<NodeId> literal(std::string_view text);
  std::optional<NodeId> named_constant(std::string_view name);
  NodeId rounded(NodeId id, const Datum& datum);
  Value branch(const Datum& datum);
  Proposition logic(std::string_view head, const Datum& datum);
  Proposition comparison(Symbol relation, const Datum& datum);
  std::vector<NodeId> operands(const Datum& datum);

  // In fpcore_precision.cpp.
  const FloatFormat* format_of(const Datum& datum) const;

  // In fpcore_loops.cpp.
  [[gnu::noinline]] Value loop(const Datum& datum);
  void start_loop(const Datum& loop);
  bool continues(const Datum& loop);
  void run_counted(const Datum& loop);
  void run_round(const Datum& loop);

  // In fpcore_calls.cpp.
  Value body(const Core& core, std::span<const Value> arguments, Accuracy of_arguments);
  const Core* callee(const Datum& datum) const;
  [[gnu::noinline]] Value call(const Core& core, const Datum& datum);
  double least_steps(const Core& core);
  double least_steps(const Datum& datum);

  Terms& terms_;
  std::unordered_multimap<std::string_view, const Core*> cores_;  // By their identifiers.
  std::unordered_map<const Core*, double> steps_of_cores_;
  std::unordered_set<const Core*> running_;
  std::unordered_set<NodeId> integers_;  // Nodes that are known to be whole.
  Frame frame_;
  std::size_t rounds_ = 0;  // Of all loops so far.
  int depth_ = 0, counting_depth_ = 0;
};

}  // namespace pincer::detail
