// The loop over the steps of a Program. This is the one file that runs with rounding upward.
#include "plan/replay.hpp"

#include <algorithm>
#include <span>

#include "interval/access.hpp"
#include "limits/budget.hpp"
#include "linearise/linearise.hpp"
#include "rounding/environment.hpp"
#include "simd/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "plan/replay.cpp"
#include <hwy/foreach_target.h>

#include "plan/steps-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::tape::HWY_NAMESPACE {
namespace upward {

/// The vectors of a block, by their first lanes in the frames.
class Block {
 public:
  Block(const Program& program, const Interval* boxes, std::size_t count, double* frames)
      : program_(program), count_(count), padded_((count + max_lanes - 1) / max_lanes * max_lanes) {
    for (std::size_t lane = 0; lane < padded_; ++lane) boxes_[lane] = boxes + std::min(lane, count - 1) * program.arity;
    for (std::size_t lane = 0; lane < count; lane += lane_count) {
      double* const base = frames + lane / max_lanes * program.frame_size + lane % max_lanes;
      store(zero(), base + zero_row);
      store(level(Regularity::smooth), base + smooth_row);
      bases_[vectors_++] = base;
    }
  }

  void run() const {
    // Only a long program has to be interrupted, and a short one pays nothing for that.
    constexpr std::size_t stride = 4096;
    for (std::span<const Step> rest = program_.steps;; rest = rest.subspan(stride)) {
      run(rest.first(std::min(stride, rest.size())));
      if (rest.size() <= stride) return;
      spend(stride * count_);
    }
  }

  void run(std::span<const Step> steps) const {
    for (const Step& step : steps) {
      const Row* const rows = program_.rows.data() + step.first_row;
      const Summand* const summands = program_.summands.data();
#define PINCER_ON_EACH_VECTOR(call) \
  for (std::size_t v = 0; v < vectors_; ++v) Lanes(bases_[v], step, rows).call
      switch (step.kind) {
        case Step::Kind::variable: load_variable(step); break;
        case Step::Kind::constant: PINCER_ON_EACH_VECTOR(constant(summands[step.index].factor)); break;
        case Step::Kind::shift: PINCER_ON_EACH_VECTOR(shift(summands[step.index].factor)); break;
        case Step::Kind::multiple: PINCER_ON_EACH_VECTOR(multiple(summands[step.index])); break;
        case Step::Kind::sum: PINCER_ON_EACH_VECTOR(sum(summands + step.index)); break;
        case Step::Kind::product: PINCER_ON_EACH_VECTOR(product<false>()); break;
        case Step::Kind::shifted_product: PINCER_ON_EACH_VECTOR(product<true>()); break;
        case Step::Kind::square: PINCER_ON_EACH_VECTOR(square()); break;
        case Step::Kind::function: apply_function(step, rows); break;
        case Step::Kind::min:
        case Step::Kind::max: PINCER_ON_EACH_VECTOR(extremum(step.kind == Step::Kind::max)); break;
        case Step::Kind::select: PINCER_ON_EACH_VECTOR(select()); break;
        case Step::Kind::residual: PINCER_ON_EACH_VECTOR(residual()); break;
        case Step::Kind::quotient: PINCER_ON_EACH_VECTOR(quotient()); break;
        case Step::Kind::retire: PINCER_ON_EACH_VECTOR(retire()); break;
        case Step::Kind::measure: PINCER_ON_EACH_VECTOR(measure()); break;
        case Step::Kind::least: PINCER_ON_EACH_VECTOR(least()); break;
      }
#undef PINCER_ON_EACH_VECTOR
    }
  }

