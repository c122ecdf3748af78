// The search of minimize() with parts of the user's own.
#include <algorithm>
#include <atomic>
#include <cmath>
#include <thread>

#include "optimise/problems.hpp"
#include "pincer/box.hpp"
#include "pincer/strategy.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

// It has many local minima. The least is 1, at (0.3, -0.7) alone.
Problem rippled() {
  return stated({"1 + (x - 0.3)^2 + (y + 0.7)^2 + (x - 0.3)*(y + 0.7) + sin(5*(x - 0.3) + 3*(y + 0.7))^2",
                 "x in [-4, 5]", "y in [-5, 3]"});
}

bool holds_the_minimiser(const Subproblem& open) {
  return holds(open.box[0], Real("0.3")) && holds(open.box[1], -Real("0.7")) && open.lower <= 1;
}

std::optional<Split> halve_widest(const Subproblem& subproblem) {
  const std::optional<std::size_t> side = box_ops::widest_side(subproblem.box);
  if (!side) return std::nullopt;
  return Split{*side, subproblem.box[*side].mid()};
}

}  // namespace

TEST_CASE("branch and bound seeks only points within the cutoff") {
  for (const double cutoff : {HUGE_VAL, 1.01}) {
    const BranchAndBoundResult result = branch_and_bound(rippled(), {.cutoff = cutoff});
    CHECK((result.status == Status::converged && result.value.contains(1) && result.value.width() < 2e-6));
  }
  const BranchAndBoundResult none = branch_and_bound(rippled(), {.cutoff = 0.99});
  CHECK((none.status == Status::complete && none.open.empty()));
  CHECK((none.value.lo() >= 0.99 && none.value.contains(1)));
  CHECK(branch_and_bound(stated({"x", "x^2 <= -1", "x in [0, 1]"})).status == Status::infeasible);
}

TEST_CASE("each incumbent is reported on the calling thread, and is better than the last") {
  const Problem problem = rippled();
  const std::thread::id caller = std::this_thread::get_id();
  std::vector<double> values;
  const auto on_incumbent = [&](const Box& point, Interval value) {
    CHECK(std::this_thread::get_id() == caller);
    CHECK(holds(value, evaluate(problem.formulas[0], box_ops::midpoint(point))));
    values.push_back(value.hi());
  };
  const BranchAndBoundResult result = branch_and_bound(problem, {.local_search = false, .on_incumbent = on_incumbent});
  REQUIRE(values.size() > 1);
  CHECK(std::ranges::adjacent_find(values, std::less_equal()) == values.end());
  CHECK(values.back() == result.value.hi());
}

TEST_CASE("a stopping rule ends the search with valid bounds") {
  const auto stop = [](const Progress& progress) { return progress.enclosure.width() < 0.1; };
  Strategy strategy{.contractor = Contractor::affine(), .local_search = false};
  const std::uint64_t all_boxes = branch_and_bound(rippled(), strategy).boxes;
  strategy.stop = stop;
  const BranchAndBoundResult result = branch_and_bound(rippled(), strategy);
  CHECK((result.status == Status::converged && result.value.contains(1) && result.value.width() < 0.1));
  CHECK(result.boxes < all_boxes);
  CHECK(std::ranges::any_of(result.open, holds_the_minimiser));
}

TEST_CASE("the brancher chooses the cuts, and may give a box up") {
  std::atomic<int> cuts = 0;
  const auto counted = [&](const Subproblem& subproblem) { return ++cuts, halve_widest(subproblem); };
  const BranchAndBoundResult result =
      branch_and_bound(rippled(), {.contractor = Contractor::affine(), .brancher = counted});
  CHECK((result.status == Status::converged && result.value.contains(1)));
  CHECK((cuts > 0 && result.boxes <= 1 + 2U * cuts));

  const auto never = [](const Subproblem&) { return std::optional<Split>(); };
  const BranchAndBoundResult whole =
      branch_and_bound(rippled(), {.contractor = Contractor::affine(), .brancher = never});
  CHECK((whole.status == Status::stalled && whole.boxes == 1 && whole.value.contains(1)));
  CHECK(std::ranges::any_of(whole.open, holds_the_minimiser));
}

