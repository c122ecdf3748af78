// A dot product of a million terms: exactly, by a plain loop with no bound at all, and exactly by MPFR in two ways.
#include "pincer/dot.hpp"

#include <benchmark/benchmark.h>
#include <mpfr.h>

#include <cmath>
#include <numeric>
#include <random>
#include <vector>

namespace {

constexpr std::size_t terms = 1'000'000;

/// Of either sign, with exponents from -spread to spread.
std::vector<double> draw(unsigned seed, int spread) {
  std::mt19937_64 random(seed);
  std::uniform_real_distribution<double> significand(-1, 1);
  std::uniform_int_distribution<int> exponent(-spread, spread);
  std::vector<double> numbers(terms);
  for (double& x : numbers) x = std::ldexp(significand(random), exponent(random));
  return numbers;
}

template <class Body>
void measure(benchmark::State& state, Body body) {
  const int spread = static_cast<int>(state.range(0));
  const std::vector<double> x = draw(1, spread), y = draw(2, spread);
  while (state.KeepRunningBatch(terms)) benchmark::DoNotOptimize(body(x, y));
}

void plain(benchmark::State& state) {
  measure(state, [](const auto& x, const auto& y) { return std::inner_product(x.begin(), x.end(), y.begin(), 0.0); });
}

void accumulator(benchmark::State& state) {
  measure(state, [](const auto& x, const auto& y) { return pincer::exact_dot(x, y).nearest(); });
}

/// A running sum with no more bits than these terms need.
void mpfr_running_sum(benchmark::State& state) {
  mpfr_t sum, a, b;
  mpfr_init2(sum, 4 * state.range(0) + 192);
  mpfr_init2(a, 53);
  mpfr_init2(b, 53);
  measure(state, [&](const auto& x, const auto& y) {
    mpfr_set_zero(sum, 1);
    for (std::size_t i = 0; i < terms; ++i) {
      mpfr_set_d(a, x[i], MPFR_RNDN);
      mpfr_set_d(b, y[i], MPFR_RNDN);
      mpfr_fma(sum, a, b, sum, MPFR_RNDN);
    }
    return mpfr_get_d(sum, MPFR_RNDN);
  });
  for (mpfr_ptr number : {sum, a, b}) mpfr_clear(number);
}

/// MPFR's correctly rounded sum, of exact products in numbers that are allocated beforehand.
void mpfr_sum_of_products(benchmark::State& state) {
  std::vector<mpfr_t> storage(terms + 1);
  std::vector<mpfr_ptr> numbers;
  for (mpfr_t& number : storage) {
    mpfr_init2(number, numbers.size() < terms ? 106 : 53);
    numbers.push_back(number);
  }
  measure(state, [&](const auto& x, const auto& y) {
    for (std::size_t i = 0; i < terms; ++i) {
      mpfr_set_d(numbers[i], x[i], MPFR_RNDN);
      mpfr_mul_d(numbers[i], numbers[i], y[i], MPFR_RNDN);
    }
    mpfr_sum(numbers.back(), numbers.data(), terms, MPFR_RNDN);
    return mpfr_get_d(numbers.back(), MPFR_RNDN);
  });
  for (mpfr_ptr number : numbers) mpfr_clear(number);
}

// The times are for one term.
BENCHMARK(plain)->Arg(0);
BENCHMARK(accumulator)->Arg(0)->Arg(500);
BENCHMARK(mpfr_running_sum)->Arg(0)->Arg(500);
BENCHMARK(mpfr_sum_of_products)->Arg(0)->Arg(500);

}  // namespace

BENCHMARK_MAIN();
