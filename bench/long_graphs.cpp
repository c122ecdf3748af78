// What `minimize` costs on a long graph up to the end of its first box. Each figure is for one step of a recurrence or
// one term of a sum, so linear growth shows as a level row.  bench-long_graphs [NAME [STEPS]]  runs a part of the
// table.
#include <fmt/format.h>

#include <ctime>
#include <functional>
#include <pincer/minimize.hpp>
#include <string>

#include "parts/counted_heap.hpp"

namespace {

using namespace pincer;
using Variables = std::vector<Expression>;

struct Case {
  std::string name;
  std::size_t variables;  // Or 0, for one a step.
  Interval side;
  std::function<Expression(const Variables&, std::size_t)> formula;
};

Expression pendulum(const Variables& start, std::size_t steps) {
  Expression x = start[0], v = start[1];
  for (std::size_t i = 0; i < steps; ++i) v = v - 0.001 * sin(std::exchange(x, x + 0.001 * v));
  return x;
}

Expression van_der_pol(const Variables& start, std::size_t steps) {
  Expression x = start[0], v = start[1];
  for (std::size_t i = 0; i < steps; ++i) {
    const Expression force = (1.0 - sqr(x)) * v - x;
    x = x + 0.001 * v;
    v = v + 0.001 * force;
  }
  return x;
}

Expression sine_map(const Variables& start, std::size_t steps) {
  Expression x = start[0];
  for (std::size_t i = 0; i < steps; ++i) x = x + sin(x);
  return x;
}

Expression series(const Variables& x, std::size_t terms) {
  Expression sum = 0.0;
  for (double k = 1; k <= static_cast<double>(terms); ++k) sum = sum + sin(k * x[0] + x[1]) / (k * k);
  return sum;
}

Expression chained(const Variables& x, std::size_t /*terms*/) {
  Expression sum = 0.0;
  for (std::size_t i = 0; i + 1 < x.size(); ++i) sum = sum + sqr(x[i + 1] - cos(x[i])) + sqr(x[i]);
  return sum;
}

Expression separable(const Variables& x, std::size_t /*terms*/) {
  Expression sum = 0.0;
  for (const Expression& each : x) sum = sum + each * sin(each);
  return sum;
}

void print_cell(const Case& graph, std::size_t steps) {
  const std::size_t arity = graph.variables == 0 ? steps : graph.variables;
  const Function f = Function::trace(arity, [&](const Variables& x) { return graph.formula(x, steps); });
  SearchOptions options;
  options.max_boxes = options.threads = 1;
  const std::clock_t start = std::clock();
  const std::size_t bytes = peak_bytes_of([&] { minimize(f, Box(arity, graph.side), options); });
  const double microseconds = 1e6 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  fmt::print(" {:.1f} µs, {} B |", microseconds / static_cast<double>(steps), bytes / steps);
  std::fflush(stdout);
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<Case> cases{{"Euler steps, pendulum", 2, {0.9, 1.1}, pendulum},
                                {"Euler steps, Van der Pol", 2, {0.9, 1.1}, van_der_pol},
                                {"x + sin x", 1, {-1, 2}, sine_map},
                                {"sum in two variables", 2, {-1, 2}, series},
                                {"chained sum", 0, {-1, 2}, chained},
                                {"separable sum", 0, {-1, 5}, separable}};
  std::vector<std::size_t> sizes{1000, 5000, 25'000};
  if (argc > 2) sizes = {std::stoul(argv[2])};
  fmt::print("| For one step or term of | {} |\n|---|", fmt::join(sizes, " | "));
  for (std::size_t k = 0; k < sizes.size(); ++k) fmt::print("--:|");
  for (const Case& graph : cases) {
    if (argc > 1 && graph.name.find(argv[1]) == std::string::npos) continue;
    fmt::print("\n| {} |", graph.name);
    for (const std::size_t steps : sizes) print_cell(graph, steps);
  }
  fmt::print("\n");
}
