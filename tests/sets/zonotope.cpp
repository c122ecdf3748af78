#include "pincer/zonotope.hpp"

#include <doctest/doctest.h>

#include <cfenv>

#include "newton.hpp"

namespace pincer::test {
namespace {

// Squares, products and waves of linear forms.
struct Mixture {
  std::vector<std::vector<double>> weights;

  template <class Number>
  std::vector<Number> operator()(const std::vector<Number>& x) const {
    std::vector<Number> y;
    const Number shared = sin(x.front() * x.back());
    for (const std::vector<double>& row : weights) {
      Number sum = row.back() * shared + row.front() * sqr(x[y.size() % x.size()]);
      for (std::size_t j = 0; j < x.size(); ++j) sum += 3 * row[j + 1] * x[j];
      y.push_back(sum);
    }
    return y;
  }
};

TEST_CASE("sampled images lie in the zonotope, and points of the parallelotope have a preimage") {
  Random random(72);
  int proved = 0;
  const int trials = iterations(120);
  for (int trial = 0; trial < trials; ++trial) {
    const std::size_t m = 1 + random.below(4), n = m + random.below(3);
    Mixture f{{m, std::vector<double>(n + 2)}};
    for (std::vector<double>& row : f.weights) std::ranges::generate(row, [&] { return random.uniform(-1, 1); });
    Box box(n);
    for (Interval& side : box) side = random.uniform(-1, 1) + Interval(0, random.uniform(0.05, 0.6));
    Context context;
    const std::vector<Affine> forms = f(context.variables(box));

    const Zonotope outer = Zonotope::around(forms);
    for (int k = 0; k < 4; ++k) {
      std::vector<Real> x;
      for (const Interval side : box) x.emplace_back(side.lo() + side.width() * (k == 0 ? 1e-9 : random.uniform(0, 1)));
      std::vector<double> y;
      for (const Real& value : f(x)) y.push_back(value.nearest());
      CHECK(outer.contains(y));
    }
    const std::optional<Parallelotope> inner = Parallelotope::within(forms);
    if (!inner) continue;
    ++proved;
    CHECK(inner->volume().lo() <= outer.volume().hi());
    Newton newton(Function::trace_all(n, f), box);
    for (const double reach : {0.5, 0.999, 1.001}) {
      std::vector<double> y = inner->centre();
      for (const std::vector<double>& generator : inner->generators()) {
        const double t = random.below(2) == 0 ? reach : -reach;
        for (std::size_t i = 0; i < m; ++i) y[i] += t * generator[i];
      }
      CHECK(inner->contains(y) == (reach < 1));
      if (reach < 1) CHECK(newton.finds(y, random));
    }
  }
  CHECK(proved > trials / 3);
}

TEST_CASE("a linear map has its exact hexagon, in any rounding mode") {
  Context context;
  const std::vector<Affine> v = context.variables(Box(3, {0, 1}));
  const std::vector<Affine> forms{v[0] + v[2], v[1] + v[2]};
  std::fesetround(FE_DOWNWARD);
  const Zonotope outer = Zonotope::around(forms);
  const Interval volume = outer.volume();
  std::fesetround(FE_TONEAREST);
  CHECK(volume.hi() >= 3);
  CHECK(Interval(3 - 1e-13, 3 + 1e-13).contains(volume));
  CHECK(outer.contains(std::vector{2.0, 1.0}));
  CHECK_FALSE(outer.contains(std::vector{1.6, 0.5}));
  const std::vector<std::array<double, 2>> corners{{0, 0}, {1, 0}, {2, 1}, {2, 2}, {1, 2}, {0, 1}};
  CHECK(std::ranges::equal(outer.vertices(), corners,
                           [](auto a, auto b) { return std::hypot(a[0] - b[0], a[1] - b[1]) < 1e-13; }));
  CHECK(Parallelotope::within(forms).value().volume().mid() == doctest::Approx(1));
}

TEST_CASE("separate inner intervals are no inner box") {
  Context context;
  const Affine x = context.variable({-1, 1}), y = context.variable({-1, 1});
  const std::vector<Affine> diagonal{x, x};
  CHECK_FALSE(Parallelotope::within(diagonal));
  CHECK(Zonotope::around(diagonal).volume() == 0);
  CHECK(Zonotope::around(diagonal).contains(std::vector{0.5, 0.5}));
  CHECK_FALSE(Zonotope::around(diagonal).contains(std::vector{0.5, 0.4}));
  CHECK_FALSE(Zonotope::around(diagonal).contains(std::vector{1.5, 1.5}));
  CHECK_FALSE(Parallelotope::within(std::vector{sqr(x), y}));
  CHECK_FALSE(Parallelotope::within(std::vector{9 * x + sign(x), y}));
  CHECK_FALSE(Parallelotope::within(std::vector{x, context.parameter({-1, 1})}));
  CHECK(Parallelotope::within(std::vector{x + context.parameter({-0.5, 0.5}), y}).value().volume().hi() <= 2);
}

TEST_CASE("many symbols are boxed, and bad forms are refused") {
  Context context, other;
  std::vector<Affine> forms(3);
  std::vector<double> corner(3);
  Random random(73);
  for (int k = 0; k < 500; ++k) {
    const Affine x = context.variable({-1, 1});
    for (std::size_t i = 0; i < 3; ++i) {
      const double weight = random.below(8);
      forms[i] += weight * x;
      corner[i] += weight;
    }
  }
  const Zonotope outer = Zonotope::around(forms);
  CHECK(outer.generators().size() < 150);
  CHECK(outer.contains(corner));
  CHECK_THROWS_AS(outer.vertices(), Error);
  CHECK_THROWS_AS(outer.contains(std::vector{0.0}), Error);
  CHECK_THROWS_AS(Zonotope::around({}), Error);
  CHECK_THROWS_AS(Zonotope::around(std::vector<Affine>(9)), Error);
  CHECK_THROWS_AS(Zonotope::around(std::vector{1 / forms[0]}), Error);
  CHECK_THROWS_AS(Zonotope::around(std::vector{forms[0], other.variable({0, 1})}), Error);
}

}  // namespace
}  // namespace pincer::test
