#include "flow/claims.hpp"

#include <deque>

namespace pincer::detail::ode {
namespace {

constexpr int claim_bisections_per_step = 200;
constexpr int claim_polynomial_bisections = 16;

}  // namespace

ClaimWatch::ClaimWatch(const Dynamics& dynamics, StartPart& part, MovingSet& set, FlowSurvey& survey)
    : dynamics_(dynamics),
      part_(part),
      set_(set),
      survey_(survey),

      sides_(part.sides()) {
  sides_.emplace_back();
}

void ClaimWatch::give_up(double bound) {
  survey_.claims_hold = false;
  survey_.claim_bound = std::max(survey_.claim_bound, bound);
}

std::optional<double> ClaimWatch::evaluate(std::optional<Interval> instant) {
  std::vector<TaylorValue> values = outputs_on(dynamics_.claims, sides_, part_.arithmetic());
  std::optional<double> highest;
  for (std::size_t c = 0; c < dynamics_.relations.size(); ++c) {
    TaylorValue& value = values[c];
    const auto holds = [&](double x) { return dynamics_.relations[c] == Relation::less ? x < 0 : x <= 0; };
    const Interval range = part_.arithmetic().range(value);
    if (value.whole.regularity < Regularity::defined) {
      highest = infinity;
      if (instant && value.whole.regularity == Regularity::nowhere && !survey_.counterexample)
        survey_.counterexample = part_.attained({}, part_.least({}, infinity, 0).symbols, *instant).witness;
      continue;
    }
    if (holds(range.hi())) continue;
    negate(value.form);
    const StartPart::Least least = part_.least(value.form, infinity, claim_polynomial_bisections);
    const double bound = std::min(-least.bound, range.hi());
    if (holds(bound)) continue;
    highest = std::max(highest.value_or(0), bound);
    if (!instant) continue;
    highest_at_instant_ = std::max(highest_at_instant_, bound);
    Attained nearest = part_.attained(value.form, least.symbols, *instant);
    if (!holds(std::max(-nearest.value, range.lo())) && !survey_.counterexample)
      survey_.counterexample = nearest.witness;
    nearest.value = (nearest.value + least.bound) / 2;
    if (nearest.value < survey_.nearest_failure.value) survey_.nearest_failure = std::move(nearest);
  }
  return highest;
}

void ClaimWatch::check_now(double time) {
  if (survey_.counterexample) return;
  for (std::size_t i = 0; i < dynamics_.states; ++i) sides_[i] = {{set_.box()[i]}, set_.now(i)};
  sides_.back() = TaylorArithmetic::constant(time);
  if (const std::optional<double> bound = evaluate(Interval(time))) give_up(*bound);
}

// x(s) lies in x(middle) + speed·(s - middle), and all states share a symbol for s.
std::optional<double> ClaimWatch::evaluate_during(const FlowStep& step, double first, double last) {
  const Ball times = Ball::around(unchecked(first, last));
  const Interval s = meet(step.own_time(unchecked(first, last)), unchecked(0, infinity));
  const TaylorValue elapsed{{}, {.terms = {{new_error_symbol(), times.radius}}}};
  TaylorArithmetic& arithmetic = part_.arithmetic();
  for (std::size_t i = 0; i < dynamics_.states; ++i) {
    arithmetic.add(1, {{}, set_.during(step, i, step.own_time(times.mid))});
    if (first < last) arithmetic.add(1, TaylorArithmetic::constant(step.speed(i, s) / step.scale), elapsed);
    sides_[i] = {{step.box[i]}, arithmetic.take(1).form};
  }
  sides_.back() = {{unchecked(first, last)}, elapsed.form};
  sides_.back().form.centre = times.mid;
  return evaluate(first < last ? std::nullopt : std::optional(Interval(first)));
}

void ClaimWatch::check_step(const FlowStep& step) {
  std::deque<std::pair<double, double>> open{{step.from, step.to}};
  for (int bisections = 0; !open.empty() && !survey_.counterexample; open.pop_front()) {
    const auto [first, last] = open.front();
    const std::optional<double> bound = evaluate_during(step, first, last);
    if (!bound) continue;
    const double middle = first / 2 + last / 2;
    if (first < middle && middle < last && bisections < claim_bisections_per_step) {
      evaluate_during(step, middle, middle);
      if (*bound > 1.5 * highest_at_instant_) {
        ++bisections;
        open.emplace_back(first, middle);
        open.emplace_back(middle, last);
        continue;
      }
    }
    give_up(*bound);
  }
  check_now(step.to);
  if (survey_.counterexample) give_up(infinity);
}

}  // namespace pincer::detail::ode
