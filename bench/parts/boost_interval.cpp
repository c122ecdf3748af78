// The unprotected type, inlined, with the rounding mode set once outside the loop. Compiled with flags of its own.
#include "boost_interval.hpp"

#include <benchmark/benchmark.h>

#include <boost/numeric/interval.hpp>
#include <string>

#include "workloads.hpp"

namespace boost::numeric {
template <class T, class Policies>
interval<T, Policies> sqr(const interval<T, Policies>& x) {
  return square(x);
}
}  // namespace boost::numeric

namespace {

namespace lib = boost::numeric::interval_lib;
using Protected = boost::numeric::interval<
    double, lib::policies<lib::save_state<lib::rounded_transc_opp<double>>, lib::checking_base<double>>>;
using Fast = lib::unprotect<Protected>::type;

template <class Workload>
[[gnu::flatten]] void measure(benchmark::State& state) {
  workloads::Sides sides = Workload::box();
  std::vector<Fast> x(sides.size());
  const Protected::traits_type::rounding upward;
  for ([[maybe_unused]] const auto iteration : state) {
    benchmark::DoNotOptimize(sides.data());
    benchmark::ClobberMemory();
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = Fast(sides[i][0], sides[i][1]);
    const Fast y = Workload()(x);
    benchmark::DoNotOptimize(y.lower());
    benchmark::DoNotOptimize(y.upper());
  }
}

}  // namespace

void register_boost_interval() {
  workloads::for_each([]<class Workload>(Workload) {
    benchmark::RegisterBenchmark(("Boost/" + std::string(Workload::name)).c_str(), measure<Workload>);
  });
}
