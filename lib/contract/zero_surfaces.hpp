// Guesses of where a function vanishes. They prove nothing.
#pragma once

#include <vector>

#include "expression/normal_form.hpp"

namespace pincer::detail {

/// The points at which a variable equals a node.
struct ZeroSurface {
  std::size_t variable;
  NodeId foot;
};

/// Distinct surfaces in or near the box, on which both nodes seem to be zero.
std::vector<ZeroSurface> guess_common_zeros(Builder& builder, NormalForms& forms, NodeId numerator, NodeId denominator,
                                            const Box& box);

}  // namespace pincer::detail
