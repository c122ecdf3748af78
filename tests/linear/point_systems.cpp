#include <doctest/doctest.h>

#include <cmath>

#include "exact.hpp"
#include "linear/matrix.hpp"
#include "pincer/linsolve.hpp"
#include "pincer/read.hpp"
#include "support/random.hpp"
#include "support/targets.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

using Numbers = std::vector<double>;

Numbers draw(Random& random, std::size_t count) {
  Numbers numbers(count);
  for (double& x : numbers) x = random.uniform(-1, 1);
  return numbers;
}

/// Singular values that fall geometrically, between products of random reflections.
Numbers conditioned(Random& random, std::size_t n, double condition) {
  Numbers a(n * n);
  for (std::size_t i = 0; i < n; ++i) a[i * n + i] = std::pow(condition, -1.0 * i / (n - 1));
  for (std::size_t count = 0; count < 2 * std::min<std::size_t>(n, 20); ++count) {
    const Numbers v = draw(random, n);
    const std::size_t along = count % 2 == 0 ? 1 : n, across = count % 2 == 0 ? n : 1;
    double square = 0;
    for (const double x : v) square += x * x;
    for (std::size_t i = 0; i < n; ++i) {
      double sum = 0;
      for (std::size_t j = 0; j < n; ++j) sum += a[i * across + j * along] * v[j];
      for (std::size_t j = 0; j < n; ++j) a[i * across + j * along] -= 2 * sum / square * v[j];
    }
  }
  return a;
}

bool is_few_ulps(Interval x) { return x.width() <= 0x1p-51 * x.mignitude(); }

void check_tight(const Numbers& a, const Numbers& b) {
  const LinearSolution solution = linsolve(a, b);
  REQUIRE(solution.status == Status::proved);
  const std::vector<Real> x = solve_exactly({a.begin(), a.end()}, {b.begin(), b.end()});
  for (std::size_t i = 0; i < x.size(); ++i) {
    CHECK(holds_solution(solution.outer[i], x[i]));
    CHECK(is_few_ulps(solution.outer[i]));
    if (solution.inner[i]) CHECK(solution.outer[i].is_point());
  }
}

}  // namespace

TEST_CASE("matrix products keep to their error bound on every target") {
  using namespace detail::linear;
  Random random(2);
  for (const std::size_t n : {1, 5, 19, 270}) {
    Matrix a(n % 265 + 2, n), b(n, n % 265 + 15);
    for (Matrix* matrix : {&a, &b}) {
      for (double& x : matrix->entries()) x = random.moderate();
    }
    for_each_target([&] {
      const Matrix c = product(a.view(), b.view());
      for (std::size_t place = 0; place < c.rows() * c.columns(); ++place) {
        const std::size_t i = place / c.columns(), j = place % c.columns();
        Real exact, size;
        for (std::size_t k = 0; k < n; ++k) {
          exact += Real(a(i, k)) * b(k, j);
          size += abs(Real(a(i, k)) * b(k, j));
        }
        CHECK(abs(exact - c(i, j)) <= size * ProductError(n).relative);
        if (j != 0) continue;
        Vector column(n), sizes(n);
        for (std::size_t k = 0; k < n; ++k) sizes[k] = std::abs(column[k] = b(k, 0));
        CHECK(abs(exact - product(a.view(), column)[i]) <= size * ProductError(n).relative);
        CHECK(size <= product_up(a.view(), sizes)[i]);
      }
    });
  }
}

TEST_CASE("point systems are solved to a few ulps up to condition 1e14") {
  Random random(3);
  for (int trial = 0; trial < iterations(24); ++trial) {
    const std::size_t n = 2 + random.below(20);
    check_tight(conditioned(random, n, std::pow(10, 14 - trial % 3 * 6)), draw(random, n));
  }
  check_tight(conditioned(random, 70, 1e14), draw(random, 70));
}

TEST_CASE("the scales of rows and columns do not matter") {
  Random random(4);
  for (int trial = 0; trial < iterations(30); ++trial) {
    const std::size_t n = 1 + random.below(6);
    const Numbers a = draw(random, n * n), b = draw(random, n);
    const std::vector<Real> x = solve_exactly({a.begin(), a.end()}, {b.begin(), b.end()});
    Numbers scaled_a = a, scaled_b = b, columns;
    for (std::size_t i = 0; i < n; ++i) {
      const double row = std::ldexp(1, random.below(600) - 300);
      columns.push_back(std::ldexp(1, random.below(60) - 30));
      scaled_b[i] *= row;
      for (std::size_t j = 0; j < n; ++j) {
        scaled_a[i * n + j] *= row;
        scaled_a[j * n + i] *= columns[i];
      }
    }
    const LinearSolution solution = linsolve(scaled_a, scaled_b);
    for (std::size_t i = 0; i < n; ++i) {
      CHECK(holds_solution(solution.outer[i], x[i] / columns[i]));
      CHECK(is_few_ulps(solution.outer[i]));
    }
  }
}

