// Prints the bits of some bounds under each rounding mode. They must not depend on the mode, nor on this file's flags.
#include <bit>
#include <cfenv>
#include <cmath>
#include <cstdint>
#include <iostream>
#include <pincer/pincer.hpp>

using namespace pincer;

namespace {

void print(Interval x) {
  std::cout << std::hex << std::bit_cast<std::uint64_t>(x.lo()) << ':' << std::bit_cast<std::uint64_t>(x.hi()) << ' ';
}

template <class Body>
void print_bounds(const Box& box, Body body) {
  print(body(box));
  Context context;
  const Affine form = body(context.variables(box));
  print(form.min());
  print(form.max());
  const Function f = Function::trace(box.size(), body);
  for (const Method method : all_methods) print(estimate(f, box, method).min);
  Estimate result;
  Plan(f).estimate(box, {&result, 1});
  print(result.min);
  print(range(f, box).max);
}

}  // namespace

int main() {
  // The library's overloads leave those of <cmath> callable on plain numbers.
  if (pow(2.0, 3) + sqrt(4) + hypot(3, 4.0) != 15) return 1;
  for (const int mode : {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    std::fesetround(mode);
    print(Interval(1) / 3);
    print(Interval(0x1p-1070) * 0.75);
    print(Interval::parse("1e-320"));
    print_bounds({{3, 5}}, [](const auto& v) { return (8 * v[0] - sqr(v[0]) - 16) * (v[0] - 3); });
    print_bounds({{0.5, 0.6}, {1, 1.1}}, [](const auto& v) { return exp(v[0] * v[1]) * sin(v[0]) / pow(v[1], 3); });
    print_bounds({{1e-310, 3e-310}, {1e-160, 1e-155}}, [](const auto& v) { return v[0] / 3 - v[1] * v[1]; });
    if (std::fegetround() != mode) return 2;
    std::cout << '\n';
  }
}
