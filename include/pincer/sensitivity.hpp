// Which tolerances matter to the range of a formula, and how far they must shrink for it to stay within limits.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "pincer/range.hpp"

namespace pincer {

/// A part is a variable with a bounded range, or a parameter. A variable without one is an unknown of the constraints.
struct Influence {
  std::string name;
  Interval range{};
  /// Holds the derivative of the formula by this part, all over the box. If there are as many unknowns as equalities,
  /// they move with the part. It is the entire line where the formula may jump.
  Interval slope = Interval::entire();
  /// Encloses the width of the formula's range with this part at its centre; empty if no point is then feasible.
  Interval width_if_exact = Interval::entire();
  /// Its value in the worst cases: where the formula is about least, and about greatest.
  std::optional<double> at_min{}, at_max{};
  /// A whole percentage to which this tolerance alone can shrink, about its centre, for the limits to be proved.
  std::optional<int> percent_allowed{};
};

struct Sensitivity {
  Status status = Status::limit;        ///< converged, empty, stalled or limit.
  Range range{};                        ///< Its witnesses have a side for each variable, and then for each parameter.
  Interval width = Interval::entire();  ///< Encloses the width of that range.
  std::vector<Influence> parts{};       ///< Those that cost most width first.
  /// As Influence::percent_allowed, for all tolerances together. It is 100 if the limits hold as it is.
  std::optional<int> percent_allowed{};
};

/// The share of the range's width to which widths are enclosed where none is given.
inline constexpr double default_sensitivity_rel = 0.01;

/// For the one formula of a problem, which must have no discrete variable. `rel` is a share of the range's width.
Sensitivity sensitivity(const Problem& problem, const SearchOptions& options = {.rel = default_sensitivity_rel},
                        const std::optional<Bounds>& limits = std::nullopt);

}  // namespace pincer
