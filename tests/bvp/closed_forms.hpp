// Problems whose solutions are known.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "support/real.hpp"

namespace pincer::test {

struct ClosedForm {
  std::vector<std::string> statements;
  double from, to;
  std::function<Real(const Real&)> y;
};

/// As holds(), but for the rounding of the oracle, which would otherwise miss an exact end value.
inline bool holds_closely(Interval enclosure, const Real& y) {
  return Real(enclosure.lo()) <= y + 1e-80 && y - 1e-80 <= Real(enclosure.hi());
}

inline Real bessel_j0(Real x) {
  mpfr_j0(x.get(), x.get(), MPFR_RNDN);
  return x;
}

inline std::vector<ClosedForm> closed_forms() {
  using T = const Real&;
  return {
      {{"y'' = 12*t^2", "y(-1) = 1", "y(2) = 16"}, -1, 2, [](T t) { return pow(t, 4); }},
      {{"y'' = 2*y^3", "y(3) = 1/4", "y(0) = 1"}, 0, 3, [](T t) { return 1 / (1 + t); }},
      {{"y'' = -2*exp(y)", "y(-0.5) = -2*log(cosh(0.5))", "y(0.25) = -2*log(cosh(0.25))"},
       -0.5,
       0.25,
       [](T t) { return -2 * log(cosh(t)); }},
      // Picard's iteration does not contract for these three.
      {{"y'' + 64*y = 0", "y(0) = 0", "y(1) = sin(8)"}, 0, 1, [](T t) { return sin(8 * t); }},
      {{"0.0025*y'' = y", "y(0) = 1", "y(1) = exp(-20)"}, 0, 1, [](T t) { return exp(-20 * t); }},
      {{"y'' = 2*(y^3 - y)", "y(0) = 0", "y(5) = tanh(5)"}, 0, 5, [](T t) { return tanh(t); }},
      // These two are not smooth in t.
      {{"y'' = 6*abs(t - 0.3)", "y(0) = 0.027", "y(1) = 0.343"},
       0,
       1,
       [](T t) { return pow(abs(t - Real("0.3")), 3); }},
      {{"y'' = sqrt(t)*(3.75 + y) - t^3", "y(0) = 0", "y(1) = 1"}, 0, 1, [](T t) { return t * t * sqrt(t); }},
      {{"y'' + y'/t = 9*t", "y'(0) = 0", "y(2) = 8"}, 0, 2, [](T t) { return pow(t, 3); }},
      {{"u'' = -(1/r)*u' - 8*exp(u)", "u'(0) = 0", "u(0.5) = -2*log(1.25)"},
       0,
       0.5,
       [](T t) { return -2 * log(1 + t * t); }},
      {{"y'' + y'/t + y = 0", "y'(0) = 0", "y(4) = 0.1"}, 0, 4, [](T t) { return bessel_j0(t) / bessel_j0(4) / 10; }},
  };
}

}  // namespace pincer::test
