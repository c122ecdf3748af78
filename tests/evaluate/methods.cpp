// One suite of properties, run on every method against MPFR.
#include <doctest/doctest.h>

#include <algorithm>
#include <cfenv>
#include <cmath>

#include "evaluate/methods.hpp"
#include "evaluate/taylor_frame.hpp"
#include "pincer/estimate.hpp"
#include "support/bracket.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

using Point = std::vector<Real>;

// Each side's ends and centre: the points at which the first-order methods prove their inner ends.
std::vector<Point> grid(const std::vector<Point>& choices) {
  std::vector<Point> points{{}};
  for (const Point& side : choices) {
    std::vector<Point> longer;
    for (const Point& point : points) {
      for (const Real& value : side) longer.emplace_back(point).push_back(value);
    }
    points = longer;
  }
  return points;
}

std::vector<Point> grid(const Box& box) {
  std::vector<Point> choices;
  for (const Interval side : box) choices.push_back({side.lo(), side.mid(), side.hi()});
  return grid(choices);
}

// The Taylor method proves its inner ends at its witnesses. The first and last points are the true ends.
std::vector<Point> with_taylor_witnesses(std::vector<Point> points, const Function& f, const std::vector<Bounds>& sides,
                                         int order) {
  const detail::Graph& graph = detail::graph_of(f);
  const Corners witnesses = detail::TaylorFrame(detail::region_of(graph, sides), order).ends(graph).witnesses;
  const Point lowest = points.front(), highest = points.back();
  for (const Box& witness : {witnesses.min, witnesses.max}) {
    Point& point = points.emplace_back(lowest);
    for (std::size_t i = 0; i < sides.size(); ++i) {
      if (witness[i] != sides[i].lower()) point[i] = witness[i] == sides[i].upper() ? highest[i] : witness[i].lo();
    }
  }
  return points;
}

std::vector<Bracket> values_at(const Function& f, const std::vector<Point>& points) {
  std::vector<Bracket> values;
  values.reserve(points.size());
  for (const Point& point : points) values.push_back(bracket(detail::graph_of(f), point).front());
  return values;
}

std::vector<Point> samples(Random& random, const Box& box, int count) {
  std::vector<Point> points;
  for (int i = 0; i < count; ++i) {
    const std::vector<double> point = random.inside(box);
    points.emplace_back(point.begin(), point.end());
  }
  return points;
}

void check_outer(const Estimate& e, const std::vector<Bracket>& values) {
  for (const Bracket& value : values) CHECK_MESSAGE(value.agrees_with(e.outer, e.continuous), value, " in ", e.outer);
}

void check_inner(const Estimate& e, const std::vector<Bracket>& grid_values) {
  const auto some = [&](auto is) { return std::any_of(grid_values.begin(), grid_values.end(), is); };
  if (e.min.hi() < e.outer.hi()) CHECK_MESSAGE(some([&](auto& y) { return y.may_be_at_most(e.min.hi()); }), e.min);
  if (e.max.lo() > e.outer.lo()) CHECK_MESSAGE(some([&](auto& y) { return y.may_be_at_least(e.max.lo()); }), e.max);
  if (e.inner) CHECK((e.continuous && *e.inner == Interval(e.min.hi(), e.max.lo())));
}

EstimateOptions random_options(Random& random) {
  return {{static_cast<Linearisation>(random.below(2)), static_cast<Product>(random.below(3))}, 1 + random.below(5)};
}

Box sides_of_width(Random& random, std::size_t arity, double width) {
  Box box;
  for (std::size_t i = 0; i < arity; ++i) box.push_back(random.uniform(-2, 2) + Interval(0, width));
  return box;
}

}  // namespace

TEST_CASE("every method holds every value, reaches its inner ends, and keeps its rank") {
  Random random(1);
  for (int trial = 0; trial < iterations(1500); ++trial) {
    const std::size_t arity = 1 + random.below(3);
    const Function f =
        random.function(arity, 1 + random.below(10), trial % 4 == 0 ? Random::Kind::smooth : Random::Kind::any);
    const Box box = random.moderate_box(arity);
    const EstimateOptions options = random_options(random);
    const std::vector<Bracket> on_grid =
        values_at(f, with_taylor_witnesses(grid(box), f, {box.begin(), box.end()}, options.taylor_order));
    const std::vector<Bracket> inside = values_at(f, samples(random, box, 6));
    const Estimate best = estimate(f, box, Method::best, options);
    for (const Method method : all_methods) {
      INFO("trial ", trial, ", ", to_string(method));
      const Estimate e = estimate(f, box, method, options);
      check_outer(e, on_grid);
      check_outer(e, inside);
      check_inner(e, on_grid);
      CHECK((e.min.contains(best.min) && e.max.contains(best.max)));
    }
  }
}

