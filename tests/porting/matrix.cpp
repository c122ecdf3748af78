// Products and solves on forms, and the rank-one method, against elimination in MPFR.
#include "pincer/matrix.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "pincer/linsolve.hpp"
#include "pincer/range.hpp"
#include "support/every_type.hpp"

namespace pincer::test {
namespace {

template <class Number>
struct Dense {
  explicit Dense(std::size_t n) : a(n * n, Number(0)), b(n, Number(0)) {}
  std::vector<Number> a, b;
};

std::vector<Real> eliminated(Dense<Real> s) {
  const std::size_t n = s.b.size();
  for (std::size_t k = 0; k < n; ++k) {
    std::size_t pivot = k;
    for (std::size_t i = k; i < n; ++i) pivot = abs(s.a[i * n + k]) > abs(s.a[pivot * n + k]) ? i : pivot;
    for (std::size_t j = 0; j < n; ++j) std::swap(s.a[k * n + j], s.a[pivot * n + j]);
    std::swap(s.b[k], s.b[pivot]);
    for (std::size_t i = 0; i < n; ++i) {
      if (i == k || s.a[i * n + k] == 0) continue;
      const Real factor = s.a[i * n + k] / s.a[k * n + k];
      for (std::size_t j = k; j < n; ++j) s.a[i * n + j] -= factor * s.a[k * n + j];
      s.b[i] -= factor * s.b[k];
    }
  }
  for (std::size_t i = 0; i < n; ++i) s.b[i] /= s.a[i * n + i];
  return s.b;
}

TEST_CASE("a matrix times forms holds the exact product at each point") {
  Random random(1);
  for (int trial = 0; trial < iterations(150); ++trial) {
    const Box box = random.moderate_box(6);
    const auto inputs = [](const auto& x) {
      return std::vector{x[0] * x[1], x[2], x[2] * 0 + 3, sin(x[3]) + x[5], x[4] - x[0]};
    };
    std::vector<double> a(5 * (4 + random.below(6)));
    const double scale = std::ldexp(1, trial % 3 == 0 ? random.below(2060) - 1060 : 0);
    for (double& entry : a) entry = trial % 7 == 0 ? random.extreme() : random.moderate() * scale;
    Context context({.symbol_budget = trial % 5 == 0 ? 2U : 0U});
    std::vector<Affine> x = inputs(context.variables(box));
    if (trial % 2 == 0) x[2] = Interval(3, 3.5);
    const std::vector<Affine> y = multiply(a, x);
    const std::vector<double> point = random.inside(box);
    const std::vector<Real> exact = inputs(std::vector<Real>(point.begin(), point.end()));
    Real previous;
    for (std::size_t i = 0; i < y.size(); ++i) {
      Real sum = 0;
      for (std::size_t j = 0; j < 5; ++j) sum += a[5 * i + j] * exact[j];
      CHECK(holds_at(y[i], box, point, sum));
      if (i > 0) CHECK(holds_at(y[i] - y[i - 1], box, point, sum - previous));
      previous = sum;
    }
  }
  Context context;
  const Affine wave = sin(context.variable({0, 3}));
  const std::vector<Affine> twice = multiply(std::vector<double>(16, 1), std::vector<Affine>(8, wave));
  CHECK((twice[0] - 8 * wave).outer().magnitude() < 1e-13);
  CHECK_THROWS_AS(multiply(std::vector<double>(16, NAN), std::vector<Affine>(8, wave)), Error);
  CHECK_THROWS_AS(multiply(std::vector<double>(15, 1), std::vector<Affine>(8, wave)), Error);
}

/// A system in which each variable has a term of rank one or two, or a nonlinear function of it has.
struct RandomFamily {
  RandomFamily(Random& random, std::size_t size) : n(size), numbers(8 * (n + 1) + n * (n + 1)) {
    for (double& x : numbers) x = random.below(3) == 0 ? 0 : std::round(random.uniform(-8, 8)) / 8;
  }

  template <class Number>
  Dense<Number> at(const std::vector<Number>& x) const {
    const std::vector<Number> weights{x[0], x[0], x[1] * x[2], sin(x[2])};
    Dense<Number> s(n);
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j <= n; ++j) {
        Number& entry = j < n ? s.a[i * n + j] : s.b[i];
        entry = numbers[(8 + i) * (n + 1) + j] + (j == (i + 1) % n ? 3 : 0);
        for (std::size_t k = 0; k < 4; ++k)
          entry += weights[k] * (numbers[2 * k * (n + 1) + i] * numbers[(2 * k + 1) * (n + 1) + j]);
      }
    }
    return s;
  }

  std::size_t n;
  std::vector<double> numbers;
};

