// The voltages in a bridge of five resistors, each within 5% of its nominal value. A resistor enters up to four entries
// of the conductance matrix. Affine forms know that it is the same one in all of them; intervals do not.
#include <iostream>
#include <pincer/linsolve.hpp>
#include <vector>

using namespace pincer;

// Node 0 is joined to 10 V by resistor 0 and to ground by resistor 1, node 1 likewise by 2 and 3, and 4 joins them.
template <class Number>
LinearSolution voltages(const std::vector<Number>& ohms) {
  std::vector<Number> g;
  g.reserve(ohms.size());
  for (const Number& resistance : ohms) g.push_back(1 / resistance);
  const std::vector<Number> conductances{g[0] + g[1] + g[4], -g[4], -g[4], g[2] + g[3] + g[4]};
  const std::vector<Number> currents{10 * g[0], 10 * g[2]};
  return linsolve(conductances, currents);
}

int main() {
  const Box ohms{{95, 105}, {190, 210}, {285, 315}, {95, 105}, {47.5, 52.5}};
  Context context;
  const LinearSolution shared = voltages(context.variables(ohms));
  const LinearSolution independent = voltages(ohms);

  bool is_tight = shared.status == Status::proved;
  for (std::size_t node = 0; node < 2; ++node) {
    const Interval outer = shared.outer[node], inner = shared.inner[node].value_or(Interval::empty());
    std::cout << "node " << node << " stays in " << to_string(outer, 4) << " V and spans "
              << to_string(inner, 4, Rounding::inward) << " V; intervals give " << to_string(independent.outer[node], 4)
              << " V\n";
    is_tight = is_tight && inner.width() > 0.9 * outer.width() && 3 * outer.width() < independent.outer[node].width();
  }
  return is_tight ? 0 : 1;
}
