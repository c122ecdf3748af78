// Exact arithmetic on graphs of decimals, the four operations, integer powers and piecewise linear functions. It gives
// up on anything else, and on numbers of more than some thousand digits.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "expression/graph.hpp"

namespace pincer::detail {

struct RationalValue {
  bool is_integer;
  double truncated;
  std::string fraction;  ///< Such as "-11/5".
  int sign;
};

/// Of the one output of a graph without variables.
std::optional<RationalValue> rational_value(const Graph& graph);

/// Of each output, where variable j is fractions[j] if that is given and not empty, and else point[j] if that is a
/// point. An output without a value is not known.
std::vector<std::optional<RationalValue>> rational_values(const Graph& graph, std::span<const Interval> point,
                                                          std::span<const std::string_view> fractions = {});

}  // namespace pincer::detail
