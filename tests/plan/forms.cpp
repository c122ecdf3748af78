// The forms of a Batch against the oracle, at fixed α.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "evaluate/natural.hpp"
#include "expression/transform.hpp"
#include "plan/batch.hpp"
#include "support/bracket.hpp"
#include "support/random.hpp"
#include "support/targets.hpp"

using namespace pincer;
using namespace pincer::detail;
using namespace pincer::test;

namespace {

void check_at(const Form& form, const Box& box, const std::vector<double>& point, const Bracket& value) {
  REQUIRE_MESSAGE(value.agrees_with(form.range, form.regularity >= Regularity::defined), value, " in ", form.range);
  if (!value.is_defined) return;
  Bracket rest = value - Bracket(form.centre);
  for (std::size_t k = 0; k < form.variables.size(); ++k) {
    const Interval side = box[form.variables[k]];
    if (form.coefficients[k] == 0) continue;
    REQUIRE(side.is_bounded());
    if (!side.is_point()) rest = rest - Bracket(form.coefficients[k]) * symbol_at(side, point[form.variables[k]]);
  }
  REQUIRE_MESSAGE(rest.may_be_in({-form.error, form.error}), rest, " within ", form.error);
}

void check_graph(const Graph& graph, const std::vector<Box>& boxes, Random& random,
                 SharedErrors errors = SharedErrors::dropped) {
  std::vector<Interval> sides;
  std::vector<std::vector<double>> points;
  std::vector<std::vector<Bracket>> values;
  for (const Box& box : boxes) {
    sides.insert(sides.end(), box.begin(), box.end());
    points.push_back(random.inside(box));
    values.push_back(bracket(graph, std::vector<Real>(points.back().begin(), points.back().end())));
  }
  Batch batch(compile(graph, errors));
  for_each_target([&] {
    batch.evaluate(sides, boxes.size());
    for (std::size_t i = 0; i < boxes.size(); ++i) {
      for (std::size_t k = 0; k < values[i].size(); ++k) check_at(batch.form(i, k), boxes[i], points[i], values[i][k]);
    }
  });
}

std::vector<Box> moderate_boxes(Random& random, std::size_t arity, int count) {
  std::vector<Box> boxes(count);
  for (Box& box : boxes) box = random.moderate_box(arity);
  return boxes;
}

}  // namespace

TEST_CASE("forms hold the value at fixed α") {
  Random random(1);
  for (int trial = 0; trial < iterations(600); ++trial) {
    CAPTURE(trial);
    const std::size_t arity = 1 + random.below(4);
    const Function f = random.function(arity, 1 + random.below(25), static_cast<Random::Kind>(trial % 3));
    check_graph(graph_of(f), moderate_boxes(random, arity, 1 + random.below(40)), random);
  }
}

TEST_CASE("forms hold the value on huge, tiny and unbounded boxes") {
  Random random(2);
  for (int trial = 0; trial < iterations(1500); ++trial) {
    CAPTURE(trial);
    const Function f =
        random.function(2, 1 + random.below(3), trial % 2 == 0 ? Random::Kind::any : Random::Kind::polynomial);
    std::vector<Box> boxes(9);
    for (Box& box : boxes)
      box = {random.extreme_interval(), trial % 3 == 0 ? random.moderate_interval() : random.extreme_interval()};
    check_graph(graph_of(f), boxes, random);
  }
}

TEST_CASE("a product whose bound is finite, but not twice that, holds its values") {
  Random random(8);
  for (const char* formula : {"(-x)*(-0.9*x)", "(-x)*(0.9*x)", "x*(-x)", "(y - x)*(y + x)"}) {
    check_graph(graph_of(Function::parse(formula, {"x", "y"})), std::vector(20, Box{{-1.2e154, 1.2e154}, 0}), random);
  }
}

TEST_CASE("outputs that share their work each get their own form") {
  Random random(3);
  for (int trial = 0; trial < iterations(150); ++trial) {
    CAPTURE(trial);
    const Function f = random.function(3, 12, Random::Kind::smooth);
    const std::vector<Function> functions{f, random.function(3, 6, Random::Kind::polynomial), f};
    check_graph(with_jacobian(merge(functions, 3)), moderate_boxes(random, 3, 5), random);
  }
}

TEST_CASE("long sums and long iterations, which drop symbols, stay sound") {
  Random random(4);
  const Function chain = Function::trace(300, [](const auto& x) {
    Expression sum = 0;
    for (std::size_t i = 0; i + 1 < x.size(); ++i)
      sum += 100 * sqr(x[i + 1] - sqr(x[i])) + sqr(1 - x[i]) - x[i * 7 % x.size()] / 3;
    return sum * x[0];
  });
  check_graph(graph_of(chain), moderate_boxes(random, 300, 10), random);
  const Function henon = Function::trace(2, [](const auto& v) {
    Expression x = v[0], y = v[1];
    for (int i = 0; i < 500; ++i) y = 0.3 * std::exchange(x, 1 - 1.05 * sqr(x) + y);
    return x;
  });
  const Box start(2, Interval(-1e-5, 1e-5));
  check_graph(graph_of(henon), std::vector<Box>(8, start), random);
  check_graph(graph_of(henon), std::vector<Box>(8, start), random, SharedErrors::few);
  Batch batch(compile(graph_of(henon)));
  batch.evaluate(start, 1);
  CHECK(batch.form(0, 0).range.width() < 2e-7);
}

