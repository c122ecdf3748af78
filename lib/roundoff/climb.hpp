// The search for large errors that occur. It only chooses the points: run_exactly() proves their errors.
#pragma once

#include "roundoff/exact_run.hpp"

namespace pincer::detail {

struct Occurrence {
  double error = 0;  ///< At least this occurs at the point.
  std::optional<RunPoint> point{};
};
/// For each ErrorMeasure.
using Occurrences = std::array<Occurrence, 3>;

/// Keeps the errors at a point if it is an input and they are the largest so far.
void try_point(const FloatCode& code, const RunPoint& point, Occurrences& largest_errors);

/// Climbs within a box from near `start`, for so many runs. It never throws BudgetSpent.
void climb(const FloatCode& code, ErrorMeasure measure, const Box& box, const Box& start, std::size_t runs,
           Occurrences& largest_errors);

}  // namespace pincer::detail