TEST_CASE("extreme entries give a true bound or none") {
  Random random(5);
  int proved = 0;
  for (int trial = 0; trial < iterations(2000); ++trial) {
    // Triangular, so that the oracle has nothing to cancel.
    const Numbers a{random.extreme(), random.extreme(), 0, random.extreme()}, b{0, random.extreme()};
    const LinearSolution solution = linsolve(a, b);
    if (solution.status != Status::proved) continue;
    ++proved;
    CHECK(holds(solution.outer[1], Real(b[1]) / a[3]));
    CHECK(holds(solution.outer[0], -Real(a[1]) * b[1] / (Real(a[3]) * a[0])));
  }
  CHECK(proved > 200);
}

TEST_CASE("larger systems are as tight at every scale, and exact where doubles hold the solution") {
  Random random(6);
  constexpr std::size_t n = 20;
  for (const int exponent : {-1000, -950, -500, 0, 500, 950}) {
    const Numbers a = conditioned(random, n, 1e10), b = draw(random, n);
    const std::vector<Real> x = solve_exactly({a.begin(), a.end()}, {b.begin(), b.end()});
    const double scale = std::ldexp(1, exponent);
    Numbers scaled_a = a, scaled_b = b;
    for (double& entry : scaled_b) entry *= scale;
    const LinearSolution small = linsolve(a, scaled_b);
    for (double& entry : scaled_a) entry *= scale;
    const LinearSolution same = linsolve(scaled_a, scaled_b);
    for (std::size_t i = 0; i < n; ++i) {
      INFO(exponent);
      CHECK((holds_solution(small.outer[i], x[i] * scale) && is_few_ulps(small.outer[i])));
      CHECK(holds_solution(same.outer[i], x[i]));
      if (std::abs(exponent) <= 500) CHECK(is_few_ulps(same.outer[i]));
    }
  }
  Numbers a(n * n), b(n);
  for (std::size_t k = 0; k < n * n; ++k) b[k / n] += (a[k] = random.below(19) - 9.0) * static_cast<double>(k % n + 1);
  const LinearSolution solution = linsolve(a, b);
  for (std::size_t i = 0; i < n; ++i) CHECK(solution.outer[i] == Interval(i + 1));
}

TEST_CASE("singular matrices are never proved") {
  Random random(6);
  for (int trial = 0; trial < iterations(100); ++trial) {
    const std::size_t n = 3 + random.below(10);
    Numbers a(n * n), b(n);
    for (std::size_t k = n; k < n * n; ++k) a[k] = random.below(2000) - 1000;
    for (std::size_t j = 0; j < n; ++j) a[j] = 3 * a[n + j] - 7 * a[2 * n + j];
    const LinearSolution solution = linsolve(a, b);
    CHECK(solution.status == Status::unproved);
    CHECK(solution.outer[0].is_entire());
  }
}

TEST_CASE("coefficients that are not doubles are read exactly") {
  // Hilbert's matrix of size 10 times a vector of ones.
  std::vector<std::string> equations;
  for (int i = 1; i <= 10; ++i) {
    std::string left = "0";
    for (int j = 0; j < 10; ++j) left += " + (x" + std::to_string(j) + " - 1)/" + std::to_string(i + j);
    equations.push_back(left + " = 0");
  }
  for (const Interval x : linsolve(read_statements(equations, {}, Undeclared::unbounded)).outer) {
    CHECK(x.contains(1.0));
    CHECK(is_few_ulps(x));
  }
  const Interval x = linsolve(read_statements({"(1e30 + 0.3 - 1e30)*x = 0.1"}, {}, Undeclared::unbounded)).outer[0];
  CHECK(holds(x, Real(1) / 3));
  CHECK(is_few_ulps(x));
}

TEST_CASE("linsolve gives the same in every floating-point environment") {
  const Numbers a{3, 1, 0x1p-1070, 7}, b{1, 0x1p-1060};
  const Box expected = linsolve(a, b).outer;
  std::vector<Box> results;
  for_each_environment([&] { results.push_back(linsolve(a, b).outer); });
  for (const Box& result : results) CHECK(result == expected);
}

TEST_CASE("bad arrays are refused") {
  CHECK_THROWS_AS(linsolve(Numbers{}, Numbers{}), Error);
  CHECK_THROWS_AS(linsolve(Numbers{1, 2, 3}, Numbers{1, 2}), Error);
  CHECK_THROWS_WITH(linsolve(Numbers{1, NAN, 3, 4}, Numbers{1, 2}), doctest::Contains("row 1, column 2"));
  CHECK_THROWS_AS(linsolve(Box{1}, Box{Interval::empty()}), Error);
  CHECK_THROWS_AS(gauss_eliminate(Box{Interval::entire()}, Box{1}), Error);
  CHECK(linsolve(Numbers{2}, Numbers{1}, {.cancelled = [] { return true; }}).status == Status::unproved);
}