TEST_CASE("arithmetic is never wider than the natural extension") {
  Random random(5);
  std::vector<Decorated> natural;
  for (int trial = 0; trial < iterations(2000); ++trial) {
    const Function f = Function::trace(3, [&](const auto& v) {
      std::vector<Expression> pool = v;
      for (int i = 0; i < 8; ++i) {
        const Expression x = pool[random.below(pool.size())];
        const Expression y = random.below(3) == 0 ? Expression(random.moderate()) : pool[random.below(pool.size())];
        const Expression choices[] = {x + y, x - y, y - x, x * y, x / y, y / x, min(x, y), max(x, y), -x};
        pool.push_back(choices[random.below(9)]);
      }
      return pool.back();
    });
    const Box box = random.moderate_box(3);
    Batch batch(compile(graph_of(f)));
    batch.evaluate(box, 1);
    REQUIRE_MESSAGE(f(box).contains(batch.form(0, 0).range), trial, ": ", f(box), " against ", batch.form(0, 0).range);
  }
}

TEST_CASE("a box's form does not depend on the others in its block") {
  Random random(6);
  for (int trial = 0; trial < iterations(200); ++trial) {
    const auto program = compile(graph_of(random.function(2, 10, Random::Kind::any)));
    std::vector<Interval> sides(2 * 11);
    for (Interval& side : sides) side = random.below(4) == 0 ? random.extreme_interval() : random.moderate_interval();
    Batch together(program), alone(program);
    together.evaluate(sides, 11);
    for (std::size_t i = 0; i < 11; ++i) {
      alone.evaluate(std::span(sides).subspan(2 * i, 2), 1);
      const Form x = together.form(i, 0), y = alone.form(0, 0);
      REQUIRE((x.range == y.range && x.centre == y.centre && x.error == y.error && x.regularity == y.regularity));
    }
  }
}

TEST_CASE("part_of holds the points whose symbol is in range, and little more") {
  Random random(7);
  for (int trial = 0; trial < iterations(3000); ++trial) {
    const Interval side = trial % 2 == 0 ? random.moderate_interval() : hull(random.extreme(), random.extreme());
    const Interval alpha = hull(random.uniform(-1, 1), trial % 3 == 0 ? 1 : random.uniform(-1, 1));
    const Interval part = part_of(side, alpha);
    const auto at = [&](double a) { return (side.lo() * (1 - Real(a)) + side.hi() * (1 + Real(a))) / 2; };
    REQUIRE((holds(part, at(alpha.lo())) && holds(part, at(alpha.hi())) && side.contains(part)));
    REQUIRE(Real(part.hi()) - part.lo() <= at(alpha.hi()) - at(alpha.lo()) + 1e-14 * side.magnitude() + 1e-320);
  }
  CHECK(part_of({0, 1}, {2, 3}).is_empty());
  CHECK(part_of({-0x3p1022, 0x3p1022}, {0.5, 0.75}) == Interval(0x3p1021, 0x9p1020));
}

TEST_CASE("a block of any size gives each box the same form, on every target") {
  Random random(9);
  for (int trial = 0; trial < iterations(60); ++trial) {
    const auto program = compile(graph_of(random.function(2, 14, Random::Kind::any)));
    std::vector<Interval> sides(std::size_t{2} * 70);
    for (Interval& side : sides) side = random.moderate_interval();
    for_each_target([&] {
      Batch all(program);
      all.evaluate(sides, 70);
      for (const std::size_t count : {1, 2, 3, 4, 5, 8, 9, 13, 63}) {
        Batch some(program);
        some.evaluate(sides, count);
        const Form x = all.form(count - 1, 0), y = some.form(count - 1, 0);
        REQUIRE((x.range == y.range && x.centre == y.centre && x.error == y.error && x.regularity == y.regularity));
        REQUIRE(std::ranges::equal(x.coefficients, y.coefficients));
      }
    });
  }
}

TEST_CASE("a square that adds a constant to its operand holds the value") {
  Random random(10);
  for (int trial = 0; trial < iterations(400); ++trial) {
    CAPTURE(trial);
    const double constant = trial % 2 == 0 ? random.moderate() : random.extreme();
    const Function f = Function::trace(2, [&](const auto& v) {
      const Expression x = trial % 5 == 0 ? v[0] * v[1] : v[0];
      return sqr(trial % 3 == 0 ? constant - x : x + constant);
    });
    std::vector<Box> boxes = moderate_boxes(random, 2, 8);
    for (int i = 0; i < 8; ++i) boxes.push_back({random.extreme_interval(), random.extreme_interval()});
    boxes.push_back({constant, 1});
    boxes.push_back({-constant, 1});
    check_graph(graph_of(f), boxes, random);
  }
}

TEST_CASE("a product that adds constants to its operands holds the value") {
  Random random(8);
  for (int trial = 0; trial < iterations(400); ++trial) {
    CAPTURE(trial);
    const auto constant = [&] { return trial % 2 == 0 ? random.moderate() : random.extreme(); };
    const Function f =
        Function::trace(2, [&](const auto& v) { return (v[0] + constant()) * (v[trial % 3 % 2] - constant()); });
    std::vector<Box> boxes = moderate_boxes(random, 2, 8);
    for (int i = 0; i < 8; ++i) boxes.push_back({random.extreme_interval(), random.extreme_interval()});
    check_graph(graph_of(f), boxes, random);
  }
  const double most = std::numeric_limits<double>::max();
  const Function edge = Function::trace(2, [](const auto& v) { return (v[0] + 1) * v[1]; });
  check_graph(graph_of(edge), {{{0, most}, {0, 1e-9}}, {{most, most}, {-1e-9, 0}}, {{most / 2, most}, {0, 0}}}, random);
}
