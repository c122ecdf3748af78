// The special functions against MPFR, or against a series or a quadrature in MPFR's numbers.
#include <doctest/doctest.h>

#include <cmath>
#include <string>

#include "support/every_type.hpp"

namespace pincer::test {
namespace {

using Exact = std::function<Real(const Real&)>;

Real no_value() { return Real(0) / Real(0); }
bool is_pole(const Real& x) { return x <= 0 && x == floor(x); }

/// By central differences, whose step is far below the distance to any pole that the tests come near.
Real derivative(const Exact& f, const Real& x, int order, double step = 0x1p-48) {
  if (order == 0) return f(x);
  return (derivative(f, x + step, order - 1) - derivative(f, x - step, order - 1)) / (2 * step);
}

template <auto function, class... Order>
Real by_mpfr(const Real& x, Order... n) {
  Real y;
  function(y.get(), n..., x.get(), MPFR_RNDN);
  return y;
}

Real exact_lgamma(const Real& x) { return log(abs(by_mpfr<mpfr_gamma>(x))); }

/// The recurrence moves x away from the poles.
Real exact_polygamma(int n, const Real& x) {
  if (x >= 1) return derivative(by_mpfr<mpfr_digamma>, x, n);
  return exact_polygamma(n, x + 1) + by_mpfr<mpfr_gamma>(Real(n + 1)) * pow(-x, -n - 1);
}

/// Newton's method from above, on a convex function.
Real exact_lambertw(const Real& x) {
  if (x < -exp(Real(-1))) return no_value();
  Real w = log1p(x), step = 1;
  while (abs(step) > 0x1p-250 * abs(w)) w -= step = (w - x * exp(-w)) / (1 + w);
  return w;
}

/// first·Σ (sign·x²/4)^k / (k!·(shift + 1)···(shift + k)).
Real bessel_series(Real term, const Real& x, double sign, double shift) {
  Real sum = 0;
  for (int k = 1; abs(term) > 0x1p-330 * abs(sum); ++k) {
    sum += term;
    term *= sign * sqr(x) / (4 * k * (shift + k));
  }
  return sum;
}

Real exact_besseli(int n, const Real& x) {
  return bessel_series(pow(x / 2, std::abs(n)) / by_mpfr<mpfr_gamma>(Real(std::abs(n) + 1)), x, 1, std::abs(n));
}

Real exact_sph_bessel(int n, const Real& x) {
  Real first = pow(x, n);
  for (int k = 1; k <= n; ++k) first /= 2 * k + 1;
  return bessel_series(first, x, -1, n + 0.5);
}

/// ∫ exp(-x·cosh t)·cosh(n·t) dt from zero, by the trapezoidal rule, which converges geometrically here.
Real exact_besselk(int n, const Real& x) {
  if (x <= 0) return no_value();
  constexpr double step = 0.09375;
  Real term = exp(-x), sum = -term / 2;
  for (int k = 1; term > 0x1p-300 * abs(sum); ++k) {
    sum += term;
    term = exp(-x * cosh(Real(k * step))) * cosh(Real(n * k * step));
  }
  return sum * step;
}

struct Special {
  std::string name;
  GenericFormula f;
  Exact exact;
  double reach = 30;  // Of the arguments.
};

std::vector<Special> specials(int n) {
  const int size = std::abs(n), low = size % 4;
  const auto off_poles = [](const Exact& f) -> Exact {
    return [f](const Real& x) { return is_pole(x) ? no_value() : f(x); };
  };
  const Exact psi = by_mpfr<mpfr_digamma>;
  return {
      {"gamma", [](const auto& x) { return gamma(x[0]); }, off_poles(by_mpfr<mpfr_gamma>), 8},
      {"lgamma", [](const auto& x) { return lgamma(x[0]); }, off_poles(exact_lgamma), 8},
      {"digamma", [](const auto& x) { return digamma(x[0]); }, off_poles(psi), 8},
      {"lambertw", [](const auto& x) { return lambertw(x[0]); }, exact_lambertw, 2},
      {"polygamma", [low](const auto& x) { return polygamma(low, x[0]); },
       off_poles([=](const Real& x) { return exact_polygamma(low, x); }), 6},
      {"besselj", [n](const auto& x) { return besselj(n, x[0]); },
       [n](const Real& x) { return by_mpfr<mpfr_jn>(x, long{n}); }},
      {"bessely", [n](const auto& x) { return bessely(n, x[0]); },
       [n](const Real& x) { return x > 0 ? by_mpfr<mpfr_yn>(x, long{n}) : no_value(); }},
      {"besseli", [n](const auto& x) { return besseli(n, x[0]); }, [n](const Real& x) { return exact_besseli(n, x); }},
      {"besselk", [n](const auto& x) { return besselk(n, x[0]); }, [n](const Real& x) { return exact_besselk(n, x); },
       10},
      {"sph_bessel", [size](const auto& x) { return sph_bessel(size, x[0]); },
       [size](const Real& x) { return exact_sph_bessel(size, x); }},
  };
}

/// Of any width, and often with an end at a whole number.
Interval side_within(double reach, Random& random) {
  const double end =
      random.below(3) == 0 ? std::round(random.uniform(-reach, reach) / 2) : random.uniform(-reach / 2, reach);
  const double width = reach * std::pow(10.0, -random.uniform(0, random.below(2) == 0 ? 1.5 : 5));
  return random.below(2) == 0 ? Interval(end, end + width) : Interval(end - width, end);
}

TEST_CASE("special functions are enclosed in every arithmetic") {
  Random random(1);
  for (int trial = 0; trial < iterations(12); ++trial) {
    const int order = random.below(12) - 3;
    for (const Special& special : specials(order)) {
      INFO(special.name, " of order ", order);
      const auto exact = [&](const std::vector<double>& x) { return special.exact(x[0]); };
      check_in_every_type(special.f, exact, {side_within(special.reach, random)}, random, 1e-18);
    }
  }
}

TEST_CASE("the range of a special function holds its extrema, and is nearly no wider") {
  Random random(2);
  constexpr int samples = 24;
  for (int trial = 0; trial < iterations(8); ++trial) {
    const int order = random.below(12) - 3;
    for (const Special& special : specials(order)) {
      if (special.name == "besselk" && trial % 4 != 0) continue;  // Its oracle is slow.
      const Interval side = side_within(special.reach, random), range = special.f.intervals({side});
      INFO(special.name, " of order ", order, " on ", side, " gives ", range);
      Interval seen = Interval::empty();
      for (int k = 0; k <= samples; ++k) {
        const Real value = special.exact(std::min(side.lo() + side.width() * k / samples, side.hi()));
        if (!value.is_defined()) continue;
        CHECK(intersect(range, Interval(value.down(), value.up())) != Interval::empty());
        seen = hull(seen, value.nearest());
      }
      if (range.is_bounded() && side.width() < 8 && special.name != "lambertw")
        CHECK(range.width() <= 1.1 * seen.width() + 1e-9);
    }
  }
}

TEST_CASE("derivatives and Taylor coefficients of special functions") {
  Random random(3);
  for (int trial = 0; trial < iterations(4); ++trial) {
    const int order = random.below(6) - 2;
    for (const Special& special : specials(order)) {
      const double x = std::round(random.uniform(-0.3, 1) * special.reach * 16) / 16 + 1.0 / 32;
      if (!special.exact(x).is_defined()) continue;
      INFO(special.name, " of order ", order, " at ", x);
      Function f = Function::trace(1, special.f.traced);
      const Box series = taylor_coefficients(f, {Box{x, 1}}, 2).front();
      for (int k = 1; k <= 2; ++k) {
        f = f.derivative(0);
        const double exact = derivative(special.exact, x, k).nearest();
        const Interval near = exact * Interval(1 - 1e-15, 1 + 1e-15);
        for (const Interval enclosure : {f(Box{x}), series[k] * k}) {
          CHECK(intersect(enclosure, near) != Interval::empty());
          CHECK(enclosure.width() <= 1e-10 * std::max(1.0, std::abs(exact)));
        }
      }
    }
  }
}

TEST_CASE("special functions at poles, edges and infinity") {
  constexpr double inf = std::numeric_limits<double>::infinity();
  CHECK(gamma(Interval(-2)).is_empty());
  CHECK(gamma(Interval(-1, 0)).lo() == -inf);
  CHECK(holds(gamma(Interval(0, inf)), by_mpfr<mpfr_gamma>(Real(1.4616321449683623))));
  CHECK(gamma(Interval(200)).hi() == inf);
  CHECK(holds(gamma(Interval(-200.5)), by_mpfr<mpfr_gamma>(Real(-200.5))));
  CHECK(holds(lgamma(Interval(-1e6 - 0.5)), exact_lgamma(-1e6 - 0.5)));
  CHECK(digamma(Interval::entire()).is_entire());
  const Real edge = -exp(Real(-1));
  CHECK(lambertw(Interval(edge.down())).is_empty());
  CHECK(holds(lambertw(Interval(edge.up())), exact_lambertw(edge.up())));
  CHECK(holds(besselj(100, Interval(100, inf)), by_mpfr<mpfr_jn>(Real(103.77), 100L)));
  CHECK(holds(besselj(0, Interval(1e300)), by_mpfr<mpfr_j0>(Real(1e300))));
  CHECK(besselk(0, Interval(-1, inf)) == Interval(0, inf));
  CHECK_THROWS_AS(besselj(1001, Interval(1)), Error);
}

}  // namespace
}  // namespace pincer::test
