#include "evaluate/natural.hpp"
#include "flow/frame.hpp"
#include "flow/moving_set.hpp"
#include "pincer/box.hpp"

namespace pincer::detail::ode {
namespace {

class ThinSet final : public MovingSet {
 public:
  ThinSet(const Dynamics& dynamics, const Box& sides)
      : dynamics_(dynamics),
        n_(dynamics.states),
        sides_(sides),
        box_(sides.begin(), sides.begin() + static_cast<std::ptrdiff_t>(n_)),
        offsets_(n_),
        centre_series_(*dynamics.field_program, n_, long_sums_, thin_time_order),
        slope_series_(*dynamics.linearised_program, n_, sums_, thin_time_order) {
    const SeriesProgram& program = *dynamics.field_program;
    for (NodeId id = 0; id < program.end(std::min(thin_time_order - 1, program.order())); ++id) {
      if (program.graph().nodes[id].op == Op::constant) centre_series_.graph().at(id, 0) = dynamics.constants[id];
    }
    for (std::size_t i = 0; i < n_; ++i) {
      const Ball side = Ball::around(sides[i]);
      centre_.push_back({side.mid});
      box_[i] = join(box_[i], side.mid);
      offsets_.generators[i * (n_ + 1)] = side.radius;
    }
    slopes_by_row_.resize(n_);
    for (const Dynamics::Slope& slope : dynamics.slopes) {
      if (slope.column < n_) slopes_by_row_[slope.row].push_back(slope);
    }
    sides_.emplace_back();
  }

  const Box& box() const override { return box_; }

  TaylorForm now(std::size_t state) const override { return TaylorForm::within(box_[state]); }

  TaylorForm during(const FlowStep& step, std::size_t state, Interval s) override {
    return TaylorForm::within(step.derivative(state, 0, s) + plus_minus(step.deviation[state]));
  }

  bool advance(const FlowStep& step) override {
    load(step.start);
    centre_series_.expand(long_start_, step.scale, step.order);
    slope_series_.expand(start_, step.scale, step.order);
    long_sums_.add(1, LongBall::sum(step.to, -step.from), {1 / step.scale});
    const LongBall s = long_sums_.take();
    const Interval own_time = step.own_time(step.to);
    std::vector<LongBall> image(n_);
    for (std::size_t i = 0; i < n_; ++i) {
      for (int k = step.order; k >= 0; --k) {
        long_sums_.add(1, image[i], s);
        long_sums_.add(1, centre_series_.at(i, k));
        if (k == 0) long_sums_.add(1, LongBallSums::constant(step.remainder(i, own_time)));
        image[i] = long_sums_.take();
      }
    }
    return move_to(std::move(image), step_jacobian(step, s.rounded()));
  }

  Regularity iterate(double time) override {
    std::ranges::copy(box_, sides_.begin());
    sides_.back() = time;
    evaluate_natural(dynamics_.field, sides_, values_);
    const Regularity regularity = dynamics_.regularity_of(dynamics_.field, values_);
    if (regularity < Regularity::defined) return regularity;
    Box natural(n_);
    std::vector<LongBall> image(n_);
    std::vector<Ball> jacobian(n_ * n_);
    for (std::size_t i = 0; i < n_; ++i) natural[i] = values_[dynamics_.field.outputs[i]].range;
    if (regularity >= Regularity::lipschitz) {
      load(sides_);
      centre_series_.evaluate(long_start_);
      slope_series_.evaluate(start_);
      for (std::size_t i = 0; i < n_; ++i) {
        image[i] = centre_series_.graph().output(i, 0);
        for (const Dynamics::Slope& slope : slopes_by_row_[i])
          jacobian[i * n_ + slope.column] = slope_series_.graph().output(slope.output, 0);
      }
    }
    // Where the natural extension is exact, as on whole numbers, it is kept.
    const bool is_exact = std::ranges::all_of(natural, [](Interval x) { return x.is_point(); });
    if (regularity < Regularity::lipschitz || is_exact || !move_to(image, jacobian)) {
      std::ranges::transform(natural, image.begin(), LongBallSums::constant);
      if (!move_to(image, std::vector<Ball>(n_ * n_))) return Regularity::nowhere;
    }
    return regularity;
  }

