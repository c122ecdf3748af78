// What the inner estimate is worth as a stopping criterion. branch_and_bound() is given a bare strategy, which
// only bisects, bounds by one of three methods, and stops in one of two ways:
//
//   width  when the lowest box is narrower than the tolerance times the whole box, which proves nothing about the gap;
//   inner  when the gap between the least outer bound and the least inner bound meets the tolerance.
//
// The last row of each problem is pincer::minimize, with all its devices.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <string>
#include <vector>

#include "pincer/box.hpp"
#include "pincer/estimate.hpp"
#include "pincer/plan.hpp"
#include "pincer/read.hpp"
#include "pincer/strategy.hpp"

using namespace pincer;

namespace {

constexpr double tolerance = 1e-6;
const SearchOptions options{.rel = tolerance, .abs = tolerance, .max_boxes = 1'000'000, .threads = 1};

// Affine forms point at their lowest corner. The other methods give no guess, so the search takes the midpoint.
Contractor bound_by(const Function& f, Method method) {
  const auto by_forms = [plan = Plan(f)](std::span<Subproblem> subproblems, double) {
    thread_local Forms forms;
    Box boxes;
    for (const Subproblem& s : subproblems) boxes.insert(boxes.end(), s.box.begin(), s.box.end());
    plan.evaluate(boxes, forms);
    for (std::size_t k = 0; k < subproblems.size(); ++k) {
      subproblems[k].lower = forms.estimate(k).min.lo();
      subproblems[k].guess = box_ops::midpoint(forms.witnesses(k).min);
    }
  };
  const auto one_by_one = [f, method](std::span<Subproblem> subproblems, double) {
    for (Subproblem& s : subproblems)
      s.lower = (method == Method::interval ? f(s.box) : estimate(f, s.box, method).outer).lo();
  };
  return Contractor::custom("bound", Keeps::feasible_points,
                            method == Method::affine ? Contractor::Body(by_forms) : one_by_one);
}

Optimum bisection(const Problem& problem, const Contractor& bound, bool stops_by_inner) {
  Box whole;
  for (const Variable& variable : problem.variables) whole.push_back(variable.bounds.outer());
  double narrow_bound = HUGE_VAL;  // The least bound of a narrow box. There is only one thread.
  const auto brancher = [&](const Subproblem& s) -> std::optional<Split> {
    const std::optional<std::size_t> j = box_ops::widest_side(s.box, whole);
    if (j && (stops_by_inner || s.box[*j].width() > tolerance * whole[*j].width())) return Split{*j, s.box[*j].mid()};
    narrow_bound = std::min(narrow_bound, s.lower);
    return std::nullopt;
  };
  const auto is_lowest_narrow = [&](const Progress& progress) { return narrow_bound <= progress.enclosure.lo(); };
  SearchOptions limits = options;
  if (!stops_by_inner) limits.rel = limits.abs = 0;
  return branch_and_bound(
      problem, {.contractor = bound, .brancher = brancher, .stop = is_lowest_narrow, .local_search = false}, limits);
}

// Runs it for at least a twentieth of a second of processor time.
template <class Search>
void print_row(const char* problem, const std::string& method, const char* stop, Search search) {
  const std::clock_t start = std::clock();
  Optimum result = search();
  int runs = 1;
  for (; std::clock() - start < CLOCKS_PER_SEC / 20; ++runs) result = search();
  const double milliseconds = 1e3 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / runs;
  std::printf("| %s | %s | %s | %s%llu | %.3g | %.1e |\n", problem, method.c_str(), stop,
              result.status == Status::limit ? "over " : "", static_cast<unsigned long long>(result.boxes),
              milliseconds, result.value.width());
}

void compare(const char* name, const std::vector<std::string>& statements) {
  const Problem problem = read_statements(statements);
  for (const Method method : {Method::interval, Method::mean_value, Method::affine}) {
    const Contractor bound = bound_by(problem.formulas[0], method);
    for (const bool stops_by_inner : {false, true}) {
      print_row(name, std::string(to_string(method)), stops_by_inner ? "inner" : "width",
                [&] { return bisection(problem, bound, stops_by_inner); });
    }
  }
  print_row(name, "`minimize`", "inner", [&] { return minimize(problem, options); });
}

}  // namespace

int main() {
  std::puts("| Problem | Bound | Stop | Boxes | Milliseconds | Gap proved |\n|---|---|---|--:|--:|--:|");
  compare("cubic", {"(x^2 - 8*x + 16)*(x - 3)", "x in [3.1, 5]"});
  compare("six-hump camel", {"(4 - 2.1*x^2 + x^4/3)*x^2 + x*y + (4*y^2 - 4)*y^2", "x in [-3, 3]", "y in [-2, 2]"});
  compare("goldstein-price", {"(1 + (x + y + 1)^2*(19 - 14*x + 3*x^2 - 14*y + 6*x*y + 3*y^2))*"
                              "(30 + (2*x - 3*y)^2*(18 - 32*x + 12*x^2 + 48*y - 36*x*y + 27*y^2))",
                              "x in [-2, 2]", "y in [-2, 2]"});
  compare("trid-4", {"(a - 1)^2 + (b - 1)^2 + (c - 1)^2 + (d - 1)^2 - a*b - b*c - c*d", "a in [-16, 16]",
                     "b in [-16, 16]", "c in [-16, 16]", "d in [-16, 16]"});
}
