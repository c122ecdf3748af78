// The infimum and the supremum of a formula without parameters: one search for each end of each part that is needed,
// run in turns until the whole is narrow enough.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "optimise/task.hpp"
#include "pincer/record.hpp"
#include "search/driver.hpp"

namespace pincer::detail::optimise {

/// An end of a range. It also numbers arrays of two.
enum End : std::size_t { lowest, highest };

struct Extremum {
  Interval value = Interval::entire();  ///< Empty if no point is feasible.
  std::optional<Box> witness{};
};

struct Extrema {
  std::array<Extremum, 2> ends{};
  Status status = Status::limit;  ///< converged, empty, stalled or limit.
};

struct Request {
  std::array<bool, 2> wanted{};
  Tolerance tolerance{};
  std::span<const double> start{};  ///< A guess, or nothing.
  SearchRecord* record = nullptr;
  bool shows_progress = false;  ///< Its enclosures are those that the user asked for.
                                /// Boxes after which it gives up, as stalled.
  std::uint64_t allowance = std::numeric_limits<std::uint64_t>::max();
};

/// The wanted ends of the task's objective. Call it in the standard environment. It throws BudgetSpent only if a limit
/// comes before the searches are set up.
Extrema find_extrema(const Task& task, const Request& request, Budget& budget);

/// The task of minimising the objective, or for the highest end its negative.
Task toward(End end, Task task);

}  // namespace pincer::detail::optimise
