// The elementary functions: enclosed in SIMD lanes on each target, on intervals, and by libm with no bound at all.
#include <benchmark/benchmark.h>

#include <array>
#include <cmath>
#include <string>

#include "elementary/points.hpp"
#include "pincer/interval.hpp"
#include "simd/dispatch.hpp"

using namespace pincer;
using namespace pincer::detail;

namespace {

constexpr std::size_t count = 256;
using Points = std::array<double, count>;

// Reports the time for one of the `count` points that each call of body(points) takes.
template <class Body>
void add(const std::string& name, double start, Target target, Body body) {
  benchmark::RegisterBenchmark(name.c_str(), [=](benchmark::State& state) {
    Points x;
    for (std::size_t i = 0; i < count; ++i) x[i] = start + 0.9 * double(i + 1) / count;
    active_target = target;
    while (state.KeepRunningBatch(count)) body(x);
  });
}

void add_lanes(const std::string& name, Op op, double start = 0) {
  for (const Target target : {Target::vector, Target::avx512}) {
    if (target > best_target()) break;
    add(name + '/' + std::string(name_of(target)), start, target, [op](const Points& x) {
      Points lo, hi;
      if (operand_count(op) == 1) return enclose_points(op, count, x.data(), lo.data(), hi.data());
      enclose_points(op, count, x.data(), x.data(), lo.data(), hi.data());
    });
  }
}

// `f` is generic: it takes a double or an Interval.
template <class F>
void add_scalar(const std::string& name, F f, double start = 0) {
  add(name + "/Interval", start, best_target(), [f](const Points& x) {
    for (const double t : x) benchmark::DoNotOptimize(f(Interval(t, t + 0.01)));
  });
  add(name + "/libm", start, best_target(), [f](const Points& x) {
    for (const double t : x) benchmark::DoNotOptimize(f(t));
  });
}

template <class F>
void add_function(const std::string& name, Op op, F f, double start = 0) {
  add_lanes(name, op, start);
  add_scalar(name, f, start);
}

}  // namespace

int main(int argc, char** argv) {
  add_function("exp", Op::exp, [](auto x) { return exp(x); });
  add_function("log", Op::log, [](auto x) { return log(x); });
  add_function("sin", Op::sin, [](auto x) { return sin(x); });
  add_function("tan", Op::tan, [](auto x) { return tan(x); });
  add_function("atan", Op::atan, [](auto x) { return atan(x); });
  add_function("asin", Op::asin, [](auto x) { return asin(x); });
  add_function("tanh", Op::tanh, [](auto x) { return tanh(x); });
  add_function(
      "acosh", Op::acosh, [](auto x) { return acosh(x); }, 1);
  add_function("cbrt", Op::cbrt, [](auto x) { return cbrt(x); });
  add_function("erf", Op::erf, [](auto x) { return erf(x); });
  add_function(
      "erfc", Op::erfc, [](auto x) { return erfc(x); }, 4);
  add_function("pow", Op::pow, [](auto x) { return pow(x, x); });
  add_function("atan2", Op::atan2, [](auto x) { return atan2(x, x); });
  add_function("hypot", Op::hypot, [](auto x) { return hypot(x, x); });
  add_scalar("cube", [](auto x) {
    using std::pow;
    return pow(x, 3);
  });
  for (const char* text : {"0.25", "-1.2345678901234567", "6.02214076e-123"}) {
    add(std::string("parse/") + text, 0, best_target(), [text](const Points& /*unused*/) {
      for (std::size_t i = 0; i < count; ++i) benchmark::DoNotOptimize(Interval::parse(text));
    });
  }
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