 private:
  // The Jacobian is taken on box(), which holds the centre as well as the states.
  void load(const Box& start) {
    start_.resize(start.size());
    long_start_.resize(start.size());
    std::ranges::transform(start, start_.begin(), Ball::around);
    std::ranges::transform(start, long_start_.begin(), LongBallSums::constant);
    std::ranges::copy(centre_, long_start_.begin());
  }

  // The derivative of the Taylor polynomial by the start is that of V, where V' = Df·V and V(0) = I.
  std::vector<Ball> step_jacobian(const FlowStep& step, Ball s) {
    const std::size_t size = n_ * n_;
    variations_.assign(size * (step.order + 1), {});
    for (std::size_t i = 0; i < n_; ++i) variations_[i * (n_ + 1)] = {1};
    const SeriesProgram& program = *dynamics_.linearised_program;
    std::vector<BallSums> row(n_);
    for (int k = 0; k < step.order; ++k) {
      for (std::size_t i = 0; i < n_; ++i) {
        for (const Dynamics::Slope& slope : slopes_by_row_[i]) {
          const int last = std::min(k, program.step(program.graph().outputs[slope.output]).degree);
          spend_flops(8 * n_ * (last + 1));
          for (int j = 0; j <= last; ++j) {
            const Ball factor = slope_series_.graph().output(slope.output, j);
            const Ball* const earlier = &variations_[(k - j) * size + slope.column * n_];
            for (std::size_t c = 0; c < n_; ++c) row[c].add(1, factor, earlier[c]);
          }
        }
        for (std::size_t c = 0; c < n_; ++c) {
          sums_.add(1, row[c].take(k + 1), {step.scale});
          variations_[(k + 1) * size + i * n_ + c] = sums_.take();
        }
      }
    }
    std::vector<Ball> jacobian(size);
    for (int k = step.order; k >= 0; --k) {
      spend(size);
      for (std::size_t entry = 0; entry < size; ++entry) {
        sums_.add(1, jacobian[entry], s);
        sums_.add(1, variations_[k * size + entry]);
        jacobian[entry] = sums_.take();
      }
    }
    return jacobian;
  }

  // Each state becomes one of `image`, plus the Jacobian times its offset.
  bool move_to(std::vector<LongBall> image, const std::vector<Ball>& jacobian) {
    ErrorFrame offsets(n_);
    for (std::size_t i = 0; i < n_; ++i) {
      spend_flops(16 * n_ * n_);
      const Ball* const row = &jacobian[i * n_];
      for (std::size_t j = 0; j < n_; ++j) sums_.add(1, row[j], {0, offsets_.box[j]});
      double error = add_up(sums_.take().magnitude(), std::exchange(image[i].radius, 0));
      for (std::size_t k = 0; k < offsets.generators.size(); k += n_) {
        for (std::size_t j = 0; j < n_; ++j) sums_.add(1, row[j], {offsets_.generators[k + j]});
        const Ball entry = sums_.take();
        offsets.generators[k + i] = entry.mid;
        error = add_up(error, entry.radius);
      }
      offsets.box[i] = error;
      if (!(offsets.radius(i) < infinity) || !image[i].rounded().is_bounded()) return false;
    }
    Box box(n_);
    for (std::size_t i = 0; i < n_; ++i) box[i] = plus_minus(offsets.radius(i)) + image[i].low + image[i].high;
    offsets.condense();
    for (std::size_t i = 0; i < n_; ++i) {
      if (!box[i].is_bounded() || !(offsets.radius(i) < infinity)) return false;
    }
    box_ = std::move(box);
    centre_ = std::move(image);
    offsets_ = std::move(offsets);
    return true;
  }

  const Dynamics& dynamics_;
  std::size_t n_;
  Box sides_, box_;
  std::vector<LongBall> centre_;
  ErrorFrame offsets_;
  std::vector<std::vector<Dynamics::Slope>> slopes_by_row_;

  LongBallSums long_sums_;
  BallSums sums_;
  SolutionSeries<LongBallSums> centre_series_;
  SolutionSeries<BallSums> slope_series_;
  std::vector<LongBall> long_start_;
  std::vector<Ball> start_, variations_;
  std::vector<Decorated> values_;
};

}  // namespace

std::unique_ptr<MovingSet> thin_set(const Dynamics& dynamics, const Box& sides) {
  require_memory(dynamics.states * dynamics.states * ((thin_time_order + 2) * sizeof(Ball) + 32 * sizeof(double)));
  return std::make_unique<ThinSet>(dynamics, sides);
}

}  // namespace pincer::detail::ode
