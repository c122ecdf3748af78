#include "pincer/plan.hpp"

#include <algorithm>
#include <string>

#include "interval/access.hpp"
#include "plan/batch.hpp"
#include "rounding/environment.hpp"
#include "rounding/pair.hpp"

namespace pincer {

using namespace detail;
using namespace detail::tape;

namespace {

bool has_empty_side(std::span<const Interval> sides) {
  // Only the empty interval has a lower end of +inf. Four maxima side by side keep this off the profile.
  std::array<Pair, 4> most{};
  const auto raise = [&](Pair& bound, std::size_t i) {
    const Pair ends = IntervalAccess::ends(sides[i]);
    bound = ends > bound ? ends : bound;
  };
  std::size_t i = 0;
  for (; i + 4 <= sides.size(); i += 4) {
    raise(most[0], i), raise(most[1], i + 1), raise(most[2], i + 2), raise(most[3], i + 3);
  }
  for (; i < sides.size(); ++i) raise(most[0], i);
  return std::max({most[0][0], most[1][0], most[2][0], most[3][0]}) == Interval::empty().lo();
}

void estimate_one_by_one(const Program& program, std::span<const Interval> boxes, double* frames,
                         std::span<Estimate> results) {
  for (std::size_t i = 0; i < results.size(); ++i) {
    const std::span<const Interval> box = boxes.subspan(i * program.arity, program.arity);
    if (has_empty_side(box)) {
      results[i] = no_estimate;
    } else {
      replay(program, box.data(), 1, frames, &results[i]);
    }
  }
}

}  // namespace

Plan::Plan(const Function& function) : program_(compile(graph_of(function))) {}

std::size_t Plan::arity() const noexcept { return program_->arity; }

void Plan::estimate(std::span<const Interval> boxes, std::span<Estimate> results) const {
  const Program& program = *program_;
  if (boxes.size() != results.size() * program.arity) {
    throw Error(std::to_string(results.size()) + " results of a function of " + std::to_string(program.arity) +
                " variables need " + std::to_string(results.size() * program.arity) + " intervals, not " +
                std::to_string(boxes.size()));
  }
  Frames frames;
  frames.reserve(program, results.size());
  run_under(upward_control, [&] {
    for (std::size_t first = 0; first < results.size(); first += block_size) {
      const std::size_t count = std::min(results.size() - first, block_size);
      const std::span<const Interval> block = boxes.subspan(first * program.arity, count * program.arity);
      if (has_empty_side(block)) {
        estimate_one_by_one(program, block, frames.data(), results.subspan(first, count));
      } else {
        replay(program, block.data(), count, frames.data(), &results[first]);
      }
    }
  });
}

}  // namespace pincer
