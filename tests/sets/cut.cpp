#include "sets/cut.hpp"

#include <doctest/doctest.h>

#include <bit>
#include <cmath>
#include <limits>

#include "sets/window.hpp"
#include "support/random.hpp"
#include "support/real.hpp"

namespace pincer::test {
namespace {

using detail::sets::Cut;
constexpr double endless = std::numeric_limits<double>::infinity();

// Inclusion and exclusion over every corner, with nothing dropped.
Real exact_share(const std::vector<double>& coefficients, const Real& t) {
  const int n = static_cast<int>(coefficients.size());
  Real sum, scale = 1;
  for (int k = 0; k < n; ++k) scale *= Real(2 * (k + 1)) * std::abs(coefficients[k]);
  for (unsigned corner = 0; corner < 1U << n; ++corner) {
    Real height = t;
    for (int k = 0; k < n; ++k) height += ((corner >> k) % 2 == 1 ? -1 : 1) * std::abs(coefficients[k]);
    if (height > 0) sum += pow(height, n) * (std::popcount(corner) % 2 == 1 ? -1 : 1);
  }
  return sum / scale;
}

TEST_CASE("a cut has the volume that geometry gives") {
  const Cut simplex(std::vector<double>{1, -1, 1}, 0);
  CHECK(simplex.at_least(-endless, -1) == doctest::Approx(1.0 / 6).epsilon(1e-14));
  CHECK(simplex.at_most(-1, 1) == doctest::Approx(2.0 / 3).epsilon(1e-14));
  const Cut blurred(std::vector<double>{0, 2}, 0.5);
  CHECK(blurred.at_most(0, endless) == 0.625);
  CHECK(blurred.at_least(0, endless) == 0.375);
  const Cut flat({}, 0);
  CHECK(flat.at_most(0, 0) == 1);
  CHECK(flat.at_least(0, 1) == 0);
  CHECK(Cut(std::vector<double>{1}, endless).at_most(5, 6) == 1);
}

TEST_CASE("a cut encloses the exact share tightly, at any scale") {
  Random random(71);
  for (int trial = 0; trial < iterations(300); ++trial) {
    const int scale = trial % 3 == 0 ? random.below(2000) - 1000 : 0;
    std::vector<double> coefficients(1 + random.below(trial % 50 == 0 ? 10 : 5));
    for (double& a : coefficients) a = std::ldexp(random.uniform(-1, 1), scale - (trial % 2) * random.below(20));
    const double t = random.uniform(-1.5, 1.5) * coefficients[0];
    const Real exact = exact_share(coefficients, t);
    const Cut cut(coefficients, 0);
    const double least = cut.at_least(-endless, t), most = cut.at_most(-endless, t);
    CHECK(least <= exact + 1e-40);
    CHECK(exact - 1e-40 <= most);
    if (coefficients.size() <= 5) CHECK(most - least < (trial % 2 == 0 ? 1e-6 : 0.02));
  }
}

TEST_CASE("half-spaces that nearly agree are charged once") {
  const Box window{{0, 2}, {0, 2}};
  detail::sets::Intersection part(window);
  CHECK(part.least_share() == 1);
  part.require({1, 0}, 1, 1);
  part.require({-2, -0.02}, -1, 2);
  // x <= 1 - y/100 leaves 0.495.
  CHECK(part.least_share() <= 0.495);
  CHECK(part.least_share() > 0.48);
}

}  // namespace
}  // namespace pincer::test