  // Akhmerov: at the corner that the signs point to, the value is at most centre - Σ|coefficient| + error.
  void estimate(const Result& result, Estimate* estimates, std::size_t stride) const {
    Column lo, hi, min_hi, max_lo, regularity;
    for (std::size_t v = 0; v < vectors_; ++v) {
      const double* const base = bases_[v];
      const Vector centre = load(base + result.rows.centre);
      const Vector below = load(base + result.rows.below), above = load(base + result.rows.above);
      Vector slack = load(base + result.rows.error);
      for (const Row row : result.coefficients) slack -= Abs(load(base + row));
      const Vector proved = load(base + result.regularity);
      const Mask has_corners = And(is_finite(load(base + result.rows.radius)), proved >= level(Regularity::defined));
      store(negated(below), lo.at(v));
      store(above, hi.at(v));
      store(IfThenElse(has_corners, tightened(above, slack + centre), above), min_hi.at(v));
      store(negated(IfThenElse(has_corners, tightened(below, slack - centre), below)), max_lo.at(v));
      store(IfThenElseZero(below + above >= zero(), proved), regularity.at(v));
    }
    for (std::size_t i = 0; i < count_; ++i) {
      Estimate& e = estimates[i * stride];
      if (HWY_UNLIKELY(regularity.lanes[i] < static_cast<double>(Regularity::partial))) {
        e = no_estimate;
        continue;
      }
      e.outer = unchecked(lo.lanes[i], hi.lanes[i]);
      e.min = unchecked(lo.lanes[i], min_hi.lanes[i]);
      e.max = unchecked(max_lo.lanes[i], hi.lanes[i]);
      e.continuous = regularity.lanes[i] >= static_cast<double>(Regularity::continuous);
      const bool has_inner = e.continuous && min_hi.lanes[i] <= max_lo.lanes[i];
      e.inner = has_inner ? std::optional(unchecked(min_hi.lanes[i], max_lo.lanes[i])) : std::nullopt;
    }
  }

 private:
  struct alignas(64) Column {
    double lanes[block_size];
    double* at(std::size_t vector) { return lanes + vector * lane_count; }
  };

  void load_variable(const Step& step) const {
    for (std::size_t v = 0; v < vectors_; ++v) {
      Vector lo, hi;
      load_ends(boxes_ + v * lane_count, step.index, lo, hi);
      Lanes(bases_[v], step, nullptr).variable(lo, hi);
    }
  }

  // Ends that have crossed belong to a value that is defined nowhere, for which any interval will do.
  void unpack(const Rows& x, Column& lo, Column& hi) const {
    for (std::size_t v = 0; v * lane_count < padded_; ++v) {
      const double* const base = bases_[std::min(v, vectors_ - 1)];
      const Vector least = negated(load(base + x.below));
      store(least, lo.at(v));
      store(Max(least, load(base + x.above)), hi.at(v));
    }
  }

  void apply_function(const Step& step, const Row* rows) const {
    const bool is_binary = operand_count(step.operation.op) == 2;
    Column x_lo, x_hi, y_lo, y_hi, slope_x, slope_y, offset, error, lo, hi, regularity;
    unpack(step.x, x_lo, x_hi);
    if (is_binary) unpack(step.y, y_lo, y_hi);
    run_under(standard_control, [&] {
      linearise(step.operation, Slope::chebyshev, count_,
                {x_lo.lanes, x_hi.lanes, is_binary ? y_lo.lanes : nullptr, is_binary ? y_hi.lanes : nullptr},
                {slope_x.lanes, slope_y.lanes, offset.lanes, error.lanes, lo.lanes, hi.lanes, regularity.lanes});
    });
    for (std::size_t v = 0; v < vectors_; ++v) {
      Lanes lanes(bases_[v], step, rows);
      lanes.put(step.other[0], load(regularity.at(v)));
      lanes.plane(
          {load(slope_x.at(v)), is_binary ? load(slope_y.at(v)) : zero(), load(offset.at(v)), load(error.at(v))},
          {negated(load(lo.at(v))), load(hi.at(v))});
    }
  }

  const Program& program_;
  std::size_t count_, padded_, vectors_ = 0;
  const Interval* boxes_[block_size];
  double* bases_[block_size / lane_count];
};

}  // namespace upward

void replay_block(const Program& program, const Interval* boxes, std::size_t count, double* frames,
                  Estimate* estimates) {
  const upward::Block block(program, boxes, count, frames);
  block.run();
  if (estimates == nullptr) return;
  const std::size_t outputs = program.outputs.size();
  for (std::size_t k = 0; k < outputs; ++k) block.estimate(program.results[program.outputs[k]], estimates + k, outputs);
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
  PINCER_DISPATCH(replay_block)(program, boxes, count, frames, estimates);
}

}  // namespace pincer::detail::tape
#endif
