#include "flow/survey.hpp"

#include <queue>

#include "flow/claims.hpp"
#include "taylor/bounds.hpp"

namespace pincer::detail::ode {
namespace {

// Of a polynomial, in the search for one of its ends.
constexpr int station_bisections = 48;
constexpr int passing_bisections = 8;
// Of one step, in the search for one end of the tube.
constexpr int time_bisections = 64;

TaylorForm signed_form(TaylorForm x, bool is_upper) {
  if (is_upper) negate(x);
  return x;
}

Interval signed_range(Interval x, bool is_upper) { return is_upper ? -x : x; }

class Surveyor {
 public:
  Surveyor(const FlowTask& task, const Box& box, Course course, const std::vector<Attained>& known, FlowSurvey& survey)
      : task_(task),
        n_(task.dynamics.states),
        course_(course),
        survey_(survey),
        part_(task, box, course == Course::forms),
        set_(course == Course::forms ? form_set(task.dynamics, part_.sides(), part_.arithmetic())
                                     : thin_set(task.dynamics, box)),
        drifts_(task.stations.size()) {
    if (task.has_claims) claims_.emplace(task.dynamics, part_, *set_, survey);
    for (std::size_t end = 0; end < 2 * n_; ++end) seen_.push_back(known[end].value);
  }

  FlowStop run(const std::function<void(double)>& on_step) {
    note_instant(task_.from);
    const bool is_disturbed = task_.is_disturbed && course_ != Course::steady;
    std::optional<StepFinder> finder;
    if (!task_.dynamics.is_map) {
      finder.emplace(task_.dynamics, part_.box(), is_disturbed,
                     course_ == Course::forms ? form_accuracy(task_.rel) : thin_accuracy, task_.until() - task_.from);
    }
    while (survey_.reached < task_.until()) {
      const FlowStop stop = finder ? flow_once(*finder) : map_once();
      if (stop != FlowStop::none) return stop;
      if (course_ == Course::forms && !weigh_errors() && !is_disturbed && survey_.reached < task_.until())
        return FlowStop::growth;
      if (on_step) on_step(survey_.reached);
    }
    return FlowStop::none;
  }

 private:
  FlowStop map_once() {
    const Regularity regularity = set_->iterate(survey_.reached);
    if (regularity < Regularity::defined) {
      const bool is_huge = std::ranges::any_of(set_->box(), [](Interval x) { return x.magnitude() > 1e30; });
      return is_huge ? FlowStop::growth : FlowStop::irregular;
    }
    const double time = survey_.reached + 1;
    note_instant(time);
    if (regularity >= Regularity::continuous && survey_.continuous_until == survey_.reached)
      survey_.continuous_until = time;
    survey_.reached = time;
    return FlowStop::none;
  }

  FlowStop flow_once(StepFinder& finder) {
    const FlowStop stop = finder.find(set_->box(), survey_.reached, task_.stations[next_station_].hi());
    if (stop != FlowStop::none) return stop;
    const FlowStep& step = finder.step();
    if (!set_->advance(step)) return FlowStop::growth;
    for (std::size_t i = 0; i < n_; ++i) {
      for (const bool is_upper : {false, true}) bound_tube(step, i, is_upper);
    }
    if (claims_) claims_->check_step(step);
    for (; next_sample_ < task_.samples.size() && task_.samples[next_sample_] < step.to; ++next_sample_) {
      for (std::size_t i = 0; i < n_; ++i)
        note(sample_slot(), i, set_->during(step, i, step.own_time(task_.samples[next_sample_])), step.box[i]);
    }
    note_drifts(step);
    note_slots(step.to);
    survey_.continuous_until = survey_.reached = step.to;
    return FlowStop::none;
  }

  std::size_t sample_slot() const { return 1 + task_.stations.size() + next_sample_; }

  void note(std::size_t slot, std::size_t state, const TaylorForm& x, Interval range) {
    const bool is_station = slot <= task_.stations.size();
    for (const bool is_upper : {false, true}) {
      const TaylorForm form = signed_form(x, is_upper);
      const StartPart::Least least = part_.least(form, infinity, is_station ? station_bisections : passing_bisections);
      const std::size_t end = task_.end(slot, state, is_upper);
      Attained attained = part_.attained(form, least.symbols, task_.time_of(slot));
      attained.value = std::min(attained.value, signed_range(range, is_upper).hi());
      if (!is_station) attained.witness = {};
      survey_.attained[end] = std::move(attained);
      survey_.bounds[end] = std::max(least.bound, signed_range(range, is_upper).lo());
    }
  }

  // A station is noted at the upper end of its time. The states may have moved since any other time in it.
  void note_drifts(const FlowStep& step) {
    for (std::size_t k = next_station_; k < task_.stations.size() && task_.stations[k].lo() < step.to; ++k) {
      const Interval s = hull(step.own_time(std::max(step.from, task_.stations[k].lo())), step.own_time(step.to));
      drifts_[k].resize(n_);
      for (std::size_t i = 0; i < n_; ++i) drifts_[k][i] += step.speed(i, s) * unchecked(0, s.width());
    }
  }

  void note_slots(double time) {
    for (; next_station_ < task_.stations.size() && task_.stations[next_station_].hi() == time; ++next_station_) {
      const Box drift = std::move(drifts_[next_station_]);
      for (std::size_t i = 0; i < n_; ++i) {
        const Interval back = drift.empty() ? Interval() : -drift[i];
        TaylorForm form = set_->now(i);
        add_to(form, TaylorForm::within(back));
        note(1 + next_station_, i, form, set_->box()[i] + back);
      }
    }
    for (; next_sample_ < task_.samples.size() && task_.samples[next_sample_] == time; ++next_sample_) {
      for (std::size_t i = 0; i < n_; ++i) note(sample_slot(), i, set_->now(i), set_->box()[i]);
    }
  }

