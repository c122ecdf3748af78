#include <iostream>
#include <pincer/pincer.hpp>

int main() try {
  const pincer::Range r = pincer::range(pincer::Function::parse("(8*x - x^2 - 16)*(x - 3)", {"x"}), {{3, 5}});
  std::cout << r.outer << '\n';
  return r.status == pincer::Status::converged && r.min.contains(-2) && r.max.contains(0) ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
