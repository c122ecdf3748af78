#include "flow/step.hpp"

#include "algebra/dense.hpp"
#include "evaluate/natural.hpp"
#include "pincer/box.hpp"

namespace pincer::detail::ode {
namespace {

// Under disturbances a step is at most this share of the whole time, and of the time constant of the field.
constexpr double disturbed_share_of_duration = 1.0 / 256;
constexpr double disturbed_share_of_time_constant = 0.03;
// Such short steps need no high order.
constexpr int disturbed_order = 5;
// More steps than this share the error that so many may make.
constexpr double steps_at_full_error = 30;
// A state that is smaller than this share of the largest is allowed the error of one of that size.
constexpr double least_relative_size = 1e-8;

}  // namespace

Interval FlowStep::derivative(std::size_t state, int times, Interval s) const {
  Interval sum;
  for (int k = order + 1; k >= times; --k) {
    const Interval coefficient = series[state][k];
    sum = sum * s + (times == 0 ? coefficient : coefficient * static_cast<double>(times == 1 ? k : k * (k - 1)));
  }
  return sum;
}

StepFinder::StepFinder(const Dynamics& dynamics, Box sides, bool is_disturbed, StepAccuracy accuracy, double duration)
    : dynamics_(dynamics),
      sides_(std::move(sides)),
      is_disturbed_(is_disturbed),
      accuracy_(accuracy),
      trial_(duration),
      longest_(is_disturbed ? duration * disturbed_share_of_duration : infinity),
      duration_(duration),
      series_(*dynamics.field_program, dynamics.states, sums_, accuracy.order + 1) {
  if (is_disturbed) accuracy_ = {disturbed_order, 1e-9, 0};
  step_.series.assign(dynamics.states, std::vector<Interval>(accuracy.order + 2));
  step_.deviation.resize(dynamics.states);
  step_.deviation_rate.resize(dynamics.states);
  step_.box.resize(dynamics.states);
  step_.start = sides_;
  for (std::size_t i = 0; i < sides_.size(); ++i) {
    if (is_disturbed && dynamics.is_disturbance(i)) step_.start[i] = sides_[i].mid();
  }
  step_.start.emplace_back();
}

// A solution that oscillates ever faster as it blows up takes steps without end. That shows as windows of steps that
// cover almost no time, while the states keep growing.
bool StepFinder::is_escaping(std::span<const Interval> states, double time) {
  constexpr int window = 1000;
  if (pace_.steps == 0) pace_.since = time;
  if (++pace_.steps < window) return false;
  double size = 0;
  for (const Interval state : states) size = std::max(size, state.magnitude());
  const double covered = time - pace_.since;
  pace_ = {.rising_windows = size > 1.01 * pace_.size ? pace_.rising_windows + 1 : 0,
           .size = std::max(size, pace_.size),
           .best = std::max(covered, pace_.best)};
  return pace_.rising_windows >= 8 && covered < 1e-5 * pace_.best;
}

FlowStop StepFinder::find(std::span<const Interval> states, double from, double target) {
  if (!box_ops::is_bounded(states) || is_escaping(states, from)) return FlowStop::growth;
  std::ranges::copy(states, step_.start.begin());
  step_.start.back() = step_.from = from;
  const double shortest = std::max(0x1p-46 * std::abs(from), 0x1p-900);
  trial_ = std::max(trial_, shortest);
  obstacle_ = FlowStop::growth;
  while (trial_ >= shortest) {
    const double wanted = std::max(std::min(trial_, longest_), shortest);
    step_.to = std::min(from + wanted, target);
    if (!attempt()) continue;
    // A step that the target cut short says little about the next.
    if (step_.to == target) trial_ = std::max(trial_, wanted);
    steps_at_kink_ = step_.order == 1 ? steps_at_kink_ + 1 : 0;
    return FlowStop::none;
  }
  return obstacle_;
}

void StepFinder::expand(const Box& box, int order) {
  balls_.resize(box.size());
  std::ranges::transform(box, balls_.begin(), Ball::around);
  series_.expand(balls_, step_.scale, order);
}

// At a kink the method has order 1. A single start crosses it in a few tiny steps, and a set in many longer ones.
double StepFinder::allowed_error(int order, double spread) const {
  const double share = std::min(1.0, steps_at_full_error * (step_.to - step_.from) / duration_);
  if (order > 1) return std::max(accuracy_.least, accuracy_.per_spread * spread * spread * share);
  const bool is_tiny = step_.to - step_.from < 0x1p-40 * std::abs(step_.from);
  const double relaxed = std::min(1e-10, is_tiny ? 1 : std::ldexp(accuracy_.least, std::min(steps_at_kink_, 64)));
  return std::max(relaxed, accuracy_.per_spread > 0 || is_disturbed_ ? 1e-5 * spread : 0);
}

// The range of the Taylor polynomials over the step, widened by the error that is allowed.
Regularity StepFinder::enclose_with_margins(int order, std::vector<double>& margins) {
  const Interval s = unchecked(0, step_.own_time(step_.to).hi());
  step_.order = order;
  enclosure_ = step_.start;
  enclosure_.back() = unchecked(step_.from, step_.to);
  double radius = 0;
  for (std::size_t i = 0; i < dynamics_.states; ++i) {
    step_.series[i][order + 1] = 0;
    enclosure_[i] = step_.derivative(i, 0, s);
    margins[i] = enclosure_[i].magnitude();
    radius = std::max(radius, step_.start[i].radius());
  }
  const double size = largest_magnitude(margins);
  if (!(size < infinity)) return Regularity::nowhere;
  const double error = allowed_error(order, size > 0 ? radius / size : 0);
  for (std::size_t i = 0; i < dynamics_.states; ++i) {
    margins[i] = error * std::max(margins[i], least_relative_size * size) + 0x1p-400;
    enclosure_[i] += plus_minus(margins[i]);
  }
  evaluate_natural(dynamics_.field, enclosure_, values_);
  const Regularity regularity = dynamics_.regularity_of(dynamics_.field, values_);
  obstacle_ = regularity < Regularity::lipschitz ? FlowStop::irregular : FlowStop::growth;
  return regularity;
}

bool StepFinder::attempt() {
  const std::size_t n = dynamics_.states;
  const double length = step_.to - step_.from;
  trial_ = length / 2;
  step_.scale = std::ldexp(1.0, std::ilogb(length));
  expand(step_.start, accuracy_.order);
  for (std::size_t i = 0; i < n; ++i) {
    step_.series[i][0] = step_.start[i];
    for (int k = 1; k <= accuracy_.order; ++k) step_.series[i][k] = series_.at(i, k).range();
  }
  std::vector<double> margins(n);
  if (enclose_with_margins(accuracy_.order, margins) != Regularity::smooth &&
      enclose_with_margins(1, margins) < Regularity::lipschitz) {
    evaluate_natural(dynamics_.field, step_.start, values_);
    if (dynamics_.regularity_of(dynamics_.field, values_) < Regularity::lipschitz) obstacle_ = FlowStop::irregular;
    return false;
  }

  const int last = step_.order + 1;
  expand(enclosure_, last);
  double excess = 0;
  for (std::size_t i = 0; i < n; ++i) {
    step_.series[i][last] = series_.at(i, last).range();
    excess = std::max(excess, series_.at(i, last).magnitude() / margins[i]);
  }
  // The enclosure serves any shorter step too.
  const double admissible = 0.99 * step_.scale * std::pow(excess, -1.0 / last);
  if (!(admissible >= length / 2)) {
    if (step_.order > 1) trial_ = std::max(std::sqrt(admissible * length), length / 16) * 0.7;
    return false;
  }
  if (admissible < length) step_.to = std::min(step_.to, step_.from + admissible);
  if (!(step_.to > step_.from)) return false;
  const Interval s = unchecked(0, step_.own_time(step_.to).hi());
  const double power = pow(s, last).hi();
  for (std::size_t i = 0; i < n; ++i) {
    if (!(mul_up(step_.series[i][last].magnitude(), power) < margins[i])) return false;
    step_.box[i] = meet(enclosure_[i], step_.derivative(i, 0, s));
  }
  if (is_disturbed_ && !bound_deviation()) return false;
  trial_ = std::min(1.02 * std::sqrt(admissible * length), 2 * length);
  return true;
}

// M·deviation, and with the disturbances M·deviation + δ, for the magnitudes of the slopes in `values_`.
std::vector<double> StepFinder::times_slopes(const std::vector<double>& deviation, bool with_disturbances) const {
  std::vector<double> result(dynamics_.states);
  for (const auto& [row, column, output] : dynamics_.slopes) {
    const Interval slope = values_[dynamics_.linearised.outputs[output]].range;
    const double size = column < dynamics_.states ? deviation[column]
                        : with_disturbances       ? (sides_[column] - step_.start[column]).magnitude()
                                                  : 0;
    result[row] = add_up(result[row], mul_up(slope.is_empty() ? infinity : slope.magnitude(), size));
  }
  return result;
}

// Lemma Disturbance.
bool StepFinder::bound_deviation() {
  const std::size_t n = dynamics_.states;
  const double length = sub_up(step_.to, step_.from);
  Box region = sides_;
  region.push_back(unchecked(step_.from, step_.to));
  std::vector<double> allowed(n), rate;
  for (int round = 0;; ++round) {
    for (std::size_t i = 0; i < n; ++i) region[i] = step_.box[i] + plus_minus(allowed[i]);
    evaluate_natural(dynamics_.linearised, region, values_);
    if (dynamics_.regularity_of(dynamics_.linearised, values_) < Regularity::lipschitz) obstacle_ = FlowStop::irregular;
    if (obstacle_ == FlowStop::irregular || round == 4) return false;
    rate = times_slopes(allowed, true);
    if (std::ranges::equal(rate, allowed, [&](double r, double d) { return mul_up(r, length) < d; })) break;
    for (std::size_t pass = 0; pass < n + 4; ++pass) {
      for (std::size_t i = 0; i < n; ++i) allowed[i] = 1.1 * length * rate[i] + 0x1p-400;
      rate = times_slopes(allowed, true);
    }
  }

  // A few steps of the power method estimate the spectral radius of M.
  std::vector<double> vector(n, 1);
  double halfway = 0;
  for (int k = 1; k <= 8; ++k) {
    vector = times_slopes(vector, false);
    if (k == 4) halfway = largest_magnitude(vector);
  }
  const double radius = halfway > 0 ? std::pow(largest_magnitude(vector) / halfway, 0.25) : 0;
  longest_ = duration_ * disturbed_share_of_duration;
  if (radius * longest_ > disturbed_share_of_time_constant && radius < infinity)
    longest_ = disturbed_share_of_time_constant / radius;
  if (length > 2 * longest_) return false;

  for (std::size_t i = 0; i < n; ++i) allowed[i] = mul_up(rate[i], div_up(length, 2));
  const std::vector<double> mean_rate = times_slopes(allowed, true);
  for (std::size_t i = 0; i < n; ++i) {
    step_.deviation[i] = mul_up(mean_rate[i], length);
    step_.deviation_rate[i] = mul_up(rate[i], step_.scale);
    step_.box[i] += plus_minus(step_.deviation[i]);
  }
  return true;
}

}  // namespace pincer::detail::ode
