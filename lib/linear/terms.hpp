// Reads a formula as a linear combination of some of its variables.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "expression/builder.hpp"

namespace pincer::detail::linear {

/// For each node of the builder, whether it depends on a variable of a number from `first` up to `end`.
std::vector<bool> dependence(const Builder& builder, std::size_t first, std::size_t end);

/// rest + Σ coefficient·variable. It has the value and the domain of the formula.
struct LinearTerms {
  std::map<std::uint32_t, NodeId> coefficients;
  NodeId rest;
};

/// Nothing unless the unknowns, which dependence() has marked, are only added, negated, and multiplied or divided by
/// what does not depend on them.
std::optional<LinearTerms> linear_terms(Builder& builder, NodeId formula, const std::vector<bool>& unknown);

}  // namespace pincer::detail::linear
