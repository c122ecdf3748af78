// The search of solve() with parts of the user's own.
#include <doctest/doctest.h>

#include <atomic>

#include "pincer/box.hpp"
#include "pincer/strategy.hpp"
#include "solve/answers.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

Problem circle_and_hyperbola() { return stated({"x^2 + y^2 = 5", "x*y = 2", "x in [-3, 4]", "y in [-4, 3]"}); }

void check_four_roots(const Solutions& answer) {
  for (const std::vector<Real>& root : {std::vector<Real>{1, 2}, {2, 1}, {-1, -2}, {-2, -1}})
    CHECK(boxes_holding(answer, root) >= 1);
}

}  // namespace

TEST_CASE("branch and prune finds the roots with the user's contractor and brancher") {
  std::atomic<int> cuts = 0;
  const auto brancher = [&](const Subproblem& subproblem) -> std::optional<Split> {
    ++cuts;
    const std::optional<std::size_t> side = box_ops::widest_side(subproblem.box);
    if (!side) return std::nullopt;
    return Split{*side, subproblem.box[*side].mid()};
  };
  const Solutions answer =
      branch_and_prune(circle_and_hyperbola(), {.contractor = Contractor::hc4(), .brancher = brancher});
  CHECK((answer.status == Status::complete && proofs(answer) == "uuuu" && cuts >= 3));
  check_four_roots(answer);
}

TEST_CASE("branch and prune loses no root when it is stopped") {
  const auto stop = [](const Progress& progress) { return progress.boxes > 0; };
  const Solutions answer = branch_and_prune(circle_and_hyperbola(), {.contractor = Contractor::hc4(), .stop = stop});
  CHECK(answer.status == Status::limit);
  check_four_roots(answer);
}

TEST_CASE("branch and prune refuses a contractor that keeps only one minimiser") {
  for (const Contractor& contractor :
       {Contractor::optimality(), Contractor::for_minimize(), Contractor::optimality().on(circle_and_hyperbola())})
    CHECK_THROWS_AS(branch_and_prune(circle_and_hyperbola(), {.contractor = contractor}), Error);
}
