#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "checks.hpp"

namespace pincer::test {
namespace {

bool is_near(Interval found, Interval exact, double tolerance = 1e-12) {
  return found.contains(exact) && (exact + Interval(-tolerance, tolerance)).contains(found);
}

TEST_CASE("linear formulas are exact but for rounding") {
  Context context;
  const Affine x = context.variable({3, 5});
  const Affine y = context.variable({-1, 2});
  CHECK(x.inner() == Interval(3, 5));
  CHECK(x.error_bound() == 0);
  CHECK((x - Affine(x)).outer() == Interval(0));
  const Affine z = 3 * x - y / 4 - (x - y);
  CHECK(is_near(z.outer(), {5.25, 11.5}));
  CHECK(is_near({5.25, 11.5}, z.inner().value()));
}

TEST_CASE("an error that is used twice cancels, and one that is used once takes no symbol") {
  Context context;
  const Affine x = context.variable({-1, 2});
  const Affine y = context.variable({1, 3});
  const Affine z = exp(x) * y;
  CHECK(count_terms(z, Symbol::error) == 0);
  CHECK(is_near(((z + x) - z).outer(), {-1, 2}));
  CHECK(count_terms(z, Symbol::error) == 1);
}

TEST_CASE("the error of a smooth formula is of second order") {
  Random random(1);
  for (int round = 0; round < iterations(100); ++round) {
    const Function f = random.function(2, 5, Random::Kind::smooth);
    const double a = random.uniform(-1, 1);
    const double b = random.uniform(-1, 1);
    const auto error = [&](double r) {
      Context context;
      const Affine y = evaluate(f, context.variables(Box{{a - r, a + r}, {b - r, b + r}}), true);
      double sum = y.private_error();
      for (const Term& term : y.terms()) sum += term.symbol == Symbol::error ? std::abs(term.coefficient) : 0;
      return sum;
    };
    CHECK(error(1e-4) <= error(1e-3) / 50 + 1e-9);
  }
}

TEST_CASE("the optimal product finds the extremes, the standard one lies between it and the crude one") {
  Random random(2);
  for (int round = 0; round < iterations(200); ++round) {
    const int size = 1 + random.below(6);
    std::vector<std::array<double, 2>> weights(size);
    for (auto& weight : weights) weight = {random.below(9) - 4.0, random.below(9) - 4.0};
    const auto quadratic_part = [&](Product product) {
      Context context({.product = product});
      Affine u;
      Affine v;
      for (const auto [a, b] : weights) {
        const Affine x = context.variable({-1, 1});
        u += a * x;
        v += b * x;
      }
      return (u * v).outer();
    };
    // u·v has its extremes on the edges of the cube, along each of which it is a parabola.
    Interval exact = 0;
    for (int corner = 0; corner < 1 << size; ++corner) {
      for (int free = 0; free < size; ++free) {
        double u = 0;
        double v = 0;
        for (int i = 0; i < size; ++i) {
          const int sign = i == free ? 0 : (corner >> i) % 2 * 2 - 1;
          u += sign * weights[i][0];
          v += sign * weights[i][1];
        }
        const auto [a, b] = weights[free];
        const double t = a * b == 0 ? 0 : std::clamp(-(a * v + b * u) / (2 * a * b), -1.0, 1.0);
        for (const double at : {-1.0, t, 1.0}) exact = hull(exact, ((Real(a) * at + u) * (Real(b) * at + v)).nearest());
      }
    }
    const Interval rounding{-1e-10, 1e-10};
    CHECK(is_near(quadratic_part(Product::optimal), exact, 1e-6));
    CHECK(quadratic_part(Product::standard).contains(exact));
    CHECK((quadratic_part(Product::crude) + rounding).contains(quadratic_part(Product::standard)));
  }
}

TEST_CASE("the standard product is exact for multiples of one form") {
  Context context;
  const Affine u = context.variable({-1, 1}) + 2 * context.variable({-1, 1});
  CHECK(is_near((u * (-2 * u)).outer(), {-18, 0}));
}

TEST_CASE("what dividend and divisor share cancels") {
  Context context;
  const Affine y = context.variable({1, 3});
  CHECK(is_near((3 * y / y).outer(), 3));
  CHECK((y * (1 / y)).outer().width() > 0.3);
}

TEST_CASE("Chebyshev's line has the least error, and the min-range line the exact range") {
  const auto exponential = [](Linearisation choice) {
    Context context({.linearisation = choice});
    return exp(context.variable({0, 1}));
  };
  const Affine chebyshev = exponential(Linearisation::chebyshev);
  const Affine min_range = exponential(Linearisation::min_range);
  CHECK(chebyshev.private_error() == doctest::Approx(0.105933).epsilon(1e-3));
  CHECK(min_range.centre() - min_range.terms().at(0).coefficient - min_range.private_error() == doctest::Approx(1));
}

TEST_CASE("published examples") {
  Context context;
  const Affine x = context.variable({3, 5});
  CHECK(Interval(-2.001, 0.001).contains(((8 * x - sqr(x) - 16) * (x - 3)).outer()));
  const Affine t = context.variable({0.9, 1.1});
  CHECK(is_near((t * (t - 2)).outer(), {-1, -0.99}));
  CHECK(is_near((sqr(t) - 2 * t).outer(), {-1, -0.99}));
}

TEST_CASE("min, max and a branch keep the operand that is sure to be chosen") {
  Context context;
  const Affine x = context.variable({0, 10});
  CHECK(is_near((min(x, x + 1) - x).outer(), 0));
  CHECK(is_near((max(x, x + 1) - x).outer(), 1));
  CHECK(is_near((if_negative(x - 11, x, log(-1 - x)) - x).outer(), 0));
  CHECK(is_near((if_negative(x - 5, x, x + 1) - x).outer(), {0, 1}));
}

}  // namespace
}  // namespace pincer::test
