// Each command is cut short at many places, and what it returns must hold.
#include <doctest/doctest.h>

#include <algorithm>
#include <limits>
#include <set>
#include <string>

#include "limits/budget.hpp"
#include "pincer/pincer.hpp"

using namespace pincer;

namespace {

constexpr double forever = std::numeric_limits<double>::infinity();

Problem read(const std::vector<std::string>& statements, const std::vector<std::string>& parameters = {}) {
  std::vector<Parameter> declared;
  declared.reserve(parameters.size());
  for (const std::string& text : parameters) declared.push_back(read_parameter(text));
  return read_statements(statements, declared, Undeclared::unbounded);
}

// Calls check() under limits that have no grace, are polled wherever work is counted, and cancel at the k-th poll, for
// ever larger k until it ends by itself.
template <class Check>
void cut_everywhere(Check check) {
  int cuts = 0;
  for (int k = 0;; k += 1 + k / 12, ++cuts) {
    int polls = 0;
    const auto cancelled = [&] {
      detail::work_before_poll = 0;
      return polls++ >= k;
    };
    const detail::Limits limits(forever, std::size_t{1} << 29, cancelled, 0);
    detail::work_before_poll = 0;
    CAPTURE(k);
    check();
    if (!limits.is_spent()) break;
  }
  CHECK(cuts > 20);
}

bool holds(const Box& box, const Box& point) {
  return std::ranges::equal(box, point, [](Interval side, Interval x) { return side.contains(x); });
}

std::string many(int count, const std::string& before, const std::string& after) {
  std::string text = "0";
  for (int k = 0; k < count; ++k) text.append(" + ").append(before).append(std::to_string(k)).append(after);
  return text;
}

std::vector<std::string> with_ranges(std::vector<std::string> statements, int count, const std::string& range) {
  for (int k = 0; k < count; ++k) statements.push_back("x" + std::to_string(k) + " in " + range);
  return statements;
}

}  // namespace

TEST_CASE("range holds wherever it is cut short") {
  struct Case {
    Problem problem;
    Interval min, max;  // Over all values of the parameters.
  };
  for (const Case& c : {Case{read({"x*(1 - x) + y^2 - y", "x in [0, 2]", "y in [0, 2]"}), -2.25, 2.25},
                        Case{read({"x*y", "x in [-2, 2]", "y in [-2, 2]", "x^2 + y^2 = 2"}), -1, 1},
                        Case{read({"c*x*(2 - x)", "x in [0, 3]"}, {"c in [1, 2]"}), {-6, -3}, {1, 2}}}) {
    std::set<Status> statuses;
    cut_everywhere([&] {
      const Range result = range(c.problem);
      statuses.insert(result.status);
      CHECK(result.min.contains(c.min));
      CHECK(result.max.contains(c.max));
      CHECK(result.outer.contains(hull(c.min, c.max)));
      if (result.inner) CHECK(Interval(c.min.hi(), c.max.lo()).contains(*result.inner));
    });
    CHECK((statuses.contains(Status::limit) && statuses.size() == 2));
  }
}

TEST_CASE("minimize holds wherever it is cut short") {
  const Problem problem = read({"x + y", "x in [-2, 2]", "y in [-2, 2]", "x^2 + y^2 <= 2"});
  cut_everywhere([&] {
    const Optimum result = minimize(problem, {}, std::vector{0.5, 0.5});
    CHECK(result.value.contains(-2.0));
    CHECK(result.status == (result.value.width() <= 2e-6 ? Status::converged : Status::limit));
  });
}

TEST_CASE("solve loses no solution wherever it is cut short") {
  const Problem roots = read({"(x^2 - 1)*(x - 3)^2 = 0", "y = x^2", "x in [-4, 4]", "y in [-1, 10]"});
  const Problem slopes = read({"x^3 - 3*x + y^2", "x in [-2, 2]", "y in [-2, 2]"});
  const auto check = [](const Solutions& result, const std::vector<Box>& truth) {
    for (const Box& point : truth)
      CHECK(std::ranges::any_of(result.solutions, [&](const Solution& one) { return holds(one.box, point); }));
    for (const Solution& one : result.solutions) {
      const auto count = std::ranges::count_if(truth, [&](const Box& point) { return holds(one.box, point); });
      if (one.proof != Proof::undecided) CHECK((one.proof == Proof::unique ? count == 1 : count >= 1));
      if (one.proof == Proof::undecided) CHECK(result.status == Status::limit);
    }
  };
  cut_everywhere([&] { check(solve(roots), {{-1, 1}, {1, 1}, {3, 9}}); });
  cut_everywhere([&] { check(stationary_points(slopes), {{-1, 0}, {1, 0}}); });
}

