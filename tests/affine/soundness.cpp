// Arb's recipe, at fixed α.
#include <doctest/doctest.h>

#include <bit>
#include <cmath>
#include <string>
#include <tuple>

#include "affine/apply.hpp"
#include "checks.hpp"
#include "support/targets.hpp"

namespace pincer::test {
namespace {

using detail::Op;

/// In a context that has made `first` variables before, so that the symbols fall anywhere in their blocks.
void check_on(const Function& f, const Box& box, Random& random) {
  Context context(all_options[random.below(all_options.size())]);
  const std::size_t first = random.below(4);
  context.variables(Box(first));
  const std::vector<Affine> variables = context.variables(box);
  check_against_oracle(f, evaluate(f, variables, random.below(2) == 0), variables, random, first);
}

/// Each operation on two variables, on one twice, and on a variable and a constant either way round.
std::vector<Function> single_operations(Random& random) {
  std::vector<Function> functions;
  for (int code = static_cast<int>(Op::neg); code < static_cast<int>(Op::select); ++code) {
    const Op op = static_cast<Op>(code);
    if (op == Op::kink || detail::is_special(op)) continue;
    const int count = detail::operand_count(op);
    for (int shape = 0; shape < (count == 1 ? 1 : 4); ++shape) {
      functions.push_back(Function::trace(2, [&](std::vector<Expression> v) {
        if (shape == 1) v[1] = v[0];
        if (shape >= 2) v[shape - 2] = random.moderate();
        return detail::FunctionAccess::apply({op, op == Op::pown ? random.below(11) - 4 : 0},
                                             std::span(v).first(count));
      }));
    }
  }
  return functions;
}

TEST_CASE("every operation holds its values, and is no wider than on intervals") {
  Random random(1);
  for (int round = 0; round < iterations(20); ++round) {
    for (const Function& f : single_operations(random)) {
      const Box box = random.moderate_box(2);
      check_on(f, box, random);
      Context context;
      const Interval outer = evaluate(f, context.variables(box), true).outer();
      const Interval natural = f(box);
      INFO(outer, " against ", natural, " for operation ", static_cast<int>(detail::graph_of(f).nodes.back().op));
      CHECK((natural + natural * Interval(-1e-14, 1e-14)).contains(outer));
    }
  }
}

TEST_CASE("every operation holds its values on zero, subnormal, huge and unbounded ranges") {
  Random random(2);
  for (int round = 0; round < iterations(30); ++round) {
    for (const Function& f : single_operations(random)) {
      const Box box{random.extreme_interval(), random.extreme_interval()};
      check_on(f, box, random);
    }
  }
}

TEST_CASE("random formulas hold their values") {
  Random random(3);
  for (const auto kind : {Random::Kind::polynomial, Random::Kind::smooth, Random::Kind::any}) {
    for (int round = 0; round < iterations(500); ++round) {
      const std::size_t arity = 1 + random.below(round % 4 == 0 ? 12 : 3);
      check_on(random.function(arity, 2 + random.below(12), kind), random.moderate_box(arity), random);
    }
  }
}

TEST_CASE("polynomials hold their values near underflow and overflow") {
  Random random(4);
  constexpr std::array exponents{-1070, -1022, -1000, -530, -511, -350, 340, 510, 1014};
  for_each_target([&] {
    for (int round = 0; round < iterations(1000); ++round) {
      Box box = random.moderate_box(2);
      const double scale = std::ldexp(1, exponents[random.below(exponents.size())]);
      for (Interval& side : box) side = side * scale;
      check_on(random.function(2, 2 + random.below(4), Random::Kind::polynomial), box, random);
    }
  });
}

TEST_CASE("forms of any length hold their values however their operands are shared") {
  Random random(8);
  for_each_target([&] {
    for (int round = 0; round < iterations(150); ++round) {
      Box box;
      for (int count = 1 + random.below(round % 7 != 0 ? 4 : 60); count > 0; --count) {
        const double centre = random.below(3) == 0 ? 0 : random.uniform(-1, 1);
        box.push_back(centre +
                      Interval(-1, 1) * std::ldexp(random.uniform(1, 2), -3 - random.below(round % 4 < 2 ? 20 : 55)));
      }
      const std::vector<double> point = random.inside(box);
      Context context(all_options[random.below(all_options.size())]);
      std::vector<Affine> forms = context.variables(box);
      std::vector<Bracket> values(point.begin(), point.end());
      for (int step = 0; step < (box.size() <= 4 ? 8 : 80); ++step) {
        // Half of the steps build on the first form, which grows long. An operand is lent, shared, or both operands.
        const int i = random.below(2) * random.below(box.size()), j = random.below(box.size());
        const int kind = forms[i].outer().magnitude() > 4 ? 0 : random.below(7);
        const double c = random.uniform(-0.5, 0.5);
        const auto apply = [&]<class T>(T x, T y) -> T {
          switch (kind) {
            case 0: return std::move(x) * T(c);
            case 1: return std::move(x) + std::move(y);
            case 2: return std::move(x) - std::move(y);
            case 3: return std::move(y) - std::move(x);
            case 4: return std::move(x) * std::move(y);
            case 5: return x * x;
            default: return T(c) - std::move(x);
          }
        };
        Affine y = random.below(2) == 0 ? forms[j] : forms[j] * 1.0;
        forms[i] = apply(random.below(2) == 0 ? Affine(forms[i]) : std::move(forms[i]), std::move(y));
        values[i] = apply(values[i], values[j]);
        REQUIRE(holds_at(forms[i], box, point, values[i]));
      }
    }
  });
}

TEST_CASE("the terms of a result do not depend on which operand lends its storage") {
  for_each_target([] {
    Context context;
    const std::vector<Affine> v = context.variables(Box(40, {1, 2}));
    std::vector<Affine> p;
    p.reserve(5);
    for (int i = 0; i < 5; ++i) p.push_back(context.parameter({0.25, 0.5}));
    Affine all;
    for (const Affine& x : v) all += x;
    const std::array shapes{v[0],        v[1] + p[0], v[0] + p[1], v[0] + p[4], v[4],
                            v[0] + v[4], p[0],        all,         v[39],       all + p[0]};
    const auto coefficients = [](const Affine& z) {
      std::vector<std::tuple<Symbol, std::uint64_t, double>> result;
      for (const Term& term : z.terms()) result.emplace_back(term.symbol, term.index, term.coefficient);
      return result;
    };
    for (const Op op : {Op::add, Op::sub, Op::mul}) {
      for (const Affine& x : shapes) {
        for (const Affine& y : shapes) {
          const auto expected = coefficients(detail::apply({op}, x * 1.0, y * 1.0));
          if (&x != &y) CHECK(coefficients(detail::apply({op}, x, y)) == expected);
          CHECK(coefficients(detail::apply({op}, x, y * 1.0)) == expected);
          CHECK(coefficients(detail::apply({op}, x * 1.0, y)) == expected);
        }
      }
    }
  });
}

TEST_CASE("operations with a double hold their values") {
  Random random(5);
  for (int round = 0; round < iterations(1000); ++round) {
    const bool is_extreme = round % 2 == 0;
    const Box box{is_extreme ? random.extreme_interval() : random.moderate_interval()};
    const double c = is_extreme ? random.extreme() : random.moderate();
    const auto all = [c](const auto& x) { return std::array{x + c, c + x, x - c, c - x, x * c, c * x, -x, -(x * c)}; };
    Context context;
    const auto forms = all(context.variable(box[0]));
    const std::vector<double> point = random.inside(box);
    const auto values = all(Real(point[0]));
    for (std::size_t i = 0; i < forms.size(); ++i) REQUIRE(holds_at(forms[i], box, point, values[i]));
  }
}

TEST_CASE("a long sum holds its value in whatever order its terms come") {
  Random random(6);
  for (int round = 0; round < iterations(10); ++round) {
    const Box box = random.moderate_box(120);
    const std::vector<double> point = random.inside(box);
    Context context;
    const std::vector<Affine> x = context.variables(box);
    Affine sum;
    Real value;
    for (int step = 0; step < 150; ++step) {
      const int i = round % 3 == 0 ? step % 120 : round % 3 == 1 ? 119 - step % 120 : random.below(120);
      const int j = random.below(4) == 0 ? random.below(120) : i;
      const bool is_linear = round % 2 == 0;
      const Affine term = is_linear ? 0.1 * x[i] + x[j] : x[i] * x[j];
      const Real exact = is_linear ? 0.1 * Real(point[i]) + point[j] : Real(point[i]) * point[j];
      if (step % 3 == 0) {
        sum -= term;
        value -= exact;
      } else {
        sum += term;
        value += exact;
      }
    }
    CHECK(holds_at(sum, box, point, value));
    const std::vector<Term> terms = sum.terms();
    CHECK(std::is_sorted(terms.begin(), terms.end(), [](const Term& a, const Term& b) {
      return std::pair(a.symbol, a.index) <= std::pair(b.symbol, b.index);
    }));
    // Through a difference, whose range comes from the radius alone.
    CHECK(holds((sum - x[0] + x[0]).outer(), value));
  }
}

TEST_CASE("compound assignment may alias") {
  Random random(7);
  for (int round = 0; round < iterations(200); ++round) {
    const Box box = random.moderate_box(2);
    const auto all = [](const auto& x, const auto& y) {
      std::array z{x * y, x * y, x * y, sqr(y) + 1};
      const auto& same = z;
      z[0] += same[0];
      z[1] -= same[1];
      z[2] *= same[2];
      z[3] /= same[3];
      return z;
    };
    Context context;
    const std::vector<Affine> x = context.variables(box);
    const auto forms = all(x[0], x[1]);
    const std::vector<double> point = random.inside(box);
    const auto values = all(Real(point[0]), Real(point[1]));
    for (std::size_t i = 0; i < forms.size(); ++i) REQUIRE(holds_at(forms[i], box, point, values[i]));
  }
}

TEST_CASE("results are the same in every floating-point environment and on every target") {
  const Box ranges{{0.1, 0.7}, {0x3p-1074, 0x1p-1060}, {-1e200, 3e200}};
  const auto run = [&] {
    std::string text;
    for (const Interval range : ranges) {
      Context context({.product = Product::optimal, .symbol_budget = 4});
      const std::array v{context.variable(range), context.variable(Bounds::between({0.1, 0.2}, {0.9, 1.1}))};
      const auto& [x, y] = v;
      const Affine c = context.parameter({0.3, 0.4});
      std::array results{0.1 * x - y + 0.3,  x * (y + x) * c,  sqr(x) / y,
                         min(x, 0.3 - y),    -x * 3,           if_negative(x - 0x5p-1074, x, y),
                         pow(x, 3) + abs(x), pow(y, 0x1p-1074)};
      condense(results, 9);
      for (const Affine& z : results) {
        const Affine bounds = z.inner().value_or(z.min());
        for (const Affine& part : {z, bounds, Affine(z.max()), Affine(z.contribution(x))}) text += to_string(part);
        text += std::to_string(std::bit_cast<std::uint64_t>(z.error_bound())) + to_string(z.witnesses(v).max[0]);
      }
    }
    return text;
  };
  for_each_target([&] {
    const std::string expected = run();
    std::vector<std::string> found;
    for_each_environment([&] { found.push_back(run()); });
    for (const std::string& text : found) CHECK(text == expected);
  });
}

}  // namespace
}  // namespace pincer::test
