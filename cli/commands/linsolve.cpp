#include "pincer/linsolve.hpp"

#include <algorithm>

#include "command.hpp"
#include "text.hpp"

namespace pincer::cli {
namespace {

Status run_linsolve(Invocation& call) {
  const Problem problem = call.problem(Undeclared::unbounded);
  const LinearSolution solution = linsolve(problem, call.search());
  call.json.add("status", solution.status);
  if (solution.status != Status::proved) {
    call.json.add("outer", nullptr).add("inner", nullptr).add("may_be_empty", solution.may_be_empty);
    call.text = solution.status == Status::infeasible
                    ? "infeasible: the equations have no common solution\n"
                    : "unproved: the system may be singular, or nearly so, or time ran out\n";
    return solution.status;
  }

  const bool has_inner = std::ranges::any_of(solution.inner, [](const auto& side) { return side.has_value(); });
  const bool shows_inner =
      std::ranges::any_of(solution.inner, [](const auto& side) { return side && !side->is_point(); });
  Json inner = Json::object();
  std::vector<std::vector<std::string>> rows;
  if (shows_inner) rows.push_back({"", "outer", "inner"});
  for (std::size_t i = 0; i < problem.variables.size(); ++i) {
    inner.add(problem.variables[i].name, Json::inner(solution.inner[i]));
    rows.push_back({problem.variables[i].name, outer_text(solution.outer[i])});
    if (shows_inner) rows.back().push_back(inner_text(solution.inner[i]));
  }
  call.json.add("outer", Json::box(problem.variables, solution.outer)).add("inner", has_inner ? inner : Json());
  call.json.add("may_be_empty", solution.may_be_empty);
  const bool is_square = problem.constraints.size() == problem.variables.size();
  call.text =
      table(rows) + (is_square               ? "proved: the matrix is regular\n"
                     : solution.may_be_empty ? "proved: any solution lies here, but the equations may have none\n"
                                             : "proved: the equations agree, and have one solution\n");
  return solution.status;
}

const Registration linsolve_command({
    .name = "linsolve",
    .summary = "Enclose the solutions of linear equations, whose data may be uncertain",
    .description = "Every name that is not a parameter is an unknown. The solution set is taken over all values of\n"
                   "the parameters and of the intervals in the equations.",
    .examples = {R"(pincer linsolve "0.780*x + 0.563*y = 0.217" "0.913*x + 0.659*y = 0.254")",
                 R"(pincer linsolve "3*x + p*y = 1" "p*x + 3*y = [1, 2]" --param "p in [0, 1]")"},
    .searches = false,
    .run = run_linsolve,
});

}  // namespace
}  // namespace pincer::cli
