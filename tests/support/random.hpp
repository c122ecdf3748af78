// Seeded draws for property tests.
#pragma once

#include <cstdint>
#include <vector>

#include "pincer/function.hpp"
#include "pincer/interval.hpp"

namespace pincer::test {

/// `count` times the environment variable PINCER_TEST_SCALE, which is 1 unless set.
int iterations(int count);

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t bits();
  int below(int count);
  double uniform(double lo, double hi);
  /// Of size about 1e-3 to 1e2, often a small integer or half of one.
  double moderate();
  /// Any finite double, often zero, subnormal or huge.
  double extreme();
  /// Bounded, of moderate ends and any width down to none.
  Interval moderate_interval();
  /// Possibly unbounded, but not empty.
  Interval extreme_interval();
  Box moderate_box(std::size_t arity);
  /// A finite member, often an end.
  double inside(Interval x);
  std::vector<double> inside(const Box& box);

  enum class Kind {
    polynomial,
    smooth,  ///< Smooth everywhere.
    any,     ///< Every operation, with poles, steps, branches and edges of domains.
  };
  /// A formula of about `size` operations that reuses its subexpressions.
  Function function(std::size_t arity, int size, Kind kind);

 private:
  std::uint64_t state_;
};

}  // namespace pincer::test
