#pragma once

#include <optional>

#include "expression/graph.hpp"

namespace pincer::detail {

struct RationalValue {
  bool is_integer;
  double truncated;
};

/// The exact value of the one output of a graph of literals, the four operations and integer powers. Nothing if it
/// holds anything else, or numbers of more than some thousand digits.
std::optional<RationalValue> rational_value(const Graph& graph);

}  // namespace pincer::detail
