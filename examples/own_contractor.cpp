// A contractor of your own brings in what you know and pincer does not. Nesbitt's sum a/(b+c) + b/(c+a) + c/(a+b) is
// least on the whole line a = b = c, which a search has to cover with tiny boxes, unless it is told that the sum is
//
//     3/2 + Σ (a - b)² / (2(a + c)(b + c)),  over the three rotations of (a, b, c).
#include <iostream>
#include <pincer/read.hpp>
#include <pincer/strategy.hpp>

using namespace pincer;

// Intervals count the rounding errors, so the bound is true. No denominator is zero, as the variables are positive.
void bound_by_squares(std::span<Subproblem> subproblems, double /*cutoff*/) {
  for (Subproblem& s : subproblems) {
    Interval sum = 1.5;
    for (std::size_t i = 0; i < 3; ++i) {
      const Interval a = s.box[i], b = s.box[(i + 1) % 3], c = s.box[(i + 2) % 3];
      sum += sqr(a - b) / (2 * (a + c) * (b + c));
    }
    s.lower = sum.lo();
  }
}

int main() {
  const Problem problem =
      read_statements({"a/(b + c) + b/(c + a) + c/(a + b)", "a in [1, 4]", "b in [2, 5]", "c in [3, 7]"});
  const Contractor squares = Contractor::custom("squares", Keeps::feasible_points, bound_by_squares);

  const Optimum without = branch_and_bound(problem);
  const Optimum with = branch_and_bound(problem, {Contractor::sequence({squares, Contractor::for_minimize()})});

  std::cout << "min " << to_string(with.value, 9) << " from " << with.boxes << " boxes with the contractor, and from "
            << without.boxes << " without\n";
  const auto is_right = [](const Optimum& x) { return x.status == Status::converged && x.value.contains(1.5); };
  return is_right(with) && is_right(without) && 10 * with.boxes < without.boxes ? 0 : 1;
}
