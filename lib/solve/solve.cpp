#include "pincer/solve.hpp"

#include <algorithm>

#include "model/fingerprint.hpp"
#include "prove/nature.hpp"
#include "rounding/environment.hpp"
#include "solve/blocks.hpp"
#include "solve/conclusion.hpp"
#include "solve/discrete.hpp"
#include "solve/root_search.hpp"
#include "solve/squaring.hpp"
#include "tolerance/refinement.hpp"

namespace pincer {

using namespace detail;

namespace {

Solutions search(const RootProblem& problem, const Strategy& strategy, Budget& budget) {
  RootFindings findings;
  const bool is_complete = search_for_roots(problem, strategy, budget, findings);
  Solutions result = conclude(problem, std::move(findings), budget.options());
  if (!is_complete) result.status = Status::limit;
  if (result.status == Status::complete) {
    within_budget([&] { prove_undecided(problem, result); });
    within_budget([&] { result.obstacles = obstacles_of(problem, result); }, final_grace);
  }
  result.boxes = budget.boxes();
  return result;
}

// For when a limit comes before the search.
Solutions unsearched(const Problem& problem) {
  Box box;
  for (const Variable& variable : problem.variables) box.push_back(variable.bounds.outer());
  return {Status::limit, {{box}}};
}

Solutions roots_of(const Problem& problem, const Strategy& strategy, const SearchOptions& options) {
  if (has_discrete_variable(problem)) return solve_with_discrete(problem, strategy, options);
  Budget budget(options);
  open_checkpoint(budget, problem, "solve");
  Solutions result = unsearched(problem);
  const auto solve_square = [&](const Problem& square) {
    return search(RootProblem::roots(square, options.eq_tol), strategy, budget);
  };
  within_budget([&] {
    const bool is_default = !strategy.contractor && !strategy.brancher && !strategy.stop;
    std::optional<Solutions> joined = is_default ? solve_by_blocks(problem, solve_square) : std::nullopt;
    result = joined ? std::move(*joined) : solve_square(squared(problem, options.eq_tol));
  });
  // The equations that were left over stand as inequalities.
  const auto equations =
      std::ssize(problem.formulas) + std::ranges::count(problem.constraints, Relation::equal, &Constraint::relation);
  for (Obstacle& obstacle : result.obstacles) {
    if (obstacle.cause == Cause::boundary && equations > std::ssize(problem.variables))
      obstacle.cause = Cause::feasibility;
  }
  return result;
}

Solutions stationary_points_of(const Problem& problem, const SearchOptions& options) {
  Budget budget(options);
  open_checkpoint(budget, problem, "stationary");
  Solutions result = unsearched(problem);
  within_budget([&] {
    const RootProblem gradient = RootProblem::stationary(problem);
    result = search(gradient, {}, budget);
    const auto find_natures = [&] {
      for (Solution& point : result.solutions) {
        const bool is_smooth =
            gradient.admits(gradient.system().with_parameters(point.box)) == RootProblem::Answer::yes;
        if (point.proof != Proof::undecided && is_smooth) point.nature = nature_of(gradient.system(), point.box);
      }
    };
    if (!within_budget(find_natures, final_grace)) result.status = Status::limit;
  });
  return result;
}

}  // namespace

std::string_view to_string(Proof proof) {
  switch (proof) {
    case Proof::unique: return "unique";
    case Proof::exists: return "exists";
    case Proof::undecided: break;
  }
  return "undecided";
}

std::string_view to_string(Nature nature) {
  switch (nature) {
    case Nature::minimum: return "minimum";
    case Nature::maximum: return "maximum";
    case Nature::saddle: return "saddle";
    case Nature::unknown: break;
  }
  return "unknown";
}

Solutions solve(const Problem& problem, const SearchOptions& options) { return branch_and_prune(problem, {}, options); }

Solutions branch_and_prune(const Problem& problem, const Strategy& strategy, const SearchOptions& options) {
  if (strategy.contractor && strategy.contractor->keeps() == Keeps::one_minimiser)
    throw Error(
        "a contractor that keeps only one minimiser may lose solutions, so it cannot be used to solve equations");
  const auto search = [&](const Problem& p, const SearchOptions& o) { return roots_of(p, strategy, o); };
  return guarded([&] { return search_to_tolerance(problem, options, Formulas::equations, search); });
}

Solutions solve(std::span<const Function> functions, const Box& box, const SearchOptions& options) {
  return solve(Problem{variables_of(box), {functions.begin(), functions.end()}}, options);
}

Solutions stationary_points(const Problem& problem, const SearchOptions& options) {
  return guarded([&] { return search_to_tolerance(problem, options, Formulas::values, stationary_points_of); });
}

}  // namespace pincer
