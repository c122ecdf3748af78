#include "functions/catalogue.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <set>

#include "functions/shape.hpp"
#include "support/random.hpp"
#include "support/real.hpp"

namespace pincer::test {
namespace {

using namespace detail;
using enum Regularity;

std::vector<Operation> operations() {
  std::vector<Operation> list;
  for (int op = static_cast<int>(Op::neg); op < static_cast<int>(Op::select); ++op) {
    if (!is_special(static_cast<Op>(op))) list.push_back({static_cast<Op>(op)});  // Those have tests of their own.
  }
  for (const int n : {-4, -3, -1, 1, 2, 3, 4, 7}) list.push_back({Op::pown, n});
  return list;
}

Interval draw(Random& random) {
  switch (random.below(6)) {
    case 0: return random.extreme_interval();
    case 1: return hull(random.below(3) - 1, random.below(3) - 1);
    case 2: return hull(random.uniform(-1, 1), random.uniform(-1, 1));
    default: return random.moderate_interval();
  }
}

// Calls body(f, a, b) on random operands for every operation.
template <class Body>
void for_operands(Random& random, int count, Body body) {
  for (const Operation f : operations()) {
    for (int i = 0; i < iterations(count); ++i) {
      const Interval a = draw(random);
      const Interval b = draw(random);
      INFO("op ", static_cast<int>(f.op), "^", f.exponent, " on ", a, " ", b);
      body(f, a, b);
    }
  }
}

TEST_CASE("enclosure, regularity and approximation agree with the true values") {
  Random random(1);
  for_operands(random, 200, [&](Operation f, Interval a, Interval b) {
    const Interval range = enclose(f, a, b);
    const Regularity level = regularity(f, a, b);
    CHECK(range.is_empty() == (level == nowhere));
    const double x = random.inside(a);
    const double y = random.inside(b);
    const Real value = apply(f, x, y);
    CHECK((value.is_defined() ? holds(range, value) : level < defined));
    CHECK(std::isnan(approximate(f, x, y)) == !value.is_defined());
    if (std::isfinite(value.nearest())) CHECK(approximate(f, x, y) == doctest::Approx(value.nearest()));
  });
}

TEST_CASE("derivatives obey the mean-value theorem wherever a function is Lipschitz") {
  Random random(2);
  for_operands(random, 200, [&](Operation f, Interval a, Interval b) {
    if (regularity(f, a, b) < lipschitz || a.magnitude() > 500 || b.magnitude() > 500) return;
    const auto [by_a, by_b] = derivatives(f, a, b, enclose(f, a, b));
    const double x[] = {random.inside(a), random.inside(a)};
    const double y[] = {random.inside(b), random.inside(b)};
    const Interval change = by_a * (Interval(x[1]) - x[0]) + by_b * (Interval(y[1]) - y[0]);
    const Real first = apply(f, x[0], y[0]);
    const Real difference = apply(f, x[1], y[1]) - first;
    const Real oracle_error = abs(first) * 0x1p-300 + abs(difference) * 0x1p-300;
    CHECK(change.lo() <= difference + oracle_error);
    CHECK(change.hi() >= difference - oracle_error);
  });
}

TEST_CASE("derivatives at a point are the true ones, in each number type") {
  Random random(3);
  for (const Operation f : operations()) {
    for (int i = 0; i < iterations(20); ++i) {
      const double point[] = {random.uniform(-2, 2), random.uniform(-2, 2)};
      const auto [a, b] = point;
      if (regularity(f, a, b) != smooth) continue;
      for (int k = 0; k < operand_count(f.op); ++k) {
        INFO("op ", static_cast<int>(f.op), " operand ", k);
        const Real step = 0x1p-120;
        const Real moved = k == 0 ? apply(f, a + step, b) : apply(f, a, b + step);
        const auto truth = doctest::Approx(((moved - apply(f, a, b)) / step).nearest()).epsilon(1e-11);
        CHECK(derivatives(f, a, b, approximate(f, a, b))[k] == truth);
        const Interval enclosure = derivatives(f, Interval(a), Interval(b), enclose(f, a, b))[k];
        CHECK(enclosure.lo() == truth);
        CHECK(enclosure.hi() == truth);
        const Function traced = Function::trace(2, [&](const std::vector<Expression>& v) {
          return derivatives(f, v[0], v[1], FunctionAccess::apply(f, std::span(v).first(operand_count(f.op))))[k];
        });
        CHECK(evaluate(traced, point).nearest() == truth);
      }
    }
  }
}

TEST_CASE("the curvature in an entry is the function's own") {
  Random random(4);
  for (const Operation f : operations()) {
    const Curvature curvature = shape_of(f.op).curvature;
    if (curvature == Curvature::unknown) continue;
    for (int i = 0; i < 20; ++i) {
      const double t = random.uniform(-1.5, 1.5);
      if (regularity(f, t + Interval(-0x1p-20, 0x1p-20)) != smooth) continue;
      const Real bend = apply(f, Real(t) - 0x1p-20) + apply(f, Real(t) + 0x1p-20) - 2 * apply(f, t);
      const bool is_concave = curvature == Curvature::concave ||
                              curvature == (t > 0 ? Curvature::concave_above_zero : Curvature::convex_above_zero);
      CHECK((bend < 0) == is_concave);
    }
  }
}

TEST_CASE("narrowing keeps every solution") {
  Random random(5);
  for_operands(random, 250, [&](Operation f, Interval a, Interval b) {
    const double x = random.inside(a);
    const double y = random.inside(b);
    const Real exact = apply(f, x, y);
    if (!exact.is_defined()) return;
    Interval value =
        exact.down() == HUGE_VAL || exact.up() == -HUGE_VAL ? Interval::entire() : Interval(exact.down(), exact.up());
    // The oracle rounds too, as in tanh 1000 = 1.
    if (value.is_point() && f.op < Op::abs)
      value = intersect(value * Interval(1 - 0x1p-53, 1 + 0x1p-52) + Interval(-5e-324, 5e-324), enclose(f, x, y));
    if (value.is_point() && f.op > Op::kink) value = enclose(f, x, y);
    if (random.below(2) == 0) value = hull(value, draw(random));
    Interval new_a = a;
    Interval new_b = b;
    narrow_operands(f, value, new_a, new_b);
    CHECK_MESSAGE((new_a.contains(x) && new_b.contains(y)), x, " ", y, " gives ", value);
    CHECK((a.contains(new_a) && b.contains(new_b)));
  });
}

bool narrows(Operation f, Interval value, Interval a, Interval b, Interval expected) {
  narrow_operands(f, value, a, b);
  return expected.is_empty() ? a.is_empty()
                             : std::abs(a.lo() - expected.lo()) + std::abs(a.hi() - expected.hi()) < 1e-12;
}

TEST_CASE("narrowing finds the hull of the branches") {
  const double pi = Interval::pi().mid();
  CHECK(narrows({Op::sqr}, {4, 9}, {-1, 10}, {}, {2, 3}));
  CHECK(narrows({Op::sqr}, {4, 9}, {-1, 1}, {}, Interval::empty()));
  CHECK(narrows({Op::pown, 6}, {1, 64}, {-10, 0.5}, {}, {-2, -1}));
  CHECK(narrows({Op::pown, -3}, {-1, 0.125}, {-0.5, 9}, {}, {2, 9}));
  CHECK(narrows({Op::abs}, {1, 2}, {-9, 1.5}, {}, {-2, 1.5}));
  CHECK(narrows({Op::cosh}, {-5, std::cosh(2.0)}, {-9, 9}, {}, {-2, 2}));
  CHECK(narrows({Op::mul}, {1, 2}, {-0.5, 9}, {-1, 4}, {0.25, 9}));
  CHECK(narrows({Op::sin}, {0.5, 2}, {3, 20}, {}, {13 * pi / 6, 20}));
  CHECK(narrows({Op::cos}, 0, {-9, 4}, {}, {-2.5 * pi, 0.5 * pi}));
  CHECK(narrows({Op::cos}, {0.9, 1}, {1, 5}, {}, Interval::empty()));
  CHECK(narrows({Op::tan}, 1, {1, 8}, {}, {1.25 * pi, 2.25 * pi}));
  CHECK(narrows({Op::atan}, {0, 2}, {-9, 9}, {}, {0, 9}));
  CHECK(narrows({Op::floor}, {0.5, 2.5}, {-9, 9}, {}, {1, 3}));
  CHECK(narrows({Op::sign}, {0.2, 0.8}, {-9, 9}, {}, Interval::empty()));
  CHECK(narrows({Op::pow}, {-1, 8}, {-9, 9}, 1.5, {0, 4}));
  CHECK(narrows({Op::atan2}, pi / 4, {-9, 9}, {1, 2}, {1, 2}));
  CHECK(narrows({Op::hypot}, 5, {0, 9}, {3, 4}, {3, 4}));
  CHECK(narrows({Op::max}, {1, 2}, {-9, 9}, {-1, 0}, {1, 2}));
}

TEST_CASE("narrowing inverts every monotone function") {
  for (const Operation f : operations()) {
    const Curvature curvature = shape_of(f.op).curvature;
    if (curvature == Curvature::unknown || curvature == Curvature::valley) continue;
    const Interval x = f.op == Op::acosh ? Interval(1.25, 1.5) : Interval(0.25, 0.5);
    CHECK_MESSAGE(narrows(f, enclose(f, x), {-2, 2}, {}, x), static_cast<int>(f.op));
  }
}

TEST_CASE("regularity at edges, kinks, steps, poles and cuts") {
  CHECK(regularity({Op::sqrt}, {0, 1}) == continuous);
  CHECK(regularity({Op::sqrt}, {-1, 0}) == partial);
  CHECK(regularity({Op::cbrt}, {-1, 1}) == continuous);
  CHECK(regularity({Op::log}, {0, 1}) == partial);
  CHECK(regularity({Op::exp}, Interval::entire()) == smooth);
  CHECK(regularity({Op::exp}, Interval::empty()) == nowhere);
  CHECK(regularity({Op::asin}, {0, 1}) == continuous);
  CHECK(regularity({Op::atanh}, {1, 2}) == nowhere);
  CHECK(regularity({Op::tan}, {1, 2}) == partial);
  CHECK(regularity({Op::tan}, {2, 4}) == smooth);
  CHECK(regularity({Op::pown, -2}, {0, 1}) == partial);
  CHECK(regularity({Op::abs}, {0, 1}) == lipschitz);
  CHECK(regularity({Op::min}, {0, 1}, {1, 2}) == lipschitz);
  CHECK(regularity({Op::sign}, {0, 1}) == defined);
  CHECK(regularity({Op::floor}, {1, 1.5}) == continuous);
  CHECK(regularity({Op::floor}, {0.5, 1}) == defined);
  CHECK(regularity({Op::ceil}, {0.5, 1}) == continuous);
  CHECK(regularity({Op::pow}, {0, 1}, {0.5, 2}) == continuous);
  CHECK(regularity({Op::pow}, {0, 1}, {0, 2}) == partial);
  CHECK(regularity({Op::pow}, 0, {-1, 0}) == nowhere);
  CHECK(regularity({Op::atan2}, {-1, 0}, {-2, -1}) == defined);
  CHECK(regularity({Op::atan2}, {0, 1}, {-2, -1}) == continuous);
  CHECK(regularity({Op::atan2}, {0, 1}, {0, 1}) == partial);
  CHECK(regularity({Op::hypot}, {0, 1}, {0, 1}) == lipschitz);
}

TEST_CASE("each function has a name of its own") {
  std::set<std::string_view> names;
  for (const NamedFunction& function : named_functions()) CHECK(names.insert(function.name).second);
#define PINCER_CHECK(name, ...) CHECK(names.erase(#name) == 1);
  PINCER_UNARY_FUNCTIONS(PINCER_CHECK)
  PINCER_FUNCTIONS_OF_ORDER(PINCER_CHECK)
#undef PINCER_CHECK
  CHECK(names == decltype(names){"atan2", "hypot", "max", "min", "pow", "sqr"});
}

}  // namespace
}  // namespace pincer::test
