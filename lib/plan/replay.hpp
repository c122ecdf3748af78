// Runs a Program on a block of boxes.
#pragma once

#include <cstddef>
#include <memory>

#include "elementary/points.hpp"
#include "pincer/plan.hpp"

namespace pincer::detail::tape {

/// The most boxes in a block. They share the cost of reading each step.
constexpr std::size_t block_size = 8 * max_lanes;

/// For a function that has no value on the box.
constexpr Estimate no_estimate{Interval::empty(), std::nullopt, Interval::empty(), Interval::empty(), false};

/// The frames for a block, one after another, each for `max_lanes` boxes.
class Frames {
 public:
  /// Makes room for min(count, block_size) boxes.
  void reserve(const Program& program, std::size_t count);
  double* data() const noexcept { return &rows_[0].lanes[0]; }

 private:
  struct alignas(64) AlignedRow {
    double lanes[max_lanes];
  };
  std::unique_ptr<AlignedRow[]> rows_;
  std::size_t count_ = 0;
};

/// Leaves the program's results in the frames, for 1 to `block_size` boxes with no empty side. Call it with rounding
/// upward. Unless `estimates` is null, it gets one for each box and output, box after box.
void replay(const Program& program, const Interval* boxes, std::size_t count, double* frames, Estimate* estimates);

}  // namespace pincer::detail::tape
