#include "pincer/plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "interval/access.hpp"
#include "plan/batch.hpp"
#include "plan/program.hpp"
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

void estimate_one_by_one(const Program& program, std::span<const Interval> boxes, double* frames, Estimate* results) {
  for (; !boxes.empty(); boxes = boxes.subspan(program.arity), results += program.outputs.size()) {
    if (has_empty_side(boxes.first(program.arity))) {
      std::fill_n(results, program.outputs.size(), no_estimate);
    } else {
      replay(program, boxes.data(), 1, frames, results);
    }
  }
}

}  // namespace

Plan::Plan(const Function& function)
    : function_(function), program_(compile(FunctionAccess::graph(function), SharedErrors::kept)) {}

std::size_t Plan::arity() const noexcept { return program_->arity; }
std::size_t Plan::outputs() const noexcept { return program_->outputs.size(); }
std::size_t Plan::error_symbols() const noexcept { return program_->error_symbols; }

void Plan::estimate(std::span<const Interval> boxes, std::span<Estimate> results) const {
  const Program& program = *program_;
  const std::size_t total = results.size() / outputs();
  if (results.size() != total * outputs()) {
    throw Error(fmt::format("the function has {} outputs, so there cannot be {} results", outputs(), results.size()));
  }
  if (boxes.size() != total * program.arity) {
    throw Error(fmt::format("{} results of a function of {} variables need {} intervals, not {}", results.size(),
                            program.arity, total * program.arity, boxes.size()));
  }
  // An allocation would cost a few boxes as much as a short formula does.
  alignas(64) double few[2048];
  Frames frames;
  const bool are_few = total <= max_lanes && program.frame_size <= std::size(few);
  if (!are_few) frames.reserve(program, total);
  double* const rows = are_few ? few : frames.data();
  run_under(upward_control, [&] {
    for (std::size_t first = 0; first < total; first += block_size) {
      const std::size_t count = std::min(total - first, block_size);
      const std::span<const Interval> block = boxes.subspan(first * program.arity, count * program.arity);
      if (has_empty_side(block)) {
        estimate_one_by_one(program, block, rows, &results[first * outputs()]);
      } else {
        replay(program, block.data(), count, rows, &results[first * outputs()]);
      }
    }
  });
}

}  // namespace pincer