  void note_instant(double time) {
    for (std::size_t i = 0; i < n_; ++i) {
      for (const bool is_upper : {false, true}) note_in_tube(i, is_upper, set_->now(i), set_->box()[i], time);
    }
    if (claims_) claims_->check_now(time);
    note_slots(time);
  }

  // Returns a bound below the signed state at that time.
  double note_in_tube(std::size_t state, bool is_upper, TaylorForm x, Interval range, double time) {
    const std::size_t end = task_.end(0, state, is_upper);
    const TaylorForm form = signed_form(std::move(x), is_upper);
    const StartPart::Least least = part_.least(form, seen_[end], passing_bisections);
    const double bound = std::max(least.bound, signed_range(range, is_upper).lo());
    survey_.bounds[end] = std::min(survey_.bounds[end], bound);
    if (!least.symbols.empty()) {
      seen_[end] = std::min(seen_[end], bound);
      Attained attained = part_.attained(form, least.symbols, time);
      attained.value = std::min(attained.value, signed_range(range, is_upper).hi());
      if (attained.value < survey_.attained[end].value) survey_.attained[end] = std::move(attained);
    }
    return bound;
  }

  // Lemma Tube: between two times a state is monotone, or at most its curvature times length²/8 below its chord.
  void bound_tube(const FlowStep& step, std::size_t state, bool is_upper) {
    const std::size_t end = task_.end(0, state, is_upper);
    double& bound = survey_.bounds[end];
    const double coarse = signed_range(step.box[state], is_upper).lo();
    if (coarse >= seen_[end]) {
      bound = std::min(bound, coarse);
      return;
    }
    const double at_end = note_in_tube(state, is_upper, set_->now(state), set_->box()[state], step.to);
    const auto own_times = [&](double first, double last) {
      return meet(step.own_time(unchecked(first, last)), unchecked(0, infinity));
    };
    const auto at = [&](double time) {
      return note_in_tube(state, is_upper, set_->during(step, state, own_times(time, time)), step.box[state], time);
    };
    if (!holds_zero(step.speed(state, own_times(step.from, step.to)))) return;

    struct Stretch {
      double bound, first, last, at_first, at_last;
      bool operator<(const Stretch& other) const { return bound > other.bound; }
    };
    std::priority_queue<Stretch> open;
    const auto add = [&](double first, double last, double at_first, double at_last) {
      const Interval s = own_times(first, last);
      if (!holds_zero(step.speed(state, s))) return;
      const double curvature = std::max(signed_range(step.derivative(state, 2, s), is_upper).hi(), 0.0);
      const double sag = mul_up(curvature, mul_up(s.width(), div_up(s.width(), 8)));
      open.push({std::max(sub_down(std::min(at_first, at_last), sag), coarse), first, last, at_first, at_last});
    };
    add(step.from, step.to, at(step.from), at_end);
    const double width = std::max(-seen_[end] - seen_[end ^ 1U], step.box[state].width());
    const double slack = 0.1 * std::max(task_.abs, task_.rel * width) + 2 * step.deviation[state];
    for (int k = 0; k < time_bisections && !open.empty() && open.top().bound < seen_[end] - slack; ++k) {
      const Stretch lowest = open.top();
      open.pop();
      const double middle = std::clamp(lowest.first / 2 + lowest.last / 2, lowest.first, lowest.last);
      const double at_middle = at(middle);
      add(lowest.first, middle, lowest.at_first, at_middle);
      add(middle, lowest.last, at_middle, lowest.at_last);
    }
    if (!open.empty()) bound = std::min(bound, open.top().bound);
  }

  // Notes which sides cause the errors. False once those rival the polynomials, so that splitting is better.
  bool weigh_errors() {
    double error = 0, size = 0;
    radii_.resize(n_);
    for (std::size_t i = 0; i < n_; ++i) {
      const TaylorForm form = set_->now(i);
      const double own_error = total_error(form);
      radii_[i] = std::max(radii_[i], quick_bound(form, part_.arithmetic().monomials()).radius() - own_error);
      if (radii_[i] > 0) part_.blame(form, 1 / std::max(radii_[i], own_error), survey_.nonlinearity);
      error = std::max(error, own_error);
      size = std::max(size, set_->box()[i].magnitude());
    }
    return survey_.continuous_until < survey_.reached || error <= std::max(std::ranges::max(radii_) / 4, 1e-6 * size);
  }

  const FlowTask& task_;
  std::size_t n_;
  Course course_;
  FlowSurvey& survey_;
  StartPart part_;
  std::unique_ptr<MovingSet> set_;
  std::optional<ClaimWatch> claims_;
  std::size_t next_station_ = 0, next_sample_ = 0;
  std::vector<Box> drifts_;
  std::vector<double> seen_;   // For each end of the tube, the least bound at an instant.
  std::vector<double> radii_;  // The largest that the polynomial of each state has had.
};

}  // namespace

FlowSurvey survey(const FlowTask& task, const Box& part, Course course, const std::vector<Attained>& known,
                  const std::function<void(double)>& on_step) {
  FlowSurvey result;
  result.continuous_until = result.reached = task.from;
  result.bounds.assign(task.ends(), -infinity);
  result.attained.resize(task.ends());
  result.nonlinearity.resize(part.size());
  for (std::size_t i = 0; i < task.dynamics.states; ++i) {
    for (const bool is_upper : {false, true})
      result.bounds[task.end(0, i, is_upper)] = signed_range(part[i], is_upper).lo();
  }
  within_budget([&] { result.stop = Surveyor(task, part, course, known, result).run(on_step); });
  return result;
}

}  // namespace pincer::detail::ode
