// A branch and bound from parts: affine forms bound each box, point at its lowest corner and choose the side to cut,
// and the search stops when the inner estimate of the minimum meets the outer one. It minimises Hartmann's function.
#include <iostream>
#include <pincer/box.hpp>
#include <pincer/plan.hpp>
#include <pincer/strategy.hpp>

using namespace pincer;

// The constants are whole numbers over powers of ten, so that they are exact.
Expression hartmann6(const std::vector<Expression>& x) {
  const int depth[4] = {10, 12, 30, 32};
  const int steepness[4][6] = {{1000, 300, 1700, 350, 170, 800},
                               {5, 1000, 1700, 10, 800, 1400},
                               {300, 350, 170, 1000, 1700, 800},
                               {1700, 800, 5, 1000, 10, 1400}};
  const int centre[4][6] = {{1312, 1696, 5569, 124, 8283, 5886},
                            {2329, 4135, 8307, 3736, 1004, 9991},
                            {2348, 1451, 3522, 2883, 3047, 6650},
                            {4047, 8828, 8732, 5743, 1091, 381}};
  Expression sum = 0;
  for (int i = 0; i < 4; ++i) {
    Expression exponent = 0;
    for (int j = 0; j < 6; ++j)
      exponent += Expression(steepness[i][j]) / 100 * sqr(x[j] - Expression(centre[i][j]) / 10000);
    sum -= Expression(depth[i]) / 10 * exp(-exponent);
  }
  return sum;
}

int main() {
  const Problem problem{variables_of(Box(6, Interval(0, 1))), {Function::trace(6, hartmann6)}};
  const Plan plan(problem.formulas[0]);

  const auto bound = [&](std::span<Subproblem> subproblems, double) {
    Box boxes;
    for (const Subproblem& s : subproblems) boxes.insert(boxes.end(), s.box.begin(), s.box.end());
    Forms forms;
    plan.evaluate(boxes, forms);
    for (std::size_t k = 0; k < subproblems.size(); ++k) {
      subproblems[k].lower = forms.estimate(k).min.lo();
      subproblems[k].guess = box_ops::midpoint(forms.witnesses(k).min);
    }
  };
  const auto cut = [&](const Subproblem& s) -> std::optional<Split> {
    Forms forms;
    plan.evaluate(s.box, forms);
    const std::optional<std::size_t> side = forms.side_to_cut(0);
    if (!side) return std::nullopt;
    return Split{*side, s.box[*side].mid()};
  };
  // The upper end of the enclosure is the inner estimate: a value that is proved to be reached.
  const double tolerance = 3e-6;
  const auto is_narrow = [&](const Progress& progress) { return progress.enclosure.width() <= tolerance; };

  const Contractor contractor =
      Contractor::sequence({Contractor::hc4(), Contractor::custom("forms", Keeps::better_points, bound),
                            Contractor::optimality(), Contractor::quadratic()});
  const Optimum ours = branch_and_bound(problem, {contractor, cut, is_narrow}, {.rel = 0, .abs = 0});
  const Optimum builtin = minimize(problem);

  std::cout << "min " << to_string(ours.value, 9) << " from " << ours.boxes << " boxes; minimize takes "
            << builtin.boxes << "\n";
  const Interval published(-3.32236801142, -3.32236801141);
  const bool is_right = ours.value.width() <= tolerance && !intersect(ours.value, published).is_empty();
  return is_right && ours.boxes <= 3 * builtin.boxes ? 0 : 1;
}
