// The loop over the steps of a Program. This is the one file that runs with rounding upward.
#include "plan/replay.hpp"

#include <algorithm>
#include <span>

#include "interval/access.hpp"
#include "limits/budget.hpp"
#include "linearise/linearise.hpp"
#include "plan/program.hpp"
#include "rounding/environment.hpp"
#include "simd/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "plan/replay.cpp"
#include <hwy/foreach_target.h>

#include "plan/passes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::tape::HWY_NAMESPACE {
namespace upward {

// Only a long program has to be interrupted, and a short one pays nothing for that.
template <bool is_one_vector>
HWY_INLINE void run(const Program& program, const Block& block) {
  constexpr std::size_t stride = 4096;
  const Passes<is_one_vector> passes(program, block);
  for (std::span<const Step> rest = program.steps;; rest = rest.subspan(stride)) {
    passes.run(rest.first(std::min(stride, rest.size())));
    if (rest.size() <= stride) return;
    spend(stride * block.count);
  }
}

// Akhmerov: at the corner that the signs point to, the value is at most centre - Σ|coefficient| + error.
void estimate(const Block& block, const Result& result, Estimate* estimates, std::size_t stride) {
  Column lo, hi, min_hi, max_lo, regularity;
  const Rows rows = result.rows;
  const std::span<const Row> coefficients = result.coefficients;
  for (std::size_t v = 0; v < block.vectors; ++v) {
    const Place<Vector> at{block.bases[v]}, head = at.from(rows.head);
    const Vector centre = head[centre_row], below = head[below_row], above = head[above_row];
    Vector slack = at[rows.error];
    for (const Row row : coefficients) slack -= Abs(at[row]);
    const Vector proved = at[result.regularity];
    const Mask has_corners = And(is_finite(head[radius_row]), proved >= level(Regularity::defined));
    store(negated(below), lo.at(v));
    store(above, hi.at(v));
    store(IfThenElse(has_corners, tightened(above, slack + centre), above), min_hi.at(v));
    store(negated(IfThenElse(has_corners, tightened(below, slack - centre), below)), max_lo.at(v));
    store(IfThenElseZero(below + above >= zero(), proved), regularity.at(v));
  }
  for (std::size_t i = 0, count = block.count; i < count; ++i) {
    Estimate& e = estimates[i * stride];
    const double least = lo.lanes[i], most = hi.lanes[i], down_to = min_hi.lanes[i], up_to = max_lo.lanes[i];
    const double proved = regularity.lanes[i];
    e.outer = unchecked(least, most);
    e.min = unchecked(least, down_to);
    e.max = unchecked(up_to, most);
    e.inner.emplace(unchecked(down_to, up_to));
    e.continuous = true;
    if (HWY_UNLIKELY(proved < static_cast<double>(Regularity::continuous))) {
      e.inner.reset();
      e.continuous = false;
      if (proved < static_cast<double>(Regularity::partial)) e = no_estimate;
    } else if (!(down_to <= up_to)) {
      e.inner.reset();
    }
  }
}

}  // namespace upward

void replay_block(const Program& program, const Interval* boxes, std::size_t count, double* frames,
                  Estimate* estimates) {
  using namespace upward;
  const std::size_t together = has_twins && count > lane_count ? 2 * lane_count : lane_count;
  Block block;  // NOLINT(cppcoreguidelines-pro-type-member-init): only as much is set as is used.
  block.count = count;
  block.vectors = (count + together - 1) / together * (together / lane_count);
  for (std::size_t lane = 0; lane < count; ++lane) block.boxes[lane] = boxes + lane * program.arity;
  std::fill(block.boxes + count, block.boxes + block.vectors * lane_count, block.boxes[count - 1]);
  for (std::size_t v = 0, lane = 0; v < block.vectors; ++v, lane += lane_count) {
    block.bases[v] = frames + lane / max_lanes * program.frame_size + lane % max_lanes;
    store(zero(), block.bases[v] + zero_row);
    store(level(Regularity::smooth), block.bases[v] + smooth_row);
  }
  block.vectors == 1 ? run<true>(program, block) : run<false>(program, block);
  if (estimates == nullptr) return;
  const std::size_t outputs = program.outputs.size();
  for (std::size_t k = 0; k < outputs; ++k)
    estimate(block, program.results[program.outputs[k]], estimates + k, outputs);
}

}  // namespace pincer::detail::tape::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pincer::detail::tape {

void Frames::reserve(const Program& program, std::size_t count) {
  const std::size_t rows = (std::min(count, block_size) + max_lanes - 1) / max_lanes * (program.frame_size / max_lanes);
  if (rows <= count_) return;
  rows_ = std::make_unique_for_overwrite<AlignedRow[]>(rows);
  count_ = rows;
}

void replay(const Program& program, const Interval* boxes, std::size_t count, double* frames, Estimate* estimates) {
  // So few boxes gain nothing from the widest vectors, and the steps round alike without them.
  using Pointer = decltype(HWY_CHOOSE_FALLBACK(replay_block));
  const Pointer widest = count > 4 ? HWY_CHOOSE_AVX3(replay_block) : nullptr;
  choose<Pointer>(HWY_CHOOSE_FALLBACK(replay_block), PINCER_CHOOSE_VECTOR(replay_block), widest)(program, boxes, count,
                                                                                                 frames, estimates);
}

}  // namespace pincer::detail::tape
#endif
