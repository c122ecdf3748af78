// Compiled with -ffast-math and no optimisation. It prints two bounds that such flags would spoil in the library.
#include <cmath>
#include <iostream>
#include <limits>
#include <pincer/interval.hpp>

int main(int count, char** /*arguments*/) {
  // This leaves the linker a copy of std::isfinite that is always true.
  if (!std::isfinite(static_cast<double>(count))) return 1;
  std::cout << pincer::to_string(pincer::Interval(1) + 0x1p-70) << '\n';
  try {
    std::cout << pincer::Interval(std::numeric_limits<double>::infinity()) << '\n';
  } catch (const pincer::Error&) {
    std::cout << "refused\n";
  }
}
