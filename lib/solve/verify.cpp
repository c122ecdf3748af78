#include <algorithm>
#include <limits>

#include "interval/boxes.hpp"
#include "pincer/solve.hpp"
#include "prove/miranda.hpp"
#include "prove/parameters.hpp"
#include "prove/root_problem.hpp"
#include "rounding/environment.hpp"
#include "search/budget.hpp"
#include "tolerance/equalities.hpp"

namespace pincer {

using namespace detail;

namespace {

std::optional<Solution> by_krawczyk(const RootProblem& roots, Newton& newton, const Box& seed, RadiusRule rule,
                                    int attempts) {
  const std::optional<Box> root = newton.enclose(seed, rule, attempts, Residuals::precise);
  return root ? roots.judge(*root, newton, Residuals::precise) : std::nullopt;
}

// For parameters that move the solution too far for one test.
std::optional<Solution> by_parts(const RootProblem& roots, Newton& newton, const Box& seed) {
  if (roots.system().parameters().empty()) return std::nullopt;
  const std::optional<Box> hull = enclose_by_parts(roots, newton, seed, [](const Box&) { return true; });
  if (!hull) return std::nullopt;
  return Solution{*hull, is_injective_by_parts(newton, *hull) ? Proof::unique : Proof::exists};
}

std::optional<Solution> without_derivatives(const RootProblem& roots, const Box& seed, const Square& square) {
  double size = 1;
  for (const std::size_t j : square.columns) size = std::max(size, seed[j].magnitude());
  std::optional<Box> box = roots.exact_root(seed);
  if (!box) box = Miranda(roots.system(), roots.prover().program()).enclose(seed, square, 1e-2 * size, roots.inner());
  if (!box) return std::nullopt;
  roots.tighten(*box);
  return roots.admits(*box) == RootProblem::Answer::yes ? std::optional(Solution{*box, Proof::exists}) : std::nullopt;
}

std::optional<Solution> prove(const RootProblem& roots, std::span<const double> near, RadiusRule rule) {
  const System& system = roots.system();
  Newton newton(system, leading_square(near.size()));
  const Box given = system.with_parameters(point_box(near));
  std::optional<Solution> solution = by_krawczyk(roots, newton, given, rule, 1);
  const auto is_proved = [&] { return solution && solution->proof != Proof::undecided; };
  if (is_proved()) return solution;

  std::vector<double> point = midpoint(given);
  const bool has_moved = newton.iteration().converge(point, newton.square(), Box(near.size(), Interval::entire()), 100);
  const Box better = has_moved ? system.with_parameters(point_box(point)) : given;
  solution = by_krawczyk(roots, newton, better, rule, 8);
  if (!is_proved()) solution = by_parts(roots, newton, better);
  if (!is_proved()) solution = without_derivatives(roots, better, newton.square());
  if (!is_proved() && better != given) solution = without_derivatives(roots, given, newton.square());
  return solution;
}

}  // namespace

Solutions verify(const Problem& problem, std::span<const double> near, const SearchOptions& options, RadiusRule rule) {
  return guarded([&]() -> Solutions {
    const Restated restated = with_double_eq_tol(problem, options, Formulas::equations);
    const Budget budget(restated.options);
    std::optional<Solution> solution;
    const bool is_complete = within_budget([&] {
      const RootProblem roots = RootProblem::roots(restated.problem, restated.options.eq_tol);
      require_point(problem.variables.size(), near);
      solution = prove(roots, near, rule);
    });
    if (!solution) return {is_complete ? Status::unproved : Status::limit};
    solution->box.resize(near.size());
    return {Status::proved, {*solution}};
  });
}

Solutions verify(const Problem& problem, std::span<const double> near, RadiusRule rule) {
  return verify(
      problem, near,
      {.timeout = std::numeric_limits<double>::infinity(), .max_memory = std::numeric_limits<std::size_t>::max()},
      rule);
}

}  // namespace pincer
