#include "pincer/mean_value.hpp"

#include <doctest/doctest.h>

using namespace pincer;

TEST_CASE("MeanValue gives the published enclosures and gradients") {
  const auto cubic = [](Method method) {
    const MeanValue x = MeanValue::variables({{3, 5}}, method)[0];
    return (8 * x - sqr(x) - 16) * (x - 3);
  };
  CHECK(cubic(Method::mean_value).outer() == Interval(-21, 21));
  CHECK(cubic(Method::mean_value).gradient() == Box{{-21, 19}});
  CHECK(cubic(Method::mean_value_chain).outer() == Interval(-4, 4));
  CHECK(cubic(Method::mean_value_chain).gradient() == Box{{-6, 6}});
}

TEST_CASE("one generic formula gives the same by MeanValue as by a traced function") {
  const auto formula = [](const auto& v) {
    const auto& x = v[0];
    const auto& y = v[1];
    auto sum = sqr(x) + sqrt(y) - cbrt(x) * exp(y) + expm1(x) / exp2(y) + log(x) + 2 * log1p(y) + log2(x) * log10(y);
    sum += sin(x) * cos(y) + tan(x) + asin(y) - acos(x) * atan(y) + sinh(x) / cosh(y) + tanh(x) + asinh(y);
    sum -= acosh(x + 2) * atanh(y) + abs(x - 1) + sign(y) + floor(x) + 3 * ceil(y) + erf(x) * erfc(y);
    sum *= pow(-x, 3) + pow(y, 0.5) + pow(x, y) + atan2(x, y) + hypot(x, y) + min(x, y) - 0.5 * max(x, y);
    sum /= if_negative(x - y, 1 + x, 2 - y);
    sum += sum;
    return sum;
  };
  const Box box{{0.3, 0.31}, {0.6, 0.61}};
  for (const Method method : {Method::mean_value, Method::mean_value_chain}) {
    const Estimate direct = formula(MeanValue::variables(box, method)).estimate();
    const Estimate traced = estimate(Function::trace(2, formula), box, method);
    CHECK(direct.outer.lo() == doctest::Approx(traced.outer.lo()).epsilon(1e-9));
    CHECK(direct.outer.hi() == doctest::Approx(traced.outer.hi()).epsilon(1e-9));
    CHECK(direct.min.hi() == doctest::Approx(traced.min.hi()).epsilon(1e-9));
  }
}

TEST_CASE("MeanValue constants need no variables") {
  CHECK(MeanValue().outer() == Interval(0));
  CHECK((sqr(MeanValue(3)) - 1).inner() == Interval(8));
  CHECK(!(MeanValue(Interval(1, 2)) * 2).inner());
  CHECK(sqrt(MeanValue(-1)).outer().is_empty());
}

TEST_CASE("MeanValue refuses other methods, empty sides, and operands about different centres") {
  CHECK_THROWS_AS(MeanValue::variables({{0, 1}}, Method::affine), Error);
  CHECK_THROWS_AS(MeanValue::variables({Interval::empty()}), Error);
  CHECK_THROWS_AS(MeanValue::variables({{0, 1}})[0] - MeanValue::variables({{0, 1}})[0], Error);
  CHECK_THROWS_AS(pow(MeanValue(2), 1e10), Error);
}
