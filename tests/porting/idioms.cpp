// The table of docs/porting.md. Each idiom must mean in every number type what it does in doubles.
#include <doctest/doctest.h>

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <complex>
#include <fstream>
#include <map>
#include <string>

#include "pincer/eigen_linsolve.hpp"
#include "support/every_type.hpp"

namespace idioms {

double if_negative(double condition, double then, double otherwise) { return condition < 0 ? then : otherwise; }

// NOLINTBEGIN(readability-identifier-naming): the names are those of the manual.
template <class Number>
std::map<std::string, Number> values(const std::vector<Number>& point) {
  using std::abs, std::clamp, std::isfinite, std::hypot, std::lerp;
  const Number &x = point[0], &y = point[1], &t = point[2];
  const std::complex<double> j(0, 1);
  const std::complex<Number> z(x, y);
  Eigen::VectorX<Number> v(3);
  v << x, y, t;
  Eigen::MatrixX<Number> A(3, 3);
  A << 9 + x, y, 0, y, 20, t, 0, t, 7 + x * x;
  const Eigen::MatrixXd W = Eigen::MatrixXd::NullaryExpr(3, 3, [](auto i, auto k) { return 0.5 * (i - 2 * k); });
#define IDIOM(...) \
  { #__VA_ARGS__, __VA_ARGS__ }
  return {IDIOM(fabs(x)),
          IDIOM(fma(x, y, 1)),
          IDIOM(fmin(x, 1)),
          IDIOM(fmax(x, y)),
          IDIOM(fdim(x, y)),
          IDIOM(ldexp(x, 3)),
          IDIOM(lerp(x, y, t)),
          IDIOM(hypot(x, y, t)),
          IDIOM(clamp(x, 0.0, 1.0)),
          IDIOM(copysign(x, y)),
          IDIOM(round(x)),
          IDIOM(trunc(x)),
          IDIOM(rint(x)),
          IDIOM(fmod(x, y)),
          IDIOM(remainder(x, y)),
          IDIOM(tgamma(x)),
          IDIOM(lgamma(x)),
          IDIOM(isfinite(x) ? x : y),
          IDIOM(exp(x) >= 0 ? x : y),
          IDIOM(if_negative(x - y, y, t)),
          IDIOM(abs(1.0 / (1.0 + j * x))),
          IDIOM(arg(z)),
          IDIOM(norm(z * conj(z))),
          IDIOM(real(std::polar(x, y))),
          IDIOM(real(exp(z))),
          IDIOM(imag(log(z))),
          IDIOM(real(sqrt(z))),
          IDIOM(imag(pow(z, 3))),
          IDIOM(real(pow(z, z))),
          IDIOM((W * v).sum()),
          IDIOM((v.transpose() * W).sum()),
          IDIOM(v.cwiseMax(0.0).maxCoeff()),
          IDIOM(v.norm()),
          IDIOM(v.normalized()(0)),
          IDIOM(A.template triangularView<Eigen::Lower>().solve(v)(1)),
          IDIOM(A.llt().solve(v)(0)),
          IDIOM(A.lu().solve(v)(0)),
          IDIOM(A.inverse()(0, 1)),
          IDIOM(A.determinant())};
#undef IDIOM
}
// NOLINTEND(readability-identifier-naming)

}  // namespace idioms

namespace pincer::test {
namespace {

/// The code in the first column of the first table.
std::vector<std::string> idioms_in_manual() {
  std::ifstream page("docs/porting.md");
  std::vector<std::string> found;
  for (std::string line; std::getline(page, line) && line != "## Python";) {
    if (!line.starts_with("| `")) continue;
    line.resize(line.find(" |"));
    for (std::size_t start = line.find('`'); start != std::string::npos;) {
      const std::size_t end = line.find('`', start + 1);
      found.push_back(line.substr(start + 1, end - start - 1));
      start = line.find('`', end + 1);
    }
  }
  return found;
}

TEST_CASE("each idiom of the manual means what it does in doubles") {
  const std::vector<double> centre{1.3, -0.7, 2.1};
  const std::vector<std::string> names = idioms_in_manual();
  REQUIRE(names.size() == idioms::values(centre).size());
  Random random(1);
  for (const std::string& name : names) {
    INFO(name);
    const GenericFormula f = [&](const auto& x) { return idioms::values(x).at(name); };
    const Oracle in_doubles = [&](const std::vector<double>& x) { return idioms::values(x).at(name); };
    check_in_every_type(f, in_doubles, {{1.2, 1.6}, {-0.8, -0.6}, {2, 2.1}}, random, 1e-13);
    CHECK(f.intervals(Box(centre.begin(), centre.end())).width() < 1e-11);
  }
}

TEST_CASE("large factorisations in Eigen, and solves that return forms") {
  constexpr int n = 20;
  // The solution is x[1] times 1, 2, ..., n. Without pivoting, the reversed rows would start with a zero.
  const auto solved = [](int method, const auto& x) {
    using Number = std::remove_cvref_t<decltype(x[0])>;
    Eigen::MatrixX<Number> a = Eigen::MatrixX<Number>::Zero(n, n);
    for (int i = 0; i < n; ++i) {
      a(i, i) = 4 + x[0];
      if (i > 0) a(i, i - 1) = a(i - 1, i) = -1;
    }
    if (method > 0) a = a.colwise().reverse().eval();
    const Eigen::VectorX<Number> b = a * Eigen::VectorXd::LinSpaced(n, 1, n) * x[1];
    if (method == 0) return Number(a.llt().solve(b)(6));
    return method == 1 ? Number(a.lu().solve(b)(6)) : solve_linear(a, b)(6);
  };
  Random random(2);
  for (int method = 0; method < 3; ++method) {
    CAPTURE(method);
    const GenericFormula f = [&](const auto& x) { return solved(method, x); };
    check_in_every_type(
        f, [](const std::vector<double>& x) { return 7 * Real(x[1]); }, {{0, 0.001}, {1, 1.001}}, random);
    CHECK(f.intervals({0, 1}).width() < 1e-3);
  }
}

TEST_CASE("the determinant of a singular matrix is zero, and one that may be singular is not taken for it") {
  Eigen::MatrixX<Interval> a = Eigen::MatrixX<Interval>::Identity(5, 5);
  a(0, 0) = 0;
  CHECK(a.determinant() == Interval(0));
  a(1, 0) = {-1, 1};
  a(0, 1) = 2;
  CHECK(a.determinant().contains(Interval(-2, 2)));
}

}  // namespace
}  // namespace pincer::test
