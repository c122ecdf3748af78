// The ranges of several formulas, at once or along one variable. docs/tolerances.md has a worked example.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "pincer/range.hpp"

namespace pincer {

/// For each formula of the problem, the answer of range(). `max_boxes` applies to each, and the other limits to all.
std::vector<Range> ranges(const Problem& problem, const SearchOptions& options = {});

/// limit if any has it, else stalled if any has that, else empty if all have it, and otherwise converged.
Status status_of(const std::vector<Range>& ranges);

struct SweepOptions {
  std::size_t variable = 0;  ///< Its range must be bounded.
  /// From 2 to 100,000, evenly spaced and with both ends. A discrete variable gets at most one for each of its values.
  std::size_t points = 101;
  bool logarithmic = false;
  bool with_band = false;           ///< Also bound the formulas between the points, as a plot needs.
  bool logarithmic_values = false;  ///< For a plot.
  /// The value of each variable on the nominal curve, as Reading has them. The centre of its range stands in for one
  /// that is missing, NaN or outside that range.
  std::vector<double> nominal{};
};

struct Sweep {
  struct Segment {
    Interval at;
    Interval outer;  ///< Holds every value there.
  };
  /// Of one formula.
  struct Envelope {
    std::vector<Range> ranges{};  ///< One for each point.
    /// About the value with all else at its nominal value. It is NaN if a constraint then fails, or there is no one
    /// value.
    std::vector<double> nominal{};
    std::vector<Segment> band{};  ///< They cover the range of the variable.
  };

  Status status = Status::limit;
  SweepOptions options{};
  std::vector<double> at{};  ///< The values of the variable. Each lies in its range, or is next to a listed value.
  std::vector<Envelope> envelopes{};
  double seconds = 0;
};

/// The range of each formula at each of some values of one variable. Throws Error for options that do not fit the
/// problem, and for more than a million ranges in all.
Sweep sweep(const Problem& problem, const SweepOptions& along, const SearchOptions& options = {});

}  // namespace pincer
