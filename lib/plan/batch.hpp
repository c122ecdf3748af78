// Affine forms of all the outputs of a graph on many boxes at once: the way searches use the SIMD path.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "expression/graph.hpp"
#include "plan/replay.hpp"

namespace pincer::detail {

/// Analyses a graph once. The result is immutable, is shared between threads, and does not refer to the graph.
std::shared_ptr<const Program> compile(const Graph& graph);

/// One output on one box. Let x_j = mid_j + rad_j·α_j with the exact midpoint and radius, so that α_j = ±1 at the
/// box's own ends. At every point of the box where the output is defined, and for every value of the parameters,
///
///     |value - (centre + Σ coefficients[k]·α_variables[k])| <= error   and   value ∈ range.
///
/// Nothing is NaN. Where there is no form (a pole, an unbounded variable, overflow) the error is infinite and the
/// centre and coefficients are zero. The range is empty exactly when the regularity is Regularity::nowhere.
struct Form {
  Interval range;
  Regularity regularity;
  double centre, error;
  std::span<const std::uint32_t> variables;  ///< Ascending, and the same on every box.
  std::span<const double> coefficients;
};

/// Encloses the part of a bounded `side` of a box in which its symbol lies in `alpha`; empty if there is none.
Interval part_of(Interval side, Interval alpha);

/// Scratch and results for one thread.
class Batch {
 public:
  explicit Batch(std::shared_ptr<const Program> program);

  /// Evaluates `count` boxes, stored box after box, none with an empty side. The cost is that of whole SIMD vectors,
  /// so pass eight or more boxes where there are that many. A box's result does not depend on the others.
  void evaluate(std::span<const Interval> boxes, std::size_t count);

  /// Valid until the next evaluate().
  Form form(std::size_t box, std::size_t output) const;

 private:
  std::shared_ptr<const Program> program_;
  tape::Frames frames_;
  std::vector<std::size_t> offsets_;  // Of each result among the numbers of one box, and then of the next box.
  std::vector<double> numbers_;
};

}  // namespace pincer::detail
