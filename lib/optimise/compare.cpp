#include "pincer/compare.hpp"

#include <algorithm>
#include <chrono>
#include <limits>

#include "evaluate/region.hpp"
#include "limits/budget.hpp"
#include "rounding/environment.hpp"

namespace pincer {
namespace {

// A quick pass is repeated, as its first run pays for cold caches.
Comparison::Row timed_row(const Problem& problem, Method method, const EstimateOptions& options) {
  using Clock = std::chrono::steady_clock;
  Comparison::Row row{.method = method, .seconds = detail::infinity};
  for (int run = 0; run < 5 && (run == 0 || row.seconds < 0.002); ++run) {
    const Clock::time_point start = Clock::now();
    row.estimate = estimate(problem.formulas.front(), problem.variables, method, options);
    row.seconds = std::min(row.seconds, std::chrono::duration<double>(Clock::now() - start).count());
  }
  return row;
}

// The true width lies between those that the inner and the outer ends give. They must agree to a thousandth.
std::optional<double> known_width(const Estimate& truth) {
  if (!truth.outer.is_bounded() || truth.outer.is_point()) return std::nullopt;
  const double width = truth.outer.width();
  return truth.max.lo() - truth.min.hi() >= 0.999 * width && width < detail::infinity ? std::optional(width)
                                                                                      : std::nullopt;
}

}  // namespace

Comparison compare(const Problem& problem, const EstimateOptions& options, const SearchOptions& search) {
  if (problem.formulas.size() != 1) {
    throw Error("compare takes one formula, not " + std::to_string(problem.formulas.size()));
  }
  if (!problem.constraints.empty()) throw Error("one pass cannot use constraints: compare takes none, but range does");
  return detail::guarded([&] {
    Comparison result;
    const detail::Limits limits(search.timeout, search.max_memory, search.cancelled);
    const auto attempt = [&result](const auto& pass) {
      if (!detail::within_budget(pass)) result.status = Status::limit;
    };
    for (const Method method : all_methods) {
      result.rows.push_back({.method = method});
      attempt([&] { result.rows.back() = timed_row(problem, method, options); });
    }
    result.contributions.assign(problem.variables.size(), std::numeric_limits<double>::quiet_NaN());
    attempt([&] { result.contributions = contributions(problem.formulas.front(), problem.variables, options.affine); });
    result.range = range(problem, search);
    if (const std::optional<double> width = known_width(detail::combined(result.range, result.rows.back().estimate))) {
      for (Comparison::Row& row : result.rows) row.width_ratio = row.estimate.outer.width() / *width;
    }
    return result;
  });
}

}  // namespace pincer
