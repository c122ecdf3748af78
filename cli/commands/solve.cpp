#include "pincer/solve.hpp"

#include <algorithm>

#include "captions.hpp"
#include "command.hpp"
#include "obstacles.hpp"
#include "solutions.hpp"
#include "text.hpp"

namespace pincer::cli {
namespace {

std::string solutions_summary(const Solutions& result, bool stationary) {
  const std::string noun = stationary ? "stationary point" : "solution";
  if (result.solutions.empty()) return "no " + noun;
  const auto count = [&](Proof proof) {
    return std::count_if(result.solutions.begin(), result.solutions.end(),
                         [proof](const Solution& solution) { return solution.proof == proof; });
  };
  std::string text;
  if (count(Proof::unique) > 0) text += count_text(count(Proof::unique), noun, noun + "s") + ", ";
  if (count(Proof::exists) > 0)
    text += count_text(count(Proof::exists), "box", "boxes") + " with at least one " + noun + ", ";
  if (count(Proof::undecided) > 0)
    text += count_text(count(Proof::undecided), "undecided box", "undecided boxes") + ", ";
  return text + "none elsewhere";
}

Status run_solve(Invocation& call) {
  const bool stationary = call.has("--stationary");
  const Problem problem = call.problem(Undeclared::unbounded);
  if (call.has("--plot")) require_plottable(problem.variables.size());
  const Solutions result = stationary ? stationary_points(problem, call.search()) : solve(problem, call.search());
  if (call.has("--plot")) call.plot = plot(problem, result, captions_of(call));
  write_solutions(call, problem, result, stationary);
  call.json.add("boxes", result.boxes);
  add_obstacles(call.json, problem.variables, result.obstacles);
  call.text += solutions_summary(result, stationary) + "\n" + status_text(result.status, result.boxes) + "\n";
  return result.status;
}

const Registration solve_command({
    .name = "solve",
    .summary = "Find all solutions of a system of equations",
    .description =
        "No solution lies outside the boxes printed. A box is `unique` (exactly one solution), `exists` (at\n"
        "least one) or `undecided`. A variable without a range takes every real value, a formula without\n"
        "`=` is to be zero, and inequalities select among the solutions. With fewer equations than variables,\n"
        "each box is the hull of a part of the solution set.",
    .examples = {R"(pincer solve "x^2 + y^2 = 1" "x = y")", R"(pincer solve "cos(x) = x/5" "x in [-10, 10]")",
                 R"(pincer solve --stationary "x^3 - 3*x + y^2" "x in [-2, 2]" "y in [-2, 2]")"},
    .options = {{"--stationary", "", "Solve grad f = 0 for one formula f, and tell minima, maxima and saddles apart"}},
    .plots = true,
    .checkpoints = true,
    .run = run_solve,
});

}  // namespace
}  // namespace pincer::cli
