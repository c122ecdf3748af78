#pragma once

#include <optional>
#include <vector>

#include "pincer/estimate.hpp"
#include "pincer/problem.hpp"
#include "pincer/range.hpp"

namespace pincer {

/// Every one-pass method on one problem, beside its true range.
struct Comparison {
  struct Row {
    Method method = Method::interval;
    Estimate estimate{};
    /// The outer width over the true width, if that is known to a thousandth and is neither zero nor infinite.
    std::optional<double> width_ratio{};
    double seconds = 0;  ///< For one pass.
  };

  std::vector<Row> rows{};              ///< In the order of all_methods.
  Range range{};                        ///< What branch and bound found within its limits.
  std::vector<double> contributions{};  ///< As pincer::contributions() gives them.
  /// `limit` if a pass was cut short. Its row then has an estimate that says nothing, or the contributions are NaN.
  Status status = Status::complete;
};

/// `search` limits the passes and the search for the true range together. Throws Error unless the problem has one
/// formula and no constraint.
Comparison compare(const Problem& problem, const EstimateOptions& options = {},
                   const SearchOptions& search = {.timeout = 2});

}  // namespace pincer
