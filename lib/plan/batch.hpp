// Affine forms of all the outputs of a graph on many boxes at once, in SIMD lanes. Searches use this directly.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "expression/graph.hpp"
#include "pincer/plan.hpp"
#include "plan/replay.hpp"

namespace pincer::detail {

/// Whether the forms list the error symbols that they share, which takes more rows and steps. With `few`, even the
/// values on the way keep only a few. That makes the program of a long recurrence many times smaller, and may make it
/// looser.
enum class SharedErrors { few, dropped, kept };

/// Analyses a graph once. The result is immutable, is shared between threads, and does not refer to the graph.
std::shared_ptr<const Program> compile(const Graph& graph, SharedErrors errors = SharedErrors::dropped);

/// Encloses the part of a bounded `side` of a box in which its symbol lies in `alpha`; empty if there is none.
Interval part_of(Interval side, Interval alpha);

/// Scratch and results for one thread.
class Batch {
 public:
  explicit Batch(std::shared_ptr<const Program> program);

  /// Evaluates `count` boxes, stored box after box, none with an empty side. The cost is that of whole SIMD vectors,
  /// so pass eight or more boxes where there are that many. A box's result does not depend on the others.
  /// Unless `estimates` is null, it gets one for each box and output.
  void evaluate(std::span<const Interval> boxes, std::size_t count, Estimate* estimates = nullptr);

  const Program* program() const { return program_.get(); }

  /// Valid until the next evaluate().
  Form form(std::size_t box, std::size_t output) const;

 private:
  std::shared_ptr<const Program> program_;
  tape::Frames frames_;
  std::vector<std::size_t> offsets_;  // Of each result among the numbers of one box, and then of the next box.
  std::vector<double> numbers_;
};

}  // namespace pincer::detail
