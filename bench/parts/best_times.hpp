// Runs the registered benchmarks many times, briefly and in random order, and keeps the best time of each: the figure
// that a busy machine disturbs least.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <map>
#include <string>
#include <vector>

/// Processor nanoseconds an iteration, by name. The arguments are Google Benchmark's, such as --benchmark_filter=Plan.
inline std::map<std::string, double> best_times(int argc, char** argv) {
  struct Reporter : benchmark::BenchmarkReporter {
    std::map<std::string, double> best;
    bool ReportContext(const Context& /*context*/) override { return true; }
    void ReportRuns(const std::vector<Run>& runs) override {
      for (const Run& run : runs) {
        if (run.run_type != Run::RT_Iteration) continue;
        double& time = best.try_emplace(run.run_name.function_name, run.GetAdjustedCPUTime()).first->second;
        time = std::min(time, run.GetAdjustedCPUTime());
      }
    }
  } reporter;
  std::string defaults[] = {"--benchmark_min_time=0.003", "--benchmark_repetitions=30",
                            "--benchmark_enable_random_interleaving=true"};
  std::vector<char*> arguments(argv, argv + argc);
  for (std::string& flag : defaults) arguments.insert(arguments.begin() + 1, flag.data());
  int count = static_cast<int>(arguments.size());
  benchmark::Initialize(&count, arguments.data());
  benchmark::RunSpecifiedBenchmarks(&reporter);
  return reporter.best;
}
