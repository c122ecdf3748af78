// A tolerance on equalities that no double is, and infeasibility by less than the rounding of a double.
#pragma once

#include <functional>
#include <optional>

#include "pincer/problem.hpp"
#include "pincer/search.hpp"

namespace pincer::detail {

/// What the formulas of a problem are to a command.
enum class Formulas { values, equations };

struct Restated {
  Problem problem;
  SearchOptions options;  ///< Without `exact_eq_tol`.
};

/// The same question, with a double as its tolerance on equalities. Throws Error for an `exact_eq_tol` out of range.
Restated with_double_eq_tol(const Problem& problem, const SearchOptions& options, Formulas formulas);

/// A box that holds every feasible point, by propagation. Absent if there is proved to be none.
std::optional<Box> feasible_hull(const Problem& problem, double eq_tol);

/// True proves that some constraint fails at every point. It evaluates in higher precision, and sees the ends of the
/// variables' ranges more finely than doubles do. It gives up once `is_overdue` returns true.
bool is_narrowly_infeasible(const Problem& problem, double eq_tol, const std::function<bool()>& is_overdue);

}  // namespace pincer::detail
