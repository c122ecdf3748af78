// A dense system of 500 unknowns: proved by linsolve(), and solved by Eigen's LU with no bound at all.
#include <fmt/format.h>

#include <Eigen/LU>

#include "parts/best_times.hpp"
#include "pincer/eigen_linsolve.hpp"
#include "simd/dispatch.hpp"

namespace {

using pincer::detail::Target;

constexpr Eigen::Index size = 500;

template <class Body>
void add(const std::string& name, Target target, Body body) {
  benchmark::RegisterBenchmark(name.c_str(), [=](benchmark::State& state) {
    static const Eigen::MatrixXd a = Eigen::MatrixXd::Random(size, size);
    static const Eigen::VectorXd b = Eigen::VectorXd::Random(size);
    pincer::detail::active_target = target;
    while (state.KeepRunning()) {
      if (!body(a, b)) throw pincer::Error(name + " has no solution");
    }
  });
}

void add_rows(Target target) {
  add(fmt::format("{}, doubles", name_of(target)), target,
      [](const auto& a, const auto& b) { return pincer::linsolve(a, b).status == pincer::Status::proved; });
  for (const double radius : {1e-10, 1e-7}) {
    add(fmt::format("{}, entries +- {}", name_of(target), radius), target, [radius](const auto& a, const auto& b) {
      const pincer::Interval error(-radius, radius);
      const auto widened = a.unaryExpr([error](double x) { return x + error; });
      return pincer::linsolve(widened, b).status == pincer::Status::proved;
    });
  }
}

}  // namespace

int main(int argc, char** argv) {
  const Target best = pincer::detail::best_target();
  add("Eigen's LU", best, [](const auto& a, const auto& b) { return a.partialPivLu().solve(b).eval().allFinite(); });
  add_rows(best);
  if (best == Target::avx512) add_rows(Target::vector);
  std::map<std::string, double> times = best_times(argc, argv);
  const double unit = times["Eigen's LU"];
  fmt::print("| | ms | Ratio |\n|---|--:|--:|\n");
  for (const auto& [name, time] : times) fmt::print("| {} | {:.1f} | {:.1f} |\n", name, time / 1e6, time / unit);
}
