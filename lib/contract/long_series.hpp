// Taylor series in one variable with coefficients of higher precision, for terms that cancel to the last bits.
#pragma once

#include "contract/workspace.hpp"
#include "taylor/graph_series.hpp"

namespace pincer::detail {

class LongSeries {
 public:
  /// The series is in variable 0. Any others count as constants.
  explicit LongSeries(const Graph& graph);

  /// Holds output 0 wherever it has a value in the box.
  Interval enclose(const Box& box) const;

 private:
  SeriesProgram program_;
};

/// Whether the model has one variable, and both its objective and the tolerance are tiny beside its terms in the lane.
bool cancels_heavily(const Model& model, const Lane& lane, const Goal& goal);

}  // namespace pincer::detail
