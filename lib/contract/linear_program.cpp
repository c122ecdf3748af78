// The safe bound on a user's own linear program.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "algebra/dense.hpp"
#include "algebra/symbols.hpp"
#include "contract/polytope.hpp"
#include "interval/boxes.hpp"
#include "pincer/contractor.hpp"
#include "rounding/environment.hpp"
#include "tuning/tuning.hpp"

namespace pincer {

using namespace detail;

namespace {

void require_numbers(std::span<const double> numbers, std::size_t count, const std::string& what) {
  if (numbers.size() != count)
    throw Error(fmt::format("{}: {} numbers are needed, not {}", what, count, numbers.size()));
  if (!is_finite(numbers)) throw Error(fmt::format("{}: a number is not finite", what));
}

// Σ coefficients[j]·x_j, where x_j = mid + radius·α_j with the exact midpoint and radius of its side.
Form form_on(const Box& box, std::span<const double> coefficients, FormSum& sum) {
  sum.reset(box.size());
  for (std::uint32_t j = 0; j < box.size(); ++j) {
    const Interval lo = Interval(box[j].lo()) * 0.5, hi = Interval(box[j].hi()) * 0.5;
    const double radius = (hi - lo).lo(), error = ((hi + lo - (hi + lo).lo()) + (hi - lo - radius)).hi();
    sum.add(coefficients[j], {box[j], Regularity::smooth, (hi + lo).lo(), error, {&j, 1}, {&radius, 1}});
  }
  return sum.result();
}

}  // namespace

Subproblem bound_linear_program(std::span<const double> cost, std::span<const LinearConstraint> constraints,
                                const Box& box, double cutoff, std::span<const double> multipliers) {
  if (!is_bounded(box)) throw Error("the box of a linear program must be bounded, and not empty");
  if (std::isnan(cutoff)) throw Error("the cutoff is not a number");
  require_numbers(cost, box.size(), "the cost");
  if (!multipliers.empty()) require_numbers(multipliers, constraints.size(), "the multipliers");
  if (constraints.size() * box.size() > tuning::user_tableau_entries)
    throw Error(fmt::format("a linear program may have {} coefficients", tuning::user_tableau_entries));
  return guarded([&] {
    Subproblem result{box};
    FormSum sum;
    Polytope polytope;
    polytope.reset(Box(box.size(), {-1, 1}), tuning::user_tableau_entries);
    for (std::size_t i = 0; i < constraints.size(); ++i) {
      require_numbers(constraints[i].coefficients, box.size(), fmt::format("constraint {}", i + 1));
      if (constraints[i].range.is_empty()) result.discard();
      if (!result.is_discarded())
        polytope.require(form_on(box, constraints[i].coefficients, sum), constraints[i].range);
    }
    if (result.is_discarded()) return result;
    const Form objective = form_on(box, cost, sum);
    result.lower =
        multipliers.empty() ? polytope.minimise(objective, cutoff) : polytope.minimise(objective, cutoff, multipliers);
    if (multipliers.empty() && !result.is_discarded()) point_at(box, polytope.point(), result.guess);
    if (!narrow_to_symbols(box, polytope.symbols(), result.box)) result.discard();
    return result;
  });
}

}  // namespace pincer
