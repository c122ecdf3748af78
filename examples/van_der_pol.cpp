// Van der Pol's oscillator from a box of starts: where it is at the end, and whether its speed stays below a limit.
#include <array>
#include <iostream>
#include <pincer/flow.hpp>

using namespace pincer;

int main() {
  const auto oscillator = [](const auto& /*t*/, const auto& x) {
    return std::array{x[1], (1 - sqr(x[0])) * x[1] - x[0]};
  };
  FlowProblem problem{trace_field(2, oscillator), {{"x", Interval(1.25, 1.55)}, {"y", Interval(2.35, 2.45)}}};
  const Flow result = flow(problem, 7);
  const FlowBounds& last = result.at.back();
  std::cout << "x(7) lies in " << last.outer[0] << '\n';
  if (const auto& inner = last.inner[0]) std::cout << "and takes a range of width " << inner->width() << '\n';

  problem.claims = {{Function::parse("y - 2.67", {"x", "y", "t"})}};
  const std::optional<FlowWitness> witness = flow(problem, 7).counterexample;
  if (!witness) return 1;
  std::cout << "y exceeds 2.67 at t = " << witness->t.mid() << " from x = " << witness->start[0].mid() << '\n';
}
