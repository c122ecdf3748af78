// A branch and bound of your own, on plain affine forms. It stops as soon as the inner estimate shows that the outer
// one cannot be improved by more than the tolerance.
#include <iostream>
#include <pincer/affine.hpp>
#include <vector>

using namespace pincer;

Affine f(const Affine& x) { return (8 * x - sqr(x) - 16) * (x - 3); }

int main() {
  const double tolerance = 1e-6;
  Context context;
  Interval outer = Interval::empty();
  // f is continuous, so it also takes every value between two that it is known to take.
  Interval inner = Interval::empty();
  int boxes = 0;

  for (std::vector<Interval> open{{3, 5}}, next; !open.empty(); open.swap(next), next.clear()) {
    for (const Interval box : open) {
      ++boxes;
      const Affine y = f(context.variable(box));
      inner = hull(inner, y.inner().value_or(Interval::empty()));
      if ((inner + Interval(-tolerance, tolerance)).contains(y.outer())) {
        outer = hull(outer, y.outer());
      } else {
        next.emplace_back(box.lo(), box.mid());
        next.emplace_back(box.mid(), box.hi());
      }
    }
  }

  std::cout << "inner " << to_string(inner, 9, Rounding::inward) << "\nouter " << to_string(outer, 9) << "\nfrom "
            << boxes << " boxes\n";
  const Interval truth{-2, 0};
  return truth.contains(inner) && outer.contains(truth) && outer.width() - inner.width() < 3 * tolerance ? 0 : 1;
}
