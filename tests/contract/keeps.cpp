// Every contractor keeps what it declares.
#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "contract/planted.hpp"
#include "contract/singular.hpp"
#include "pincer/box.hpp"
#include "pincer/contractor.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

struct Candidate {
  std::string name;
  Contractor contractor;
  double least_share;  // Of the boxes, which it must narrow or discard.
};

std::vector<Candidate> single_contractors() {
  return {{"hc4", Contractor::hc4(), 0.3},
          {"envelopes", Contractor::envelopes(), 0.3},
          {"shaving", Contractor::shaving(), 0.3},
          {"affine", Contractor::affine(), 0.1},
          {"optimality", Contractor::optimality(), 0.05},
          {"relaxation", Contractor::relaxation(), 0.1},
          {"bound tightening", Contractor::bound_tightening(), 0.1},
          {"quadratic", Contractor::quadratic(), 0.02},
          {"polytope hull", Contractor::polytope_hull(), 0.3},
          {"newton", Contractor::newton(), 0.1},
          {"growth", Contractor::growth(), 0.002},
          // Few of these problems are singular: singular.cpp has more.
          {"quotients", detail::quotient_contractor(), 0},
          {"exact Lagrangian", detail::exact_lagrangian_contractor(), 0},
          {"poles", detail::pole_contractor(), 0},
          {"long series", detail::long_series_contractor(), 0},
          {"Taylor forms", detail::taylor_contractor(), 0.002}};
}

// The parts of a combination see what earlier ones have noted about a larger box.
Contractor draw_combination(Random& random, const Problem& problem, int depth) {
  static const std::vector<Candidate> singles = single_contractors();
  if (depth == 0) return singles[random.below(static_cast<int>(singles.size()))].contractor;
  std::vector<Contractor> parts;
  for (int count = 2 + random.below(2); count > 0; --count)
    parts.push_back(draw_combination(random, problem, random.below(depth)));
  switch (random.below(6)) {
    case 0: return Contractor::any_of(parts);
    case 1: return Contractor::sequence(parts).fixpoint(0.9, 4);
    case 2: return Contractor::sequence(parts).on(problem);
    default: return Contractor::sequence(parts);
  }
}

std::vector<Candidate> candidates_for(const Problem& problem, Random& random) {
  // The alternative in which the first variable is far away.
  Problem elsewhere = problem;
  elsewhere.variables[0].bounds = Interval(100, 101);
  const Contractor fixed = Contractor::hc4().on(problem);
  const auto body = [fixed](std::span<Subproblem> subproblems, double cutoff) { fixed.contract(subproblems, cutoff); };
  std::vector<Candidate> all = single_contractors();
  all.insert(all.end(), {{"for_minimize", Contractor::for_minimize(), 0.4},
                         {"for_solve", Contractor::for_solve(), 0.4},
                         {"custom", Contractor::custom("mine", Keeps::better_points, body), 0.3},
                         {"fixpoint", Contractor::for_minimize().fixpoint(0.9, 5), 0.4},
                         {"adaptive", Contractor::newton().adaptive(), 0.1},
                         {"any_of", Contractor::any_of({Contractor::hc4().on(elsewhere), fixed}), 0.3},
                         {"combination", draw_combination(random, problem, 3), 0.3}});
  return all;
}

// Mirrored in its upper corner or moved to infinity, a box mostly misses the point. It gives a chance to discard.
Box box_beside(Box box) {
  for (Interval& side : box) side = side.is_bounded() ? side + side.width() : intersect(side, {8, HUGE_VAL});
  return box;
}

}  // namespace

TEST_CASE("every contractor keeps what it declares, and removes something") {
  const int trials = iterations(240);
  constexpr std::size_t around = 7, beside = 3;
  std::vector<Candidate> candidates;
  std::vector<int> contracted;
  for (int trial = 0; trial < trials; ++trial) {
    CAPTURE(trial);
    Random random(9'000'000 + trial);
    const auto objective = static_cast<Planted::Objective>(std::min(trial % 4, 2));
    const Planted planted(random, objective, static_cast<Random::Kind>(trial % 3));
    std::vector<Subproblem> given;
    for (std::size_t k = 0; k < around + beside; ++k) {
      Box box = planted.box_around(random);
      REQUIRE(planted.holds_point(box));
      if (k >= around) box = box_beside(box);
      for (std::size_t j = 0; j < box.size(); ++j)
        box[j] = intersect(box[j], planted.problem.variables[j].bounds.outer());
      if (!box_ops::is_empty(box)) given.push_back({box});
    }
    const std::array slacks{0.0, 0.0, std::ldexp(1, -random.below(40)), HUGE_VAL};
    const double cutoff = planted.value + slacks[random.below(slacks.size())];

    candidates = candidates_for(planted.problem, random);
    contracted.resize(candidates.size());
    for (std::size_t c = 0; c < candidates.size(); ++c) {
      INFO(candidates[c].name);
      const Keeps keeps = candidates[c].contractor.keeps();
      std::vector<Subproblem> results = given;
      // One that keeps all feasible points must do so above the cutoff too.
      candidates[c]
          .contractor.on(planted.problem)
          .contract(results, keeps == Keeps::feasible_points ? cutoff - 1 : cutoff);
      for (std::size_t k = 0; k < given.size(); ++k) {
        CAPTURE(k);
        const Subproblem& result = results[k];
        contracted[c] += result.is_discarded() || result.box != given[k].box ? 1 : 0;
        CHECK((result.is_discarded() || box_ops::is_subset(result.box, given[k].box)));
        if (k >= around || (keeps == Keeps::one_minimiser && objective == Planted::Objective::random)) continue;
        CHECK(result.lower <= (objective == Planted::Objective::none ? -HUGE_VAL : planted.value));
        if (keeps != Keeps::one_minimiser) {
          CHECK(planted.holds_point(result.box));
        } else if (objective == Planted::Objective::least_at_point) {
          CHECK(planted.holds_minimiser(result.box));
        }
      }
    }
  }
  for (std::size_t c = 0; c < candidates.size(); ++c) {
    INFO(candidates[c].name);
    CHECK(contracted[c] >= candidates[c].least_share * trials * (around + beside));
  }
}

TEST_CASE("a combination declares the least that one of its parts keeps") {
  const Contractor newton = Contractor::newton();
  CHECK(Contractor::sequence({newton, newton.fixpoint().adaptive()}).keeps() == Keeps::feasible_points);
  CHECK(Contractor::sequence({Contractor::hc4(), newton}).keeps() == Keeps::better_points);
  CHECK(Contractor::any_of({newton, Contractor::optimality().fixpoint()}).keeps() == Keeps::one_minimiser);
  CHECK(Contractor::for_solve().keeps() != Keeps::one_minimiser);
}
