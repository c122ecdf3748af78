// How time and peak heap memory grow with the number of variables, on the chained Rosenbrock function. Each figure is
// for one variable, so linear growth shows as a level row.
#include <fmt/format.h>

#include <functional>
#include <pincer/affine.hpp>
#include <pincer/plan.hpp>

#include "parts/best_times.hpp"
#include "parts/counted_heap.hpp"
#include "parts/workloads.hpp"

namespace {

using namespace pincer;
using workloads::Rosenbrock;

constexpr std::size_t sizes[] = {10, 100, 1000, 10'000};
constexpr std::size_t boxes_a_call = 32;

struct Task {
  std::string name;
  std::function<void()> run;
};

std::vector<Task> tasks_for(std::size_t count) {
  std::vector<std::string> names;
  std::string formula = "0";
  for (std::size_t i = 0; i < count; ++i) {
    names.push_back(fmt::format("x{}", i));
    if (i > 0) formula += fmt::format(" + 100*(x{1} - x{0}^2)^2 + (1 - x{0})^2", i - 1, i);
  }
  const Function f = Function::parse(formula, names);
  const Box box(count, Interval(0.49, 0.51));
  return {{"parse", [=] { Function::parse(formula, names); }},
          {"trace", [=] { Function::trace(count, Rosenbrock()); }},
          {"make a Plan", [=] { const Plan plan(f); }},
          {"Interval", [=] { benchmark::DoNotOptimize(Rosenbrock()(box)); }},
          {"Affine",
           [=] {
             Context context;
             benchmark::DoNotOptimize(Rosenbrock()(context.variables(box)).inner());
           }},
          {"Plan, 32 boxes", [plan = Plan(f), boxes = Box(count * boxes_a_call, box[0])] {
             std::array<Estimate, boxes_a_call> results;
             plan.estimate(boxes, results);
           }}};
}

}  // namespace

int main(int argc, char** argv) {
  std::map<std::string, double> bytes;
  for (const std::size_t count : sizes) {
    for (const Task& task : tasks_for(count)) {
      const std::string name = fmt::format("{}/{}", task.name, count);
      bytes[name] = static_cast<double>(peak_bytes_of(task.run));
      benchmark::RegisterBenchmark(name.c_str(), [task](benchmark::State& state) {
        while (state.KeepRunning()) task.run();
      });
    }
  }
  std::map<std::string, double> times = best_times(argc, argv);
  fmt::print("| For one variable of | 10 | 100 | 1,000 | 10,000 |\n|---|--:|--:|--:|--:|\n");
  for (const Task& task : tasks_for(2)) {
    fmt::print("| {} |", task.name);
    for (const std::size_t count : sizes) {
      const std::string name = fmt::format("{}/{}", task.name, count);
      fmt::print(" {:.0f} ns, {:.0f} B |", times[name] / count, bytes[name] / count);
    }
    fmt::print("\n");
  }
}
