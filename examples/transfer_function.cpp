// The gain of a Sallen-Key low-pass filter with 1% resistors and 5% capacitors. The code is what one would write for
// doubles; it gives a quick bound on affine forms, and the worst case over all frequencies once it is traced.
#include <complex>
#include <iostream>
#include <pincer/affine.hpp>
#include <pincer/minimize.hpp>
#include <vector>

using namespace pincer;

// In kilohms, microfarads and radians a millisecond.
template <class Number>
Number gain(const std::vector<Number>& x) {
  const Number &r1 = x[0], &r2 = x[1], &c1 = x[2], &c2 = x[3], &omega = x[4];
  const std::complex<Number> s = std::complex<double>(0, 1) * omega;
  return 1 / abs(1.0 + s * c2 * (r1 + r2) + s * s * r1 * r2 * c1 * c2);
}

int main() {
  Box box{{0.99, 1.01}, {0.99, 1.01}, {1.9, 2.1}, {0.475, 0.525}, 1};
  Context context;
  const Affine at_corner = gain(context.variables(box));
  std::cout << "at the corner frequency the gain stays in " << to_string(at_corner.outer(), 4) << '\n';

  box.back() = {0, 10};
  const Optimum peak = maximize(Function::trace(box.size(), gain<Expression>), box, {.rel = 1e-3});
  std::cout << "the highest peak is in " << to_string(peak.value, 5) << '\n';
  return at_corner.outer().width() < 0.15 && peak.status == Status::converged && peak.value.hi() < 1.2 ? 0 : 1;
}
