// A dense system of 500 unknowns: proved by linsolve(), and solved by Eigen's LU with no bound at all.
#include <benchmark/benchmark.h>

#include <Eigen/LU>

#include "pincer/eigen_linsolve.hpp"

namespace {

constexpr Eigen::Index size = 500;

template <class Body>
void measure(benchmark::State& state, Body body) {
  const Eigen::MatrixXd a = Eigen::MatrixXd::Random(size, size);
  const Eigen::VectorXd b = Eigen::VectorXd::Random(size);
  while (state.KeepRunning()) {
    if (!body(a, b)) state.SkipWithError("no solution");
  }
}

void eigen_lu(benchmark::State& state) {
  measure(state, [](const auto& a, const auto& b) { return a.partialPivLu().solve(b).eval().allFinite(); });
}

void points(benchmark::State& state) {
  measure(state, [](const auto& a, const auto& b) { return pincer::linsolve(a, b).status == pincer::Status::proved; });
}

void intervals(benchmark::State& state) {
  measure(state, [](const auto& a, const auto& b) {
    const auto widened = a.unaryExpr([](double x) { return x + pincer::Interval(-1e-10, 1e-10); });
    return pincer::linsolve(widened, b).status == pincer::Status::proved;
  });
}

BENCHMARK(eigen_lu)->Unit(benchmark::kMillisecond);
BENCHMARK(points)->Unit(benchmark::kMillisecond);
BENCHMARK(intervals)->Unit(benchmark::kMillisecond);

}  // namespace

BENCHMARK_MAIN();
