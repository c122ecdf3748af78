// Trajectories by extrapolation of the midpoint rule in MPFR, which shares nothing with Taylor's method.
#pragma once

#include "pincer/flow.hpp"
#include "pincer/read.hpp"
#include "support/real.hpp"

namespace pincer::test {

using RealState = std::vector<Real>;

/// The variables at `to`, from those at `from`, in so many equal steps of order 2·levels.
inline RealState trajectory(const Function& field, RealState x, const Real& from, const Real& to, int steps, int levels,
                            const std::vector<Real>& parameters = {}) {
  const auto moved = [&](RealState base, const Real& length, RealState at, const Real& t) {
    at.push_back(t);
    const RealState slopes = evaluate(detail::FunctionAccess::graph(field), at, parameters);
    for (std::size_t i = 0; i < slopes.size(); ++i) base[i] += length * slopes[i];
    return base;
  };
  const Real length = (to - from) / steps;
  for (int step = 0; step < steps; ++step) {
    const Real t = from + length * step;
    std::vector<RealState> table;
    for (int level = 1; level <= levels; ++level) {
      const Real h = length / (2 * level);
      RealState before = x, now = moved(x, h, x, t);
      for (int k = 1; k < 2 * level; ++k) before = std::exchange(now, moved(before, 2 * h, now, t + h * k));
      table.push_back(now);
      for (int k = level - 1; k >= 1; --k) {
        const Real ratio = Real(level * level) / (k * k) - 1;
        for (std::size_t i = 0; i < x.size(); ++i)
          table[k - 1][i] = table[k][i] + (table[k][i] - table[k - 1][i]) / ratio;
      }
    }
    x = table.front();
  }
  return x;
}

inline FlowProblem flow_of(const std::vector<std::string>& statements,
                           const std::vector<std::string>& disturbances = {},
                           const std::vector<std::string>& claims = {}) {
  return read_flow({.statements = statements}, disturbances, claims);
}

inline RealState middle_of(const Box& box) {
  RealState x;
  for (const Interval side : box) x.emplace_back(side.mid());
  return x;
}

}  // namespace pincer::test
