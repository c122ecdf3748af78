#include "pincer/solve.hpp"

#include "rounding/environment.hpp"
#include "solve/conclusion.hpp"
#include "solve/nature.hpp"
#include "solve/policy.hpp"
#include "tolerance/refinement.hpp"

namespace pincer {

using namespace detail;
using namespace detail::solving;

namespace {

Solutions search(const Question& question, Budget& budget) {
  SolvePolicy policy(question, budget);
  Outcome outcome = drive(policy, {policy.first_cell()}, budget);
  Findings findings = policy.take_findings();
  for (Cell& cell : outcome.open) findings.doubts.push_back(std::move(cell.box));
  Solutions result = conclude(question, std::move(findings), budget.options());
  if (outcome.stop != Stop::exhausted) result.status = Status::limit;
  result.boxes = budget.boxes();
  return result;
}

// For when a limit comes before the search.
Solutions unsearched(const Problem& problem) {
  Box box;
  for (const Variable& variable : problem.variables) box.push_back(variable.bounds.outer());
  return {Status::limit, {{box}}};
}

Solutions roots_of(const Problem& problem, const SearchOptions& options) {
  Budget budget(options);
  Solutions result = unsearched(problem);
  within_budget([&] { result = search(Question::roots(problem, options.eq_tol), budget); });
  return result;
}

Solutions stationary_points_of(const Problem& problem, const SearchOptions& options) {
  Budget budget(options);
  Solutions result = unsearched(problem);
  within_budget([&] {
    const Question question = Question::stationary(problem);
    result = search(question, budget);
    const auto find_natures = [&] {
      for (Solution& point : result.solutions) {
        const bool is_smooth = question.admits(question.system().with_parameters(point.box)) == Question::Answer::yes;
        if (point.proof != Proof::undecided && is_smooth) point.nature = nature_of(question.system(), point.box);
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

Solutions solve(const Problem& problem, const SearchOptions& options) {
  return guarded([&] { return search_to_tolerance(problem, options, Formulas::equations, roots_of); });
}

Solutions solve(std::span<const Function> functions, const Box& box, const SearchOptions& options) {
  return solve(Problem{variables_of(box), {functions.begin(), functions.end()}}, options);
}

Solutions stationary_points(const Problem& problem, const SearchOptions& options) {
  return guarded([&] { return search_to_tolerance(problem, options, Formulas::values, stationary_points_of); });
}

}  // namespace pincer
