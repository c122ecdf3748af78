#pragma once

#include <vector>

#include "evaluate/natural.hpp"

namespace pincer::test {

/// Whether f is proved to have a finite value at a point. The oracle cannot tell: it rounds tanh(500) to 1, and so
/// gives acosh(tanh(500)) a value.
inline bool is_surely_defined(const Function& f, const std::vector<double>& point) {
  const detail::Graph& graph = detail::graph_of(f);
  std::vector<detail::Decorated> values;
  detail::evaluate_natural(graph, Box(point.begin(), point.end()), values);
  const detail::Decorated& value = values[graph.outputs.front()];
  return value.regularity >= Regularity::defined && value.range.is_bounded();
}

}  // namespace pincer::test
