// 500 steps of the Hénon map from a small box: with every error symbol kept, and with a budget of 40, which makes the
// time and memory of a step constant.
#include <algorithm>
#include <iostream>
#include <pincer/affine.hpp>

using namespace pincer;

/// The larger width of x and y at the end.
template <class AfterStep>
double iterate(const AffineOptions& options, AfterStep after_step) {
  Context context(options);
  Affine x = context.variable({-1e-5, 1e-5});
  Affine y = context.variable({-1e-5, 1e-5});
  for (int step = 0; step < 500; ++step) {
    Affine next = 1 - 1.05 * sqr(x) + y;
    y = 0.3 * x;
    x = std::move(next);
    after_step(x, y);
  }
  return std::max(x.outer().width(), y.outer().width());
}

int main() {
  const auto nothing = [](Affine&, Affine&) {};
  const double whole = iterate({}, nothing);
  const double automatic = iterate({.symbol_budget = 40}, nothing);
  const double by_hand = iterate({}, [](Affine& x, Affine& y) { condense({x, y}, 40); });

  std::cout << "width with all symbols       " << whole << "\nwith a budget on the context " << automatic
            << "\nwith condense() at each step " << by_hand << '\n';
  return whole < 3.5e-8 && automatic < 2e-7 && by_hand < 2e-7 ? 0 : 1;
}