TEST_CASE("verify proves the root or says limit") {
  const Problem problem = read({"x^2 + y^2 = 25", "x*y = 12"});
  cut_everywhere([&] {
    const Solutions result = verify(problem, std::vector{2.9, 4.2}, SearchOptions{});
    REQUIRE(result.status == (result.solutions.empty() ? Status::limit : Status::proved));
    if (!result.solutions.empty()) CHECK(holds(result.solutions[0].box, {3, 4}));
  });
}

TEST_CASE("verify covers the tolerance on equations") {
  const Solutions result = verify(read({"2*x = 1"}), std::vector{0.4}, {.eq_tol = 0.25});
  REQUIRE(result.status == Status::proved);
  CHECK(result.solutions[0].box[0].contains(Interval(0.375, 0.625)));
}

TEST_CASE("pave and image hold wherever they are cut short") {
  const Problem below = read({"y <= 3*x^2", "x in [0, 1]", "y in [0, 4]"});
  const Problem sheared = read({"x + y^2", "y", "x in [0, 1]", "y in [0, 1]"});
  const auto check = [](const Paving& paving) {
    CHECK(paving.volume.contains(1.0));
    CHECK(paving.locate(std::vector{0.75, 0.5}) != Membership::outside);
    CHECK(paving.locate(std::vector{0.125, 0.875}) != Membership::inside);
  };
  cut_everywhere([&] { check(pave(below, {.rel = 0.2})); });
  cut_everywhere([&] { check(image(sheared, {.rel = 0.5})); });
  cut_everywhere([&] { CHECK(reaches(sheared, {0.75, 0.5}) != Membership::outside); });
}

TEST_CASE("linsolve and bvp hold wherever they are cut short") {
  // x = 1/(1 + p) and y = p/(1 + p).
  const Problem system = read({"x + y = 1", "p*x - y = 0"}, {"p in [1, 3]"});
  cut_everywhere([&] {
    const LinearSolution result = linsolve(system);
    CHECK(holds(result.outer, {Interval(0.25, 0.5), Interval(0.5, 0.75)}));
    if (result.inner[0]) CHECK(Interval(0.25, 0.5).contains(*result.inner[0]));
  });
  // y = c·t·(t - 1)/2.
  const BoundaryValueProblem problem = read_bvp({"y'' = c", "y(0) = 0", "y(1) = 0"}, {read_parameter("c in [1, 2]")});
  cut_everywhere([&] { CHECK(pincer::bvp(problem, {.abs = 0.1}).tube(0.5).contains(Interval(-0.25, -0.125))); });
}

TEST_CASE("compare holds wherever it is cut short") {
  const Problem problem = read({"x*(1 - x)", "x in [0, 2]"});
  cut_everywhere([&] {
    const Comparison result = compare(problem, {}, {});
    REQUIRE(result.rows.size() == all_methods.size());
    CHECK(result.contributions.size() == 1);
    for (const Comparison::Row& row : result.rows) {
      CHECK(row.estimate.outer.contains(Interval(-2, 0.25)));
      if (!row.estimate.outer.is_bounded()) CHECK(result.status == Status::limit);
    }
    CHECK(result.range.outer.contains(Interval(-2, 0.25)));
  });
}

TEST_CASE("a problem that outgrows the memory is answered") {
  constexpr int n = 1000;
  const SearchOptions options{.rel = default_volume_rel, .timeout = forever, .max_memory = 0};
  const Paving ball = pave(read(with_ranges({many(n, "x", "^2") + " <= 333"}, n, "[-1, 1]")), options);
  CHECK(ball.status == Status::limit);
  CHECK(ball.locate(std::vector<double>(n, 0.125)) != Membership::outside);

  const Paving waves = image(read(with_ranges({many(n, "x", "^2"), "x0*x1"}, n, "[0, 1]")), options);
  CHECK(waves.status == Status::limit);
  CHECK(waves.locate(std::vector{500.0, 0.5}) != Membership::outside);

  // The graph alone is too large, so the bound is that of interval arithmetic.
  const Range sum = range(read({"sum(i = 1:150000, abs(x - i))", "x in [0, 1]"}), options);
  CHECK(sum.status == Status::limit);
  CHECK(sum.outer == Interval(11'249'925'000.0, 11'250'075'000.0));
}
