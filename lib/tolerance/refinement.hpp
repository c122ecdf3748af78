// Searches under the default absolute tolerance.
//
// A search runs first with the options as they are, and that settles its status. If the problem then shows a small
// scale, a second search with a limited effort tries for the tolerance that suits it.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <utility>

#include "limits/budget.hpp"
#include "pincer/minimize.hpp"
#include "pincer/range.hpp"
#include "pincer/sets.hpp"
#include "pincer/solve.hpp"
#include "tolerance/equalities.hpp"

namespace pincer::detail {

/// The size of what is sought, as a first answer shows it; 0 if a smaller absolute tolerance would be of no use.
double scale_of(const Restated& question, const Range& first);
double scale_of(const Restated& question, const Optimum& first);
double scale_of(const Restated& question, const Paving& first);
double scale_of(const Restated& question, const Solutions& first);

/// Whether the second answer is to be given in place of the first, under the status of the first.
bool improves(const Range& second, const Range& first, const SearchOptions& options);
bool improves(const Optimum& second, const Optimum& first, const SearchOptions& options);
bool improves(const Paving& second, const Paving& first, const SearchOptions& options);
bool improves(const Solutions& second, const Solutions& first, const SearchOptions& options);

/// The options of the second search, after a first that took these boxes and seconds. Absent if none is due.
std::optional<SearchOptions> options_at_scale(const SearchOptions& options, double scale, std::uint64_t boxes,
                                              double seconds);

/// Answers with `search(problem, options)`, which need know neither `exact_eq_tol` nor that `abs` may be the default.
/// Call it in the standard environment.
template <class Search>
auto search_to_tolerance(const Problem& problem, const SearchOptions& options, Formulas formulas, Search search) {
  const auto seconds = [start = std::chrono::steady_clock::now()] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  const Restated question = with_double_eq_tol(problem, options, formulas);
  auto answer = search(question.problem, question.options);
  if (options.abs != default_abs) return answer;
  double scale = 0;
  {
    const Limits limits(options.timeout - seconds(), options.max_memory, options.cancelled);
    within_budget([&] { scale = scale_of(question, answer); });
  }
  const std::optional<SearchOptions> finer = options_at_scale(question.options, scale, answer.boxes, seconds());
  if (!finer) return answer;
  auto second = search(question.problem, *finer);
  const std::uint64_t boxes = answer.boxes + second.boxes;
  if (improves(second, answer, options)) {
    second.status = answer.status;
    answer = std::move(second);
  }
  answer.boxes = boxes;
  if constexpr (requires { answer.seconds; }) answer.seconds = seconds();
  return answer;
}

}  // namespace pincer::detail