TEST_CASE("at a limit an open box holds the minimiser") {
  for (const Contractor& contractor : {Contractor::affine(), Contractor::for_minimize()}) {
    for (const std::uint64_t boxes : {0, 1, 2, 5}) {
      CAPTURE(boxes);
      const BranchAndBoundResult result =
          branch_and_bound(rippled(), {.contractor = contractor, .local_search = false}, {.max_boxes = boxes});
      CHECK((result.status == Status::limit && result.boxes <= boxes && result.value.contains(1)));
      CHECK(std::ranges::any_of(result.open, holds_the_minimiser));
      CHECK(std::ranges::is_sorted(result.open, {}, &Subproblem::lower));
    }
  }
  CHECK(std::ranges::any_of(branch_and_bound(rippled(), {}, {.timeout = 0}).open, holds_the_minimiser));
}

TEST_CASE("neither threads nor statistics change the answer of branch and bound") {
  const Problem problem =
      over(5, "[-3, 3]", {sum_of("sin(x#*x@ + #)", 4) + " + cos(x1*x5 + x3)", "x1*x2 + x3^2 + x4*x5 <= 1"});
  // The pause is long enough for the search to start its threads.
  const auto pause = [](const Progress& progress) {
    if (progress.boxes == 0) std::this_thread::sleep_for(std::chrono::milliseconds(15));
    return false;
  };
  const auto run = [&](unsigned threads, std::vector<TechniqueStatistics>* statistics) {
    return branch_and_bound(problem, {.stop = pause, .local_search = false},
                            {.rel = 0, .abs = 0, .max_boxes = 1500, .threads = threads, .statistics = statistics});
  };
  std::vector<TechniqueStatistics> statistics;
  const BranchAndBoundResult first = run(1, nullptr);
  REQUIRE(first.boxes == 1500);
  for (const BranchAndBoundResult& other : {run(2, nullptr), run(2, &statistics)}) {
    CHECK((other.value == first.value && other.point == first.point && other.boxes == first.boxes));
    CHECK(std::ranges::equal(other.open, first.open, {}, &Subproblem::box, &Subproblem::box));
  }
  const auto hc4 = std::ranges::find(statistics, "hc4", &TechniqueStatistics::name);
  REQUIRE(hc4 != statistics.end());
  CHECK((hc4->calls > 0 && hc4->calls <= first.boxes && hc4->discarded <= hc4->calls && hc4->gain > 0));
}

TEST_CASE("branch and bound refuses bad input and bad parts") {
  CHECK_THROWS_AS(branch_and_bound(stated({"x", "x^2", "x in [0, 1]"})), Error);
  for (const double cutoff : {-HUGE_VAL, std::nan("")})
    CHECK_THROWS_AS(branch_and_bound(rippled(), {.cutoff = cutoff}), Error);
  for (const Split split : {Split{2, 0}, Split{0, 5}, Split{0, std::nan("")}})
    CHECK_THROWS_AS(branch_and_bound(rippled(), {.brancher = [split](const Subproblem&) { return split; }}), Error);
  const auto with_body = [](const Contractor::Body& body) {
    return branch_and_bound(rippled(), {.contractor = Contractor::custom("mine", Keeps::better_points, body)});
  };
  CHECK_THROWS_AS(with_body({}), Error);
  CHECK_THROWS_AS(with_body([](std::span<Subproblem> all, double) { all[0].box.pop_back(); }), Error);
  CHECK_THROWS_AS(with_body([](std::span<Subproblem> all, double) { all[0].lower = std::nan(""); }), Error);
  CHECK_THROWS_AS(with_body([](std::span<Subproblem>, double) { throw std::domain_error("mine"); }), std::domain_error);
}

TEST_CASE("a contractor that takes equalities as exact is refused in a search that does not") {
  const Problem problem = read_statements({"x + y", "x in [0, 2]", "y in [0, 2]", "x*y = 1"});
  const Strategy strategy{Contractor::for_minimize().on(problem)};
  CHECK(branch_and_bound(problem, strategy).value.contains(2));
  CHECK_THROWS_AS(branch_and_bound(problem, strategy, {.eq_tol = 0.1}), Error);
}
