#include "algebra/dense.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "support/random.hpp"

using namespace pincer;

TEST_CASE("dense elimination solves and inverts") {
  test::Random random(70);
  detail::DenseLu lu;
  for (std::size_t n = 1; n <= 9; ++n) {
    std::vector<double> a = random.inside(Box(n * n, {-0.1, 0.1}));
    for (std::size_t i = 0; i < n; ++i) a[i * n + (i + 2) % n] += 2;
    const std::vector<double> x = random.inside(Box(n, {-1, 1}));
    std::vector<double> b(n), inverse(n * n), product(n);
    for (std::size_t k = 0; k < n * n; ++k) b[k / n] += a[k] * x[k % n];
    REQUIRE(lu.factor(a, n));
    REQUIRE(lu.invert(inverse));
    for (std::size_t k = 0; k < n * n; ++k) product[k / n] += inverse[k] * b[k % n];
    lu.solve(b);
    for (std::size_t i = 0; i < n; ++i) CHECK(std::abs(b[i] - x[i]) + std::abs(product[i] - x[i]) < 1e-14);
  }
  CHECK(!lu.factor(std::vector{1.0, 2.0, 2.0, 4.0}, 2));
}

TEST_CASE("complete pivoting picks as many columns as the rank") {
  CHECK(detail::pivot_columns(std::vector{1.0, 4.0, 0.0, 2.0, 8.0, 1.0}, 2, 3) == std::vector<std::size_t>{1, 2});
  CHECK(detail::pivot_columns(std::vector{1.0, 4.0, 2.0, 8.0}, 2, 2) == std::vector<std::size_t>{1});
}
