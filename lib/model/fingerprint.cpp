#include "model/fingerprint.hpp"

#include <algorithm>

#include "interval/discrete.hpp"
#include "search/checkpoint.hpp"
#include "search/encoding.hpp"

namespace pincer::detail {
namespace {

std::string bytes_of(const Bounds& bounds) {
  const Members* members = Members::of(bounds);
  return encoded(bounds.lower(), bounds.upper(), bounds.is_discrete(), bounds.values(),
                 members != nullptr ? members->fractions : std::vector<std::string>());
}

// Operations go by name, so that a new one changes no fingerprint.
std::string name_of(Op op) {
  for (const NamedFunction& function : named_functions()) {
    if (function.op == op) return std::string(function.name);
  }
  constexpr std::array others{Op::constant, Op::variable, Op::parameter, Op::neg, Op::pown, Op::recip,
                              Op::kink,     Op::add,      Op::sub,       Op::mul, Op::div,  Op::select};
  return std::to_string(std::ranges::find(others, op) - others.begin());
}

}  // namespace

Fingerprint::Fingerprint(const Model& model) {
  std::string bytes = encoded(model.graph.outputs, model.arity());
  for (const Node& node : model.graph.nodes)
    bytes += encoded(name_of(node.origin()), node.index, node.exponent, node.operands);
  for (const Constant& constant : model.graph.constants) bytes += encoded(constant.value, constant.literal);
  for (const auto& parameter : model.graph.parameters) bytes += bytes_of(parameter->bounds);
  for (const Bounds& bounds : model.bounds) bytes += bytes_of(bounds);
  for (const Condition& condition : model.conditions) bytes += encoded(condition.target, condition.is_strict);
  value = checksum_of(bytes);
}

void open_checkpoint(Budget& budget, const Problem& problem, std::string_view command) {
  const SearchOptions& options = budget.options();
  if (options.checkpoint.empty()) return;
  const LimitsScope suspended(nullptr);
  const Fingerprint fingerprint(Model::of(problem, options.eq_tol));
  budget.open_checkpoint(checksum_of(encoded(fingerprint.value, command, options.rel, options.abs)));
}

}  // namespace pincer::detail
