// Outputs as linear combinations of nonlinear terms, so that a term which several of them share can cancel.
#pragma once

#include <vector>

#include "expression/graph.hpp"

namespace pincer::detail::solving {

/// Output i is rows[i].constant + Σ weight·term, for one weight in each interval, wherever it is defined.
struct Terms {
  struct Entry {
    std::size_t term;
    Interval weight;
  };
  struct Row {
    Interval constant;
    std::vector<Entry> entries;
  };

  std::vector<Row> rows;
  /// Its outputs are the terms: variables, and nodes that are not linear in their operands.
  Graph terms;
  /// Its outputs are those of the given graph, followed by the terms.
  Graph whole;
};

/// For a graph without parameters. Products are first put in one order, so that 2·x·y and y·x·3 share x·y.
Terms collect_terms(const Graph& graph);

}  // namespace pincer::detail::solving
