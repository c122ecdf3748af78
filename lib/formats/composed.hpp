// The functions that a formula may call and that are written with the operations of a graph, such as cot and clamp.
#pragma once

#include <span>
#include <string_view>

#include "formats/terms.hpp"

namespace pincer::detail {

struct ComposedFunction {
  std::string_view name;
  std::size_t arity;
  Expression (*formula)(const Expression* operands);
  bool is_in_c = false;  ///< And so in FPCore.

  NodeId apply(Terms& terms, std::span<const NodeId> operands) const;
};

/// In C, x^y = ±|x|^y for x < 0 and whole y, and 0^0 = 1. Op::pow has these values only if y is a constant.
NodeId power_as_in_c(Terms& terms, NodeId x, NodeId y);

std::span<const ComposedFunction> composed_functions();
/// Null if there is none of that name, which is in lower case.
const ComposedFunction* composed_function(std::string_view name);

}  // namespace pincer::detail