TEST_CASE("every method holds every value on huge, tiny and unbounded boxes") {
  Random random(2);
  for (int trial = 0; trial < iterations(1000); ++trial) {
    const Function f = random.function(2, 1 + random.below(2), Random::Kind::any);
    const Box box{random.extreme_interval(), random.extreme_interval()};
    const EstimateOptions options = random_options(random);
    const std::vector<Bracket> values = values_at(f, samples(random, box, 8));
    for (const Method method : all_methods) {
      INFO("trial ", trial, ", ", to_string(method), " on ", box[0], box[1]);
      check_outer(estimate(f, box, method, options), values);
    }
  }
}

TEST_CASE("ends that are not doubles, and parameters, are never overstated") {
  Random random(3);
  for (int trial = 0; trial < iterations(300); ++trial) {
    const Function g =
        random.function(3, 2 + random.below(6), trial % 2 == 0 ? Random::Kind::polynomial : Random::Kind::any);
    const Interval spread = random.moderate() + Interval(0, std::ldexp(1, -random.below(12)));
    const Function f = Function::trace(2, [&](const auto& v) {
      return g(std::vector{v[0], v[1], Expression(Parameter{"c", spread})});
    });
    // Wide enclosures of the ends show at once if a method reaches for the outer ones.
    std::vector<Variable> variables;
    std::vector<Point> choices;
    for (const Interval side : sides_of_width(random, 2, 0.5)) {
      const Bounds bounds = Bounds::between(side.lo() + Interval(-0.1, 0.01), side.hi() + Interval(-0.01, 0.1));
      variables.push_back({"x", bounds});
      choices.push_back({random.inside(bounds.lower()), bounds.outer().mid(), random.inside(bounds.upper())});
    }
    choices.push_back({random.inside(spread)});
    const std::vector<Bracket> values =
        values_at(f, with_taylor_witnesses(grid(choices), f, {variables[0].bounds, variables[1].bounds}, 2));
    for (const Method method : all_methods) {
      INFO("trial ", trial, ", ", to_string(method));
      const Estimate e = estimate(f, variables, method);
      check_outer(e, values);
      check_inner(e, values);
    }
  }
}

TEST_CASE("the chain and affine methods are never wider than those they build on") {
  Random random(4);
  for (int trial = 0; trial < iterations(1000); ++trial) {
    const Function f = random.function(2, 1 + random.below(10), Random::Kind::any);
    const Box box = random.moderate_box(2);
    // Elementary functions are a few ulps from tightest, so a narrower operand may give a result that much wider.
    const auto is_within = [&](Method method, Method rival) {
      const Interval wide = estimate(f, box, rival).outer;
      return (wide + wide * Interval(-1e-12, 1e-12)).contains(estimate(f, box, method).outer);
    };
    INFO("trial ", trial);
    CHECK(is_within(Method::mean_value_chain, Method::interval));
    CHECK(is_within(Method::mean_value_chain, Method::mean_value));
    CHECK(f(box).contains(estimate(f, box, Method::affine).outer));
  }
}

TEST_CASE("on small boxes every centred method is tight to second order, inside and out") {
  Random random(5);
  // Second order is not yet small on the rare function that oscillates within the box.
  std::array<int, all_methods.size()> loose{};
  for (int trial = 0; trial < iterations(100); ++trial) {
    const Function f = random.function(2, 5, Random::Kind::smooth);
    const Box box = sides_of_width(random, 2, 1e-6);
    const Interval natural = f(box);
    for (const Method method : std::span(all_methods).subspan(1)) {
      const Estimate e = estimate(f, box, method);
      const double allowed = 1e-3 * natural.width() + 1e-11 * (1 + natural.magnitude());
      if (std::max(e.min.width(), e.max.width()) > allowed) ++loose[static_cast<std::size_t>(method)];
    }
  }
  for (const int count : loose) CHECK(count < iterations(1));
}

TEST_CASE("the gradient holds every difference quotient") {
  Random random(6);
  for (int trial = 0; trial < iterations(1500); ++trial) {
    const Function f = random.function(2, 1 + random.below(8), Random::Kind::any);
    const Box box = random.moderate_box(2);
    const Box partials = gradient(f, box);
    const std::vector<double> from = random.inside(box);
    for (std::size_t i = 0; i < 2; ++i) {
      std::vector<double> to = from;
      to[i] = random.inside(box[i]);
      if (partials[i].is_entire() || to[i] == from[i]) continue;
      const Bracket start = bracket(f, from);
      const Bracket end = bracket(f, to);
      INFO("trial ", trial);
      if (!start.is_defined && !end.is_defined) continue;
      CHECK(((end - start) / (Bracket(to[i]) - Bracket(from[i]))).may_be_in(partials[i]));
    }
  }
}

TEST_CASE("no method depends on the caller's rounding mode") {
  const Function f = Function::parse("exp(x*y) / (1 + x^2) - 0.1*y", {"x", "y"});
  const Box box{{0.3, 0.4}, {-1.1, -0.9}};
  for (const Method method : all_methods) {
    std::fesetround(FE_DOWNWARD);
    const Estimate e = estimate(f, box, method);
    const int left = std::fegetround();
    std::fesetround(FE_TONEAREST);
    CHECK(left == FE_DOWNWARD);
    CHECK((e.min == estimate(f, box, method).min && e.max == estimate(f, box, method).max));
  }
}
