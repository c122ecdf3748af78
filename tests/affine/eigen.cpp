#include "pincer/eigen.hpp"

#include <doctest/doctest.h>

#include <Eigen/LU>
#include <cstdint>
#include <limits>

#include "pincer/function.hpp"
#include "pincer/mean_value.hpp"
#include "support/random.hpp"
#include "support/real.hpp"

namespace pincer::test {
namespace {

template <class Number>
using Matrix = Eigen::Matrix<Number, Eigen::Dynamic, Eigen::Dynamic>;

TEST_CASE("a matrix of doubles or intervals turns a vector of forms without wrapping") {
  Context context;
  Eigen::Matrix2d shear;
  shear << 1, 1, 0, 1;
  const Eigen::Matrix2<Interval> back = shear.cast<Interval>().inverse();
  Eigen::Vector2<Affine> x(context.variable({2, 3}), context.variable({-1, 1}));
  for (int step = 0; step < 10; ++step) x = back * (shear * x);
  CHECK(x[0].outer().contains({2, 3}));
  CHECK(x[0].error_bound() < 1e-9);
  CHECK((2 * x).norm().outer().contains({4, 6.3}));
}

TEST_CASE_TEMPLATE("large products enclose the exact one", Number, Interval, Affine) {
  Context context;
  Matrix<Number> a = Matrix<Number>::Identity(20, 20) + Matrix<Number>::Constant(20, 20, Interval::parse("0.1"));
  if constexpr (std::is_same_v<Number, Affine>) a *= context.parameter(1);
  // (I + J/10)² = I + 0.4·J, for the matrix J of ones.
  const Matrix<Number> square = a * a;
  const Affine total = (square * Eigen::VectorXd::Ones(20)).sum();
  CHECK(Affine(square(0, 19)).outer().contains(Interval::parse("0.4")));
  CHECK(total.outer().contains(180));
  CHECK(total.outer().width() < 1e-9);
  const Matrix<Number> mixed = Eigen::MatrixXd::Ones(20, 20) * a * Eigen::MatrixXd::Ones(20, 20);
  CHECK(Affine(mixed(3, 4)).outer().contains(60));
}

// Operands for which a·x is exact and nearly cancels, so that one rounding of h·a puts the result far from the truth.
template <class Number>
struct Operands {
  static constexpr int size = 3;

  explicit Operands(Random& random) : h(random.uniform(0.01, 3)) {
    for (int i = 0; i < size; ++i) {
      a(i, 0) = 1 + random.below(9);
      a(i, 1) = 1 + random.below(9);
      a(i, 2) = -a(i, 0) - a(i, 1);
      entries(i) = 0x1p48 + random.below(3);
    }
    x = entries.template cast<Number>();
  }

  /// Checks that the result holds factor·matrix·x.
  void check(const Matrix<Number>& result, const Real& factor, const Matrix<double>& matrix) const {
    for (int i = 0; i < size; ++i) {
      Real sum;
      for (int j = 0; j < size; ++j) sum += Real(matrix(i, j)) * entries(j);
      const Interval enclosure = Affine(result(i)).outer();
      CHECK(holds(enclosure, factor * sum));
      CHECK(enclosure.width() <= 1e-14 * 0x1p52);
    }
  }

  double h;
  Matrix<double> a = Matrix<double>(size, size), entries = Matrix<double>(size, 1);
  Matrix<Number> x;
};

TEST_CASE_TEMPLATE("a factor is not moved into a matrix of doubles", Number, Interval, Affine) {
  Random random(13);
  for (int trial = 0; trial < iterations(50); ++trial) {
    const Operands<Number> operands(random);
    const auto& [h, a, entries, x] = operands;
    Matrix<Number> y = h * (a * x);
    operands.check(y, h, a);
    y += h * (a * x);
    operands.check(y, 2 * h, a);
    y.noalias() -= h * (a * x);
    operands.check(y, h, a);
    y = y + h * (a * x);
    operands.check(y, 2 * h, a);
    y = x;
    y = h * (a * y);
    operands.check(y, h, a);
  }
}

TEST_CASE("nor in nested, diagonal, triangular and fixed-size products") {
  Random random(14);
  for (int trial = 0; trial < iterations(50); ++trial) {
    const Operands<Interval> operands(random);
    const auto& [h, a, entries, x] = operands;
    const Eigen::Matrix3d fixed = a;
    operands.check(h * (fixed * Eigen::Vector3<Interval>(x)), h, a);
    operands.check(h * (h * (a * x)), Real(h) * h, a);
    operands.check(h * (a.diagonal().asDiagonal() * x), h, a.diagonal().asDiagonal());
    operands.check(h * (a.triangularView<Eigen::Upper>() * x), h, a.triangularView<Eigen::Upper>());
    operands.check(h * (a.selfadjointView<Eigen::Upper>() * x), h, a.selfadjointView<Eigen::Upper>());

    const Matrix<Interval> b = a.cast<Interval>();
    Matrix<Interval> y = Matrix<Interval>::Zero(3, 1);
    y.noalias() -= (Interval(3) * b).triangularView<Eigen::UnitUpper>() * x;
    operands.check(y, -1, (3 * a).triangularView<Eigen::UnitUpper>());
  }
}

TEST_CASE("a triangular solve keeps the factor of its matrix") {
  const Matrix<Interval> identity = Matrix<Interval>::Identity(2, 2);
  const Eigen::VectorX<Interval> ones = Eigen::VectorX<Interval>::Ones(2);
  CHECK((Interval(4) * identity).triangularView<Eigen::Lower>().solve(ones).eval()[1] == Interval(0.25));
}

TEST_CASE("wide factors, exponents and overflow in arrays") {
  constexpr std::int64_t odd = 9007199254740993;
  const Eigen::Array<Interval, 1, 1> x(Interval(-1));
  CHECK((x * odd)[0].contains(-odd));
  CHECK((0.1L + x)[0].contains(0.1L - 1));
  CHECK((2 * x).pow(3.0)[0] == Interval(-8));
  CHECK((2 * x).pow(3L)[0] == Interval(-8));
  CHECK((2 * x).pow(-2)[0] == Interval(0.25));
  CHECK((-800 * x).logistic()[0].lo() < 1);
}

TEST_CASE("Eigen's limits are those of double") {
  constexpr double largest = std::numeric_limits<double>::max();
  CHECK(Eigen::NumTraits<Interval>::highest() == Interval(largest));
  CHECK(Eigen::NumTraits<Interval>::infinity().lo() == largest);
  CHECK(Eigen::NumTraits<Affine>::lowest().outer() == Interval(-largest));
  CHECK(Eigen::NumTraits<MeanValue>::epsilon().outer() == Interval(0x1p-52));
  CHECK(Function::trace(0, [](const auto&) { return Eigen::NumTraits<Expression>::highest(); })(Box{}) ==
        Interval(largest));
}

}  // namespace
}  // namespace pincer::test
