#include "pincer/eigen.hpp"

#include <doctest/doctest.h>

#include <Eigen/LU>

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

}  // namespace
}  // namespace pincer::test
