// The expressions of FPCore as terms.
#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <unordered_map>
#include <variant>
#include <vector>

#include "formats/sexpression.hpp"
#include "formats/terms.hpp"

namespace pincer::detail {

/// The relation that an FPCore operator stands for, if it does.
std::optional<Symbol> fpcore_relation(std::string_view head);
/// What (! properties... x) annotates; anything else as it is.
const Datum& without_annotation(const Datum& datum);

class FpcoreTerms {
 public:
  explicit FpcoreTerms(Terms& terms) : terms_(terms) {}

  void declare(const Datum& argument);
  NodeId number(const Datum& datum);
  Condition condition(const Datum& datum);
  /// Calls `body` on the body of a `let` or `let*`, with its names bound.
  void within(const Datum& let, const std::function<void(const Datum&)>& body);

 private:
  using Value = std::variant<NodeId, Condition>;

  Value value(const Datum& datum);
  Value atom(const Datum& datum);
  std::optional<NodeId> literal(std::string_view text);
  std::optional<NodeId> named_constant(std::string_view name);
  Value branch(const Datum& datum);
  Condition logic(std::string_view head, const Datum& datum);
  Condition comparison(Symbol relation, const Datum& datum);
  NodeId operation(const std::string& head, const Datum& datum, std::span<const NodeId> x);
  std::vector<NodeId> operands(const Datum& datum);

  Terms& terms_;
  std::unordered_map<std::string_view, std::vector<Value>> names_;  // The innermost meaning is last.
};

}  // namespace pincer::detail
