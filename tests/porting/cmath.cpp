// The rest of <cmath>, comparisons, branches and complex numbers, against MPFR.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "pincer/estimate.hpp"
#include "support/every_type.hpp"

namespace pincer::test {
namespace {

struct Case {
  const char* name;
  GenericFormula f;
  Oracle exact;
};

template <auto function>
Real of_first(const std::vector<double>& x) {
  Real y;
  function(y.get(), Real(x[0]).get(), MPFR_RNDN);
  return y;
}

template <auto function>
Real of_both(const std::vector<double>& x) {
  Real y;
  function(y.get(), Real(x[0]).get(), Real(x[1]).get(), MPFR_RNDN);
  return y;
}

/// Ends are often multiples of a half, where these functions step, and sometimes where doubles have no fraction.
Box stepping_box(Random& random) {
  Box box = random.moderate_box(3);
  if (random.below(8) == 0) box[0] += random.below(2) == 0 ? 0x1p52 : -0x1p51;
  if (random.below(8) == 0) box[0] = std::nextafter(0.5 * (random.below(9) - 4), random.uniform(-3, 3));
  return box;
}

TEST_CASE("the rest of cmath") {
  using Point = const std::vector<double>&;
  const std::vector<Case> cases{
      {"trunc", [](const auto& x) { return trunc(x[0]); }, of_first<mpfr_rint_trunc>},
      {"round", [](const auto& x) { return round(x[0]); }, of_first<mpfr_rint_round>},
      {"rint", [](const auto& x) { return nearbyint(x[0]); }, of_first<mpfr_rint>},
      {"fmod", [](const auto& x) { return fmod(x[0], x[1]); }, of_both<mpfr_fmod>},
      {"remainder", [](const auto& x) { return remainder(x[0], x[1]); }, of_both<mpfr_remainder>},
      {"fdim", [](const auto& x) { return fdim(x[0], x[1]); }, of_both<mpfr_dim>},
      {"copysign", [](const auto& x) { return copysign(x[0], x[1]); }, of_both<mpfr_copysign>},
      {"fma", [](const auto& x) { return fma(x[0], 0.1, ldexp(fabs(x[1]), -3)); },
       [](Point x) { return Real(x[0]) * 0.1 + abs(Real(x[1])) / 8; }},
      {"hypot", [](const auto& x) { return hypot(x[0], x[1], x[2]); },
       [](Point x) { return sqrt(sqr(Real(x[0])) + sqr(Real(x[1])) + sqr(Real(x[2]))); }},
      {"lerp", [](const auto& x) { return lerp(x[0], x[1], x[2]); },
       [](Point x) { return (1 - Real(x[2])) * x[0] + Real(x[2]) * x[1]; }},
      {"clamp", [](const auto& x) { return clamp(x[0], fmin(x[1], 1), fmax(x[2], 1)); },
       [](Point x) { return std::clamp(x[0], std::min(x[1], 1.0), std::max(x[2], 1.0)); }},
      {"relu", [](const auto& x) { return if_negative(x[0] - x[1], 0 * x[0], x[0] - x[1]); }, of_both<mpfr_dim>},
      {"branch",
       [](const auto& x) { return if_negative(x[0] * x[1] - x[2], 2 * x[0] * x[1] + x[0], x[2] - sqr(x[1])); },
       [](Point x) { return Real(x[0]) * x[1] < x[2] ? 2 * Real(x[0]) * x[1] + x[0] : x[2] - sqr(Real(x[1])); }},
      {"partial branch", [](const auto& x) { return if_negative(log(x[1]) - x[0], sqrt(x[0]), x[0] + x[1]); },
       [](Point x) {
         return x[1] <= 0 ? log(Real(-1)) : log(Real(x[1])) < x[0] ? sqrt(Real(x[0])) : Real(x[0]) + x[1];
       }},
      {"intersect", [](const auto& x) { return intersect(sin(x[0]) * sin(x[0]), Interval(0, 1)) + x[0]; },
       [](Point x) { return sqr(sin(Real(x[0]))) + x[0]; }},
  };
  Random random(1);
  for (const Case& one : cases) {
    INFO(std::string(one.name));
    for (int trial = 0; trial < iterations(60); ++trial)
      check_in_every_type(one.f, one.exact, stepping_box(random), random);
  }
}

TEST_CASE("a hull holds either operand at each point") {
  Random random(2);
  for (int trial = 0; trial < iterations(200); ++trial) {
    const Box box = random.moderate_box(2);
    const auto joined = [](const auto& x) { return hull(x[0] * x[1], sqrt(x[0]) - x[1]); };
    Context context;
    const Affine form = joined(context.variables(box));
    const Taylor model = joined(Taylor::variables(box, 2));
    const std::vector<double> p = random.inside(box);
    for (const Real& value : {Real(p[0]) * p[1], sqrt(Real(p[0])) - p[1]}) {
      if (!value.is_defined()) continue;
      CHECK(holds_at(form, box, p, value, 1e-60));
      CHECK(holds(model.at({p[0], p[1]}), value));
    }
    CHECK_FALSE((form.is_continuous() || model.is_continuous()));
  }
}

TEST_CASE("a branch knows its condition") {
  Context context;
  const Affine z = context.variable({-1, 1});
  CHECK(Interval(-1e-14, 1 + 1e-14).contains(if_negative(z, 0, z).outer()));
  const Taylor t = Taylor::variables(Box{{-1, 1}}, 2)[0];
  CHECK(Interval(-1e-14, 1 + 1e-14).contains(if_negative(t, 0, t).outer()));
  CHECK(
      Interval(-1e-14, 1 + 1e-14)
          .contains(estimate(Function::trace(1, [](const auto& x) { return if_negative(x[0], 0, x[0]); }), Box{{-1, 1}})
                        .outer));
}

TEST_CASE("a comparison that is decided holds at every point") {
  Random random(3);
  int decided = 0, refused = 0;
  for (int trial = 0; trial < iterations(300); ++trial) {
    const Box box = random.moderate_box(2);
    const std::vector<double> p = random.inside(box);
    const Real left = Real(p[0]) * p[1], right = abs(Real(p[1]));
    const auto check = [&](const auto& x) {
      try {
        CHECK((x[0] * x[1] < abs(x[1])) == (left < right));
        CHECK((x[0] * x[1] <= abs(x[1])) == (left <= right));
        ++decided;
      } catch (const Error& error) {
        refused += std::string(error.what()).find("if_negative") != std::string::npos ? 1 : -1000;
      }
    };
    Context context;
    check(box);
    check(context.variables(box));
    check(Taylor::variables(box, 2));
  }
  CHECK(decided > 100);
  CHECK(refused > 10);
  CHECK_THROWS_AS(Function::trace(1, [](const auto& x) { return x[0] < 1 ? x[0] : 1; }), Error);
  Context context;
  CHECK_THROWS_AS(static_cast<void>(sqrt(context.variable({-1, 1})) >= 0), Error);
}

/// Complex numbers by other formulas than the library's.
struct Exact {
  Real re, im;
};
Exact operator*(const Exact& z, const Exact& w) { return {z.re * w.re - z.im * w.im, z.re * w.im + z.im * w.re}; }
Exact operator/(const Exact& z, const Exact& w) {
  return z * Exact{w.re / sqr(hypot(w.re, w.im)), -w.im / sqr(hypot(w.re, w.im))};
}
Exact exp(const Exact& z) { return {exp(z.re) * cos(z.im), exp(z.re) * sin(z.im)}; }
Exact log(const Exact& z) { return {log(hypot(z.re, z.im)), atan2(z.im, z.re)}; }
Exact sqrt(const Exact& z) {
  const Real size = hypot(z.re, z.im);
  return {sqrt((size + z.re) / 2), (z.im < 0 ? -1 : 1) * sqrt((size - z.re) / 2)};
}
/// cosh for a sign of 1, and sinh for -1.
Exact hyperbolic(const Exact& z, double sign) {
  const Exact up = exp(z), down = exp({-z.re, -z.im});
  return {(up.re + sign * down.re) / 2, (up.im + sign * down.im) / 2};
}

template <class Body>
void check_complex(const char* name, Body f, const std::function<Exact(const Exact&, const Real&)>& exact) {
  Random random(4);
  for (int trial = 0; trial < iterations(30); ++trial) {
    INFO(std::string(name));
    const bool is_real = trial % 2 == 0;
    Box box = random.moderate_box(3);
    for (Interval& side : box) side = side.magnitude() > 8 ? side / 32 : side;
    const auto part = [&](const auto& x) {
      const auto z = f(std::complex(x[0], x[1]), x[2]);
      return is_real ? z.real() : z.imag();
    };
    const auto oracle = [&](const std::vector<double>& x) {
      const Exact z = exact({x[0], x[1]}, x[2]);
      return is_real ? z.re : z.im;
    };
    check_in_every_type(part, oracle, box, random, 1e-40);
  }
}

TEST_CASE("complex functions") {
  const Exact i{0, 1};
  using Z = const Exact&;
  using T = const Real&;
  check_complex(
      "mixed", [](auto z, auto t) { return std::complex(0.1, 0.3) * t / (1.0 + z * conj(z + t)); },
      [](Z z, T t) {
        return Exact{0.1 * t, 0.3 * t} / Exact{1 + (z * Exact{z.re + t, -z.im}).re, (z * Exact{z.re + t, -z.im}).im};
      });
  check_complex(
      "exp", [](auto z, auto) { return exp(z); }, [](Z z, T) { return exp(z); });
  check_complex(
      "log", [](auto z, auto) { return log(z); }, [](Z z, T) { return log(z); });
  check_complex(
      "sqrt", [](auto z, auto) { return sqrt(z); }, [](Z z, T) { return sqrt(z); });
  check_complex(
      "polar", [](auto z, auto t) { return std::polar(abs(z), t); },
      [](Z z, T t) {
        return exp({0, t}) * Exact{hypot(z.re, z.im), 0};
      });
  check_complex(
      "whole power", [](auto z, auto) { return pow(z, -3); },
      [](Z z, T) {
        return Exact{1, 0} / (z * z * z);
      });
  check_complex(
      "real power", [](auto z, auto) { return pow(z, 1.5); }, [](Z z, T) { return z * sqrt(z); });
  check_complex(
      "power", [](auto z, auto t) { return pow(z, std::complex(t, t)); },
      [](Z z, T t) {
        return exp(log(z) * Exact{t, t});
      });
  check_complex(
      "tanh", [](auto z, auto) { return tanh(z); }, [](Z z, T) { return hyperbolic(z, -1) / hyperbolic(z, 1); });
  check_complex(
      "tan", [](auto z, auto) { return tan(z); },
      [&](Z z, T) { return hyperbolic(i * z, -1) / (i * hyperbolic(i * z, 1)); });
}

TEST_CASE("a branch cut is a jump, and complex forms keep their correlation") {
  Context context;
  const std::complex<Affine> z(context.variable({-2, -1}), context.variable({-0.01, 0.01}));
  CHECK_FALSE(arg(z).is_continuous());
  CHECK_FALSE(sqrt(z).imag().inner());
  CHECK(sqrt(-z).real().inner());
  CHECK(abs(z * std::complex(0.0, 2.0) - 2.0 * std::complex<Affine>(-z.imag(), z.real())).outer().hi() < 1e-13);
}

}  // namespace
}  // namespace pincer::test
