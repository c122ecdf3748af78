// The C++ side of python_plan.py:  bench-plan_batch FORMULA VARIABLE... < boxes  prints nanoseconds a box.
// The boxes are raw doubles, two for each side.
#include <algorithm>
#include <array>
#include <cstdio>
#include <ctime>
#include <limits>
#include <vector>

#include "pincer/plan.hpp"

int main(int argc, char** argv) try {
  if (argc < 3) throw pincer::Error("this program is run by bench/python_plan.py");
  const pincer::Plan plan(pincer::Function::parse(argv[1], {argv + 2, argv + argc}));
  std::vector<pincer::Interval> boxes;
  for (std::array<double, 2> ends{}; std::fread(ends.data(), sizeof ends, 1, stdin) == 1;) {
    boxes.emplace_back(ends[0], ends[1]);
  }
  std::vector<pincer::Estimate> results(boxes.size() / plan.arity());
  std::clock_t best = std::numeric_limits<std::clock_t>::max();
  for (int repetition = 0; repetition < 40; ++repetition) {
    const std::clock_t start = std::clock();
    plan.estimate(boxes, results);
    best = std::min(best, std::clock() - start);
  }
  std::printf("%g\n", 1e9 * best / CLOCKS_PER_SEC / results.size());
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
