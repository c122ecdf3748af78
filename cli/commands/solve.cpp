#include "pincer/solve.hpp"

#include <algorithm>

#include "command.hpp"
#include "solutions.hpp"
#include "text.hpp"

namespace pincer::cli {
namespace {

std::string summary(const Solutions& result, bool stationary) {
  const std::string noun = stationary ? "stationary point" : "solution";
  if (result.solutions.empty()) return "no " + noun;
  const auto is_undecided = [](const Solution& solution) { return solution.proof == Proof::undecided; };
  const std::size_t undecided = std::count_if(result.solutions.begin(), result.solutions.end(), is_undecided);
  std::string text = count_text(result.solutions.size() - undecided, noun, noun + "s") + " proved";
  if (undecided > 0) text += ", " + count_text(undecided, "box", "boxes") + " undecided";
  return text + ", none elsewhere";
}

Status run(Invocation& call) {
  const bool stationary = call.has("--stationary");
  const Problem problem = call.problem(Undeclared::unbounded);
  const Solutions result = stationary ? stationary_points(problem, call.search()) : solve(problem, call.search());
  write_solutions(call, problem, result, stationary);
  call.json.add("boxes", result.boxes);
  call.text += summary(result, stationary) + "\n" + status_text(result.status, result.boxes) + "\n";
  return result.status;
}

const Registration registration({
    .name = "solve",
    .summary = "Find all solutions of as many equations as variables",
    .description =
        "No solution lies outside the boxes printed. A box is `unique` (exactly one solution), `exists` (at\n"
        "least one) or `undecided`. A variable without a range takes every real value, a formula without\n"
        "`=` is to be zero, and inequalities select among the solutions.",
    .examples = {R"(pincer solve "x^2 + y^2 = 1" "x = y")", R"(pincer solve "cos(x) = x/5" "x in [-10, 10]")",
                 R"(pincer solve --stationary "x^3 - 3*x + y^2" "x in [-2, 2]" "y in [-2, 2]")"},
    .options = {{"--stationary", "", "Solve grad f = 0 for one formula f, and tell minima, maxima and saddles apart"}},
    .run = run,
});

}  // namespace
}  // namespace pincer::cli