TEST_CASE("solutions as forms, and their extremes, hold the exact ones") {
  Random random(2);
  int proved = 0;
  for (int trial = 0; trial < iterations(60); ++trial) {
    CAPTURE(trial);
    const RandomFamily family(random, 1 + random.below(5));
    const std::size_t unknown = random.below(static_cast<int>(family.n));
    Box box(3);
    for (Interval& side : box) side = random.uniform(-1, 1) + Interval(0, std::pow(10.0, random.uniform(-3, 0.3)));
    const auto f = [&](const auto& x) {
      const auto system = family.at(x);
      return solve_linear(system.a, system.b)[unknown];
    };
    const Oracle exact = [&](const std::vector<double>& x) {
      return eliminated(family.at(std::vector<Real>(x.begin(), x.end())))[unknown];
    };
    check_in_every_type(f, exact, box, random);

    Context context;
    const Dense<Affine> system = family.at(context.variables(box));
    const LinearSolution solution = linsolve(system.a, system.b, {.max_boxes = 0});
    proved += solution.inner[unknown] ? 1 : 0;
    Real least = INFINITY, greatest = -INFINITY;
    for (int corner = 0; corner < 8; ++corner) {
      const auto end = [&](int k) { return (corner >> k & 1) != 0 ? box[k].hi() : box[k].lo(); };
      const Real value = exact({end(0), end(1), end(2)});
      if (value.is_defined()) CHECK(holds(solution.outer[unknown] + Interval(-1e-60, 1e-60), value));
      least = min(least, value);
      greatest = max(greatest, value);
    }
    // Inner ends are proved at corners.
    if (const std::optional<Interval> inner = solution.inner[unknown])
      CHECK((least - 1e-60 <= inner->lo() && inner->hi() <= greatest + 1e-60));
  }
  CHECK(proved > 20);
}

TEST_CASE("a traced solve has a value where a pivot is zero") {
  const Function f = Function::trace(2, [](const auto& x) {
    return solve_linear(std::vector{x[0], x[1], x[1], x[0]}, std::vector<Expression>{1, 2});
  });
  CHECK(f.values(Box{0, 2}) == Box{1, 0.5});
  CHECK(f.values(Box{1, 1})[1].is_empty());
}

/// A square grid with a current into one corner, and the opposite corner grounded.
template <class Number>
Dense<Number> grid(std::size_t side, const std::vector<Number>& ohms) {
  const std::size_t n = side * side - 1;
  Dense<Number> s(n);
  auto resistor = ohms.begin();
  const auto join = [&](std::size_t i, std::size_t j) {
    const Number g = 1 / *resistor++;
    s.a[i * n + i] += g;
    if (j == n) return;
    s.a[j * n + j] += g;
    s.a[i * n + j] = s.a[j * n + i] = -g;
  };
  for (std::size_t i = 0; i < n; ++i) {
    if ((i + 1) % side != 0) join(i, i + 1);
    if (i + side <= n) join(i, i + side);
  }
  s.b[0] = 1;
  return s;
}

TEST_CASE("a grid of 112 resistors at 5% is bounded to within a tenth") {
  Context context;
  const Dense<Affine> system = grid(8, context.variables(Box(112, {0.95, 1.05})));
  const LinearSolution solution = linsolve(system.a, system.b);
  const std::vector<Real> nominal = eliminated(grid(8, std::vector<Real>(112, 1)));
  double worst = 0;
  for (std::size_t i = 0; i < nominal.size(); ++i) {
    CHECK(holds(solution.outer[i], nominal[i] * 0.95));
    CHECK(holds(solution.outer[i], nominal[i] * 1.05));
    worst = std::max(worst, solution.outer[i].width() / solution.inner[i].value_or(0).width());
  }
  CHECK(worst < 1.1);
  const Affine first = solve_linear(system.a, system.b)[0];
  CHECK(first.outer().width() < 1.4 * first.inner().value_or(0).width());
  // The resistance between two nodes rises with each resistor.
  CHECK(solution.inner[0].value_or(0).hi() <= nominal[0] * 1.05);
  CHECK(solution.inner[0].value_or(0).lo() >= nominal[0] * 0.95);
}

TEST_CASE("a range is searched through a traced solve") {
  const Function f = Function::trace(4, [](const auto& ohms) {
    const auto system = grid(2, ohms);
    return solve_linear(system.a, system.b)[0];
  });
  const Range result = range(f, Box(4, {0.5, 2}));
  CHECK(result.status == Status::converged);
  CHECK((result.min.contains(0.5) && result.max.contains(2)));
}

}  // namespace
}  // namespace pincer::test
