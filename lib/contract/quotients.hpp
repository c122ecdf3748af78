// The quotients of a graph whose numerator and denominator vanish together on a surface (Lemma Quotient).
#pragma once

#include <vector>

#include "model/model.hpp"
#include "taylor/graph_series.hpp"

namespace pincer::detail {

/// A quotient u/v, and a surface x_j = foot(x) along which a power of x_j - foot(x) divides both.
struct CommonZero {
  std::size_t variable;
  Graph foot, pair;       ///< The outputs of the second are u and v.
  SeriesProgram program;  ///< Of the pair along the variable, up to the order of the remainders.
};

/// An analysis of a model.
struct RemovableQuotients {
  explicit RemovableQuotients(const Model& model);

  /// Each has three further variables in the graphs: a switch, and the remainders of the series of u and of v.
  std::vector<CommonZero> zeros;
  /// The model's, with the ratio of the two series in place of each quotient whose switch is negative.
  Graph graph;
  /// For each common zero, that ratio and what it would replace.
  Graph alternatives;
};

}  // namespace pincer::detail
