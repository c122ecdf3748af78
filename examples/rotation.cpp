// The wrapping effect. A square is turned by 30 degrees 1,200 times, and so ends where it began. Intervals wrap it in
// a larger box at every step; affine forms turn the square itself.
#include <array>
#include <iostream>
#include <pincer/affine.hpp>

using namespace pincer;

template <class Number>
std::array<Number, 2> rotate(Number x, Number y) {
  const Interval cosine = sqrt(Interval(3)) / 2;
  const double sine = 0.5;
  for (int step = 0; step < 1200; ++step) {
    const Number turned = cosine * x - sine * y;
    y = sine * x + cosine * y;
    x = turned;
  }
  return {x, y};
}

int main() {
  const Interval across{5.75, 6.25};
  const Interval up{-0.25, 0.25};
  const auto wrapped = rotate(across, up);
  Context context;
  const auto [x, y] = rotate(context.variable(across), context.variable(up));

  std::cout.precision(12);
  std::cout << "intervals " << wrapped[0] << " x " << wrapped[1] << "\naffine    " << x.outer() << " x " << y.outer()
            << '\n';
  const auto is_back = [](Interval end, Interval start) { return end.contains(start) && end.width() < 0.5 + 1e-9; };
  return is_back(x.outer(), across) && is_back(y.outer(), up) && wrapped[0].width() > 1e100 ? 0 : 1;
}
