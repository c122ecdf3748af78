#include "support/random.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdlib>

#include "expression/graph.hpp"
#include "rounding/directed.hpp"

namespace pincer::test {

using detail::infinity;
using detail::largest;
using detail::Op;

int iterations(int count) {
  const char* scale = std::getenv("PINCER_TEST_SCALE");
  return std::max(1, static_cast<int>(count * (scale != nullptr ? std::strtod(scale, nullptr) : 1)));
}

// SplitMix64.
std::uint64_t Random::bits() {
  std::uint64_t z = state_ += 0x9e3779b97f4a7c15U;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
  z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
  return z ^ (z >> 31);
}

int Random::below(int count) { return static_cast<int>(bits() % count); }

double Random::uniform(double lo, double hi) {
  const double t = static_cast<double>(bits() >> 11) * 0x1p-53;
  return std::clamp(lo * (1 - t) + hi * t, lo, hi);
}

double Random::moderate() {
  if (below(4) == 0) return (below(13) - 6) * 0.5;
  const int exponent = below(4) == 0 ? below(17) - 10 : 1;
  return std::ldexp(uniform(-1, 1), exponent);
}

double Random::extreme() {
  constexpr std::array special{0.0,      1.0,     0x1p-1074, 0x3p-1074, 0x1p-1022, 0x1p-537,
                               0x1p-400, 0x1p400, 0x1p512,   0x1p1023,  largest};
  const double sign = below(2) == 0 ? 1 : -1;
  switch (below(5)) {
    case 0: return sign * special[below(special.size())];
    case 1: return moderate();
    case 2: return sign * std::bit_cast<double>(bits() >> 10);
    default: return sign * std::bit_cast<double>(bits() % std::bit_cast<std::uint64_t>(infinity));
  }
}

Interval Random::moderate_interval() {
  const double a = moderate();
  const int kind = below(8);
  const int exponent = -below(kind < 3 ? 50 : 8);
  const double b = kind == 0 ? a : kind < 5 ? a + std::ldexp(uniform(0, 1), exponent) : moderate();
  return {std::min(a, b), std::max(a, b)};
}

Interval Random::extreme_interval() {
  const double a = extreme();
  const double b = below(3) == 0 ? a * uniform(0.9, 1) : below(8) == 0 ? a : extreme();
  const double lo = below(10) == 0 ? -infinity : std::min(a, b);
  return {lo, below(10) == 0 ? infinity : std::max(a, b)};
}

Box Random::moderate_box(std::size_t arity) {
  Box box(arity);
  for (Interval& side : box) side = moderate_interval();
  return box;
}

double Random::inside(Interval x) {
  const double lo = std::max(x.lo(), -largest);
  const double hi = std::min(x.hi(), largest);
  switch (below(6)) {
    case 0: return lo;
    case 1: return hi;
    case 2: return std::clamp(extreme(), lo, hi);
    default: return uniform(lo, hi);
  }
}

std::vector<double> Random::inside(const Box& box) {
  std::vector<double> point;
  for (const Interval side : box) point.push_back(inside(side));
  return point;
}

Function Random::function(std::size_t arity, int size, Kind kind) {
  constexpr std::array polynomial{Op::add, Op::add, Op::sub, Op::sub, Op::mul,
                                  Op::mul, Op::mul, Op::neg, Op::sqr, Op::pown};
  constexpr std::array smooth{Op::sin, Op::cos, Op::atan, Op::tanh, Op::asinh};
  constexpr std::array awkward{Op::div, Op::div, Op::min, Op::max, Op::abs, Op::sqrt, Op::select, Op::pow};
  constexpr std::array decimals{"0.1", "0.3", "2.7", "pi"};
  const auto draw_op = [&] {
    if (kind == Kind::polynomial || below(5) < 3) return polynomial[below(polynomial.size())];
    if (kind == Kind::smooth) return smooth[below(smooth.size())];
    if (below(3) == 0) return awkward[below(awkward.size())];
    const int first = static_cast<int>(Op::neg);
    // The oracle lacks most of the special functions, which have tests of their own.
    const int special = static_cast<int>(Op::add) - static_cast<int>(Op::kink) - 1;
    const int code = first + below(static_cast<int>(Op::select) - first + 1 - special);
    const Op op = static_cast<Op>(code > static_cast<int>(Op::kink) ? code + special : code);
    return op == Op::kink ? Op::abs : op;
  };
  return Function::trace(arity, [&](std::vector<Expression> pool) {
    const auto earlier = [&] { return pool[below(static_cast<int>(pool.size()))]; };
    for (int step = 0; step < size; ++step) {
      const Op op = draw_op();
      std::vector<Expression> operands{below(4) == 0 ? earlier() : pool.back()};
      for (int k = 1; k < detail::operand_count(op); ++k) {
        const int choice = below(6);
        operands.push_back(choice == 0   ? Expression(moderate())
                           : choice == 1 ? Expression::parse(decimals[below(decimals.size())])
                                         : earlier());
      }
      if (operands.size() == 2 && below(2) == 0) std::swap(operands[0], operands[1]);
      const int exponent = op != Op::pown ? 0 : kind == Kind::any ? below(9) - 3 : 3 + below(2);
      pool.push_back(detail::FunctionAccess::apply({op, exponent}, operands));
    }
    return pool.back();
  });
}

}  // namespace pincer::test
