// The cost of one evaluation, in units of Boost.Interval at its fastest. The time covers making the variables,
// evaluating, and reading the bounds. The library is called as any program calls it; only the choice of the SIMD target
// reaches inside.
#include <fmt/format.h>

#include <pincer/affine.hpp>
#include <pincer/plan.hpp>

#include "parts/best_times.hpp"
#include "parts/boost_interval.hpp"
#include "parts/workloads.hpp"
#include "simd/dispatch.hpp"

namespace {

using namespace pincer;
using detail::Target;

template <class Workload>
void measure_interval(benchmark::State& state) {
  workloads::Sides sides = Workload::box();
  Box x(sides.size());
  for ([[maybe_unused]] const auto iteration : state) {
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = Interval(sides[i][0], sides[i][1]);
    benchmark::DoNotOptimize(Workload()(x));
  }
}

template <class Workload>
void measure_affine(benchmark::State& state) {
  const workloads::Sides sides = Workload::box();
  Context context;
  std::vector<Affine> x;
  for ([[maybe_unused]] const auto iteration : state) {
    x.clear();
    for (const auto& [lo, hi] : sides) x.push_back(context.variable({lo, hi}));
    const Affine y = Workload()(x);
    benchmark::DoNotOptimize(y.outer());
    benchmark::DoNotOptimize(y.inner());
  }
}

template <class Workload, std::size_t boxes_a_call>
void measure_plan(benchmark::State& state) {
  const workloads::Sides sides = Workload::box();
  static const Plan plan(Function::trace(sides.size(), Workload()));
  std::vector<Interval> boxes;
  for (std::size_t i = 0; i < boxes_a_call; ++i) {
    for (const auto& [lo, hi] : sides) boxes.emplace_back(lo, hi);
  }
  std::vector<Estimate> results(boxes_a_call);
  while (state.KeepRunningBatch(boxes_a_call)) plan.estimate(boxes, results);
}

std::string row_name(std::string_view type, Target target) { return fmt::format("{}, {}", type, name_of(target)); }

void register_row(std::string_view type, Target target, std::string_view workload, void (*measure)(benchmark::State&)) {
  benchmark::RegisterBenchmark(fmt::format("{}/{}", row_name(type, target), workload).c_str(),
                               [=](benchmark::State& state) {
                                 detail::active_target = target;
                                 measure(state);
                               });
}

void print_row(const std::map<std::string, double>& times, const std::string& title, const std::string& row) {
  fmt::print("| {:<22} |", title);
  workloads::for_each([&](auto workload) {
    const auto time = times.find(fmt::format("{}/{}", row, workload.name));
    const auto unit = times.find(fmt::format("Boost/{}", workload.name));
    if (time == times.end()) return fmt::print(" {:>10} |", "");
    const bool as_ratio = unit != times.end() && time != unit;
    fmt::print(" {:>10} |",
               as_ratio ? fmt::format("{:.2f}", time->second / unit->second) : fmt::format("{:.0f} ns", time->second));
  });
  fmt::print("\n");
}

}  // namespace

int main(int argc, char** argv) {
  if (detail::best_target() == Target::fallback) {
    fmt::print(stderr, "The unit of this table needs AVX2 and FMA.\n");
    return 1;
  }
  std::vector<Target> targets{Target::vector};
  if (detail::best_target() == Target::avx512) targets.push_back(Target::avx512);
  register_boost_interval();
  for (const Target target : targets) {
    workloads::for_each([target]<class Workload>(Workload) {
      register_row("Affine", target, Workload::name, measure_affine<Workload>);
      // Plain intervals overflow on the Hénon map, and a plan is not made for a long iteration.
      if (std::is_same_v<Workload, workloads::Henon>) return;
      register_row("Interval", target, Workload::name, measure_interval<Workload>);
      register_row("Plan", target, Workload::name, measure_plan<Workload, 256>);
      register_row("Plan alone", target, Workload::name, measure_plan<Workload, 1>);
    });
  }
  const std::map<std::string, double> times = best_times(argc, argv);
  fmt::print("| {:<22} |", "");
  workloads::for_each([](auto workload) { fmt::print(" {:>10} |", workload.name); });
  fmt::print("\n|---|--:|--:|--:|--:|--:|\n");
  print_row(times, "Boost.Interval, the unit", "Boost");
  for (const char* type : {"Interval", "Affine", "Plan", "Plan alone"}) {
    for (const Target target : targets) print_row(times, row_name(type, target), row_name(type, target));
  }
}
