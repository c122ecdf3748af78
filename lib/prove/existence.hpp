// Proof that m equations in n >= m variables have a solution near an approximate one.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "expression/graph.hpp"

namespace pincer::detail {

struct Program;
struct Square;
class System;

/// Immutable and cheap to copy; threads may share one.
class ExistenceProver {
 public:
  /// The equations say that every output of the graph is zero. It keeps its own copy.
  explicit ExistenceProver(const Graph& equations);
  explicit ExistenceProver(std::shared_ptr<const System> system);

  /// A tiny box inside `bounds` that holds a solution for each value of the parameters. Newton steps from `point`
  /// move the m variables that serve best, sparing those at their bounds; the others stay points. With more equations
  /// than variables, or dependent ones, it succeeds only where they vanish exactly. It costs a few Jacobians.
  std::optional<Box> prove(std::span<const double> point, std::span<const Interval> bounds) const;

  /// The equations, compiled for a Batch.
  const std::shared_ptr<const Program>& program() const noexcept { return program_; }

 private:
  std::optional<Box> prove_by(const Square& square, std::span<const double> point,
                              std::span<const Interval> bounds) const;

  std::shared_ptr<const System> system_;
  std::shared_ptr<const Program> program_;
};

}  // namespace pincer::detail
