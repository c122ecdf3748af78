// Lifetimes, and memory in long runs. The program's operator new is replaced, to count.
#include <doctest/doctest.h>

#include <atomic>
#include <cmath>
#include <cstdlib>
#include <new>
#include <thread>

#include "checks.hpp"

namespace {

std::atomic<std::size_t> allocations = 0, releases = 0, aligned_bytes = 0;

void* counted(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  ++allocations;
  return memory;
}

void release(void* memory) noexcept {
  releases += memory != nullptr ? 1 : 0;
  std::free(memory);
}

}  // namespace

void* operator new(std::size_t size) { return counted(std::malloc(size)); }
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept { return counted(std::malloc(size)); }
void operator delete(void* memory) noexcept { release(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { release(memory); }
// The arena's slabs come from here.
void* operator new(std::size_t size, std::align_val_t alignment) {
  aligned_bytes += size;
  const auto unit = static_cast<std::size_t>(alignment);
  return counted(std::aligned_alloc(unit, (size + unit - 1) / unit * unit));
}
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { release(memory); }
void operator delete(void* memory, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept { release(memory); }

namespace pincer::test {
namespace {

TEST_CASE("a form outlives its context, and the last form frees the arena") {
  const std::size_t held = allocations - releases;
  Interval outer;
  {
    Affine x;
    {
      Context context;
      x = context.variable({1, 2});
    }
    const Affine square = sqr(x);
    outer = (square + x - square).outer();
  }
  const std::size_t held_after = allocations - releases;
  CHECK(held_after == held);
  CHECK((outer.contains({1, 2}) && outer.width() < 1.001));
}

TEST_CASE("an operation that throws gives up its operands") {
  const std::size_t held = allocations - releases;
  int refusals = 0;
  {
    Context context, other;
    const Affine x = context.variable({1, 2}), y = other.variable({1, 2});
    for (int kind = 0; kind < 4; ++kind) {
      try {
        const Affine z = kind == 0 ? x + 2 * y : kind == 1 ? 2 * x * y : kind == 2 ? x * HUGE_VAL : HUGE_VAL - 2 * x;
      } catch (const Error&) {
        ++refusals;
      }
    }
  }
  const std::size_t held_after = allocations - releases;
  CHECK(refusals == 4);
  CHECK(held_after == held);
}

TEST_CASE("a copy does not change with its original") {
  Context context;
  Affine x = context.variable({1, 2});
  const Affine copy = x;
  x *= 3;
  x += 1;
  CHECK((copy.centre() == 1.5 && copy.terms().at(0).coefficient == 0.5));
}

TEST_CASE("a loop that makes and drops forms allocates nothing") {
  Context context;
  const auto evaluate = [&] {
    std::array<Affine, 14> x;
    for (Affine& variable : x) variable = context.variable({0.5, 0.6});
    Affine product = 1;
    for (const Affine& t : x) product *= 0.01 * t * (t + 13) * (t - 15);
    const Affine xy = x[0] * x[1];
    return (product + exp(xy) * sin(xy + x[2]) + log(1 + sqr(x[1])) / sqrt(x[0] + xy)).inner();
  };
  for (int round = 0; round < 20; ++round) evaluate();
  const std::size_t before = allocations;
  for (int round = 0; round < 200; ++round) evaluate();
  const std::size_t after = allocations;
  CHECK(after == before);
}

TEST_CASE("the memory of a sparse sum is linear in the number of variables") {
  const auto bytes_for = [](std::size_t count) {
    const std::size_t before = aligned_bytes;
    Context context;
    const std::vector<Affine> x = context.variables(Box(count, {0.49, 0.51}));
    Affine sum;
    for (std::size_t i = 0; i + 1 < count; ++i) sum += 100 * sqr(x[i + 1] - sqr(x[i])) + sqr(1 - x[i]);
    CHECK(sum.outer().contains(6.5 * (count - 1)));
    return aligned_bytes - before;
  };
  CHECK(bytes_for(10000) <= 15 * bytes_for(1000));
}

TEST_CASE("with a budget, a long run of a contracting map stays small and narrow") {
  Context context({.symbol_budget = 12});
  Affine x = context.variable({-0.1, 0.1});
  Affine y = context.variable({-0.1, 0.1});
  const auto run = [&](int steps) {
    for (int step = 0; step < steps; ++step) {
      Affine next = 0.7 * x - 0.6 * y + 0.1 * x * y + Interval(0, 1e-6);
      y = 0.6 * x + 0.7 * y;
      x = std::move(next);
    }
  };
  run(1000);
  const std::size_t before = aligned_bytes;
  run(iterations(30000));
  CHECK(aligned_bytes == before);
  CHECK(count_terms(x, Symbol::error) <= 12);
  CHECK(x.outer().width() < 1e-4);
}

TEST_CASE("contexts on different threads share nothing, not even through a constant") {
  const Affine tenth = Interval::parse("0.1");
  std::array<Interval, 2> results;
  const auto run = [&](int slot) {
    Context context;
    Affine x = context.variable({0.1, 0.2});
    for (int step = 0; step < 300; ++step) x = tenth + x * (1 - x);
    results[slot] = x.outer();
  };
  std::thread other(run, 0);
  run(1);
  other.join();
  CHECK(results[0] == results[1]);
  CHECK(results[0].width() < 1e-12);
}

}  // namespace
}  // namespace pincer::test
