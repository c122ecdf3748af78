#include "roundoff/error_search.hpp"

#include "evaluate/propagate.hpp"
#include "interval/boxes.hpp"
#include "roundoff/affine_ranges.hpp"
#include "roundoff/exact_run.hpp"

namespace pincer::detail {
namespace {

// One node in so many is followed down to a tiny box, unless there are more variables than this.
constexpr std::uint64_t nodes_per_plunge = 16;
constexpr std::size_t most_plunging_inputs = 32;
// A side is expected to gain at least this share of the bound, times its relative width.
constexpr double least_gain = 0.02;
// In the gain of a bisection, the half with the lesser bound has this weight.
constexpr double lower_share = 0.1;
// Steps of analysis that are spent on settling doubtful points one by one.
constexpr std::uint64_t doubtful_work = 200'000;
// A side whose ends differ by more than this factor is cut at their geometric mean.
constexpr double widest_ratio = 8;
// A box is small when each side is at most this share of its range.
constexpr double small_share = 0x1p-16;
constexpr std::size_t most_faults = 8;

std::uint64_t hash_of_box(const Box& box) {
  std::uint64_t hash = 0;
  for (const Interval side : box) {
    for (const double end : {side.lo(), side.hi()})
      hash = (std::rotl(hash, 29) ^ std::bit_cast<std::uint64_t>(end)) * 0x9e3779b97f4a7c15U;
  }
  return (hash ^ hash >> 32) * 0x9e3779b97f4a7c15U >> 40;
}

void add_fault(std::vector<FaultyBox>& faults, FaultyBox found) {
  if (faults.size() < most_faults && std::ranges::count(faults, found.fault, &FaultyBox::fault) == 0)
    faults.push_back(std::move(found));
}

}  // namespace

Interval inputs_in(const FloatInput& input, double lo, double hi) {
  if (input.is_float) lo = input.format->up(lo), hi = input.format->down(hi);
  return lo <= hi ? unchecked(lo, hi) : Interval::empty();
}

void ErrorFindings::absorb(ErrorFindings& other) {
  closed = std::max(closed, other.closed);
  if (other.reached > reached) reached = other.reached, worst = std::move(other.worst);
  if (other.doubtful > doubtful) doubtful = other.doubtful, doubtful_at = std::move(other.doubtful_at);
  for (FaultyBox& fault : other.faults) add_fault(faults, std::move(fault));
  if (!unsettled) unsettled = std::move(other.unsettled);
}

class ErrorSearch::Processor : public NodeProcessor<ErrorNode, ErrorFindings> {
 public:
  Processor(const ErrorSearch& policy, Meter& meter)
      : policy_(policy),
        meter_(meter),
        code_(policy.code_),
        analysis_(code_),
        ranges_(code_),
        propagator_(code_.constraints) {
    for (const Relation relation : code_.relations) targets_.push_back(allowed_by(relation));
  }

  void process(std::span<const ErrorNode> nodes, std::vector<ErrorNode>& children, ErrorFindings& findings) override {
    findings_ = &findings;
    for (ErrorNode node : nodes) {
      const bool is_sampled = node.is_new || hash_of_box(node.box) % nodes_per_plunge == 0;
      if (std::exchange(node.is_new, false)) {
        // The bound of the whole box is handed in first, as a limit may cut the rest short.
        if (!set_bound(node)) continue;
        sample_corners(node.box);
        keep(std::move(node), children);
      } else {
        const bool is_first = policy_.findings_.closed < 0 && findings.closed < 0;
        descend(std::move(node), is_sampled || is_first, children);
      }
    }
  }

 private:
  // False if no input is left.
  bool contract(Box& box) {
    if (targets_.empty()) return true;
    if (!propagator_.contract(box, targets_)) return false;
    for (std::size_t k = 0; k < targets_.size(); ++k) {
      if (code_.relations[k] == Relation::less && propagator_.range(k).lo() >= 0) return false;
    }
    for (std::size_t i = 0; i < box.size(); ++i) {
      box[i] = inputs_in(code_.inputs[i], box[i].lo(), box[i].hi());
      if (box[i].is_empty()) return false;
    }
    return true;
  }

  double measured(const BoxBound& bound) const { return bound_in(policy_.measure_, bound, *code_.result_format); }

  bool set_bound(ErrorNode& node) {
    const Meter::Stopwatch watch = meter_.time("error-bound");
    const bool has_inputs = contract(node.box);
    watch.count(has_inputs ? 0 : 1);
    if (!has_inputs) return false;
    const BoxBound bound = analysis_.bound(node.box, ranges_.on(node.box));
    node.priority = std::max(node.priority, -measured(bound));
    node.fault = node.priority == -infinity ? bound.fault : std::nullopt;
    return true;
  }

  // True if the bound of the node is low enough.
  bool close(const ErrorNode& node) {
    if (!policy_.is_near(-node.priority, std::max(policy_.findings_.reached, findings_->reached))) return false;
    findings_->closed = std::max(findings_->closed, -node.priority);
    if (node.fault && !findings_->unsettled) findings_->unsettled = {*node.fault, node.box};
    return true;
  }

  void keep(ErrorNode&& node, std::vector<ErrorNode>& children) {
    if (!close(node)) children.push_back(std::move(node));
  }

  void doubt(double bound, const Box& box) {
    if (bound > findings_->doubtful) findings_->doubtful = bound, findings_->doubtful_at = box;
  }

  // The best bound of a tiny box, which is at most `known`.
  double settle(const Box& box, double known) {
    const BoxBound bound = analysis_.bound(box);
    double value = std::min(measured(bound), known);
    std::optional<StepFault> fault = bound.fault;
    bool is_one_run = (bound.is_rough || value == infinity) && !code_.has_loose_steps;
    for (std::size_t i = 0; i < box.size(); ++i) {
      const FloatInput& input = code_.inputs[i];
      is_one_run = is_one_run && (!input.is_used || (box[i].is_point() && (input.is_float || input.outer.is_point())));
    }
    if (is_one_run && value > std::max(policy_.findings_.reached, findings_->reached)) {
      doubt(value, box);
      RunPoint point;
      point.reserve(box.size());
      for (const Interval side : box) point.push_back(side.mid());
      const ExactRun run = run_exactly(code_, point);
      value = std::min(value, run.errors[static_cast<std::size_t>(policy_.measure_)].hi());
      if (run.fault || run.errors[0].is_bounded()) fault = run.fault;
    }
    if (fault && value == infinity) add_fault(findings_->faults, {*fault, box});
    if (value > findings_->reached) findings_->reached = value, findings_->worst = box;
    return value;
  }

  template <class Choose>
  void sample(Box box, Choose choose) {
    for (std::size_t i = 0; i < box.size(); ++i) {
      const FloatInput& input = code_.inputs[i];
      double x = std::clamp(choose(box[i]), -largest, largest);
      if (input.is_float) x = input.format->nearest(x);
      // The ends of a range that is not open are in `inner`.
      if (!input.inner.is_empty()) x = std::clamp(x, input.inner.lo(), input.inner.hi());
      box[i] = unchecked(x, x);
    }
    if (contract(box)) settle(box, infinity);
  }

  void sample_corners(const Box& box) {
    sample(box, [](Interval side) { return side.mid(); });
    sample(box, [](Interval side) { return -side.lo() > side.hi() ? side.lo() : side.hi(); });
    sample(box, [](Interval side) { return -side.lo() > side.hi() ? side.hi() : side.lo(); });
  }

  bool can_bisect(std::size_t i, Interval side) const {
    const FloatInput& input = code_.inputs[i];
    return input.is_used && (input.is_float ? side.lo() : next_up(side.lo())) < side.hi();
  }

  double share_of_range(std::size_t i, Interval side) const {
    const double scale = std::min({policy_.whole_[i].width(), holds_zero(side) ? infinity : side.magnitude(), largest});
    return std::min(side.width() / scale, 1.0);
  }

  bool is_small(const Box& box) const {
    for (std::size_t i = 0; i < box.size(); ++i) {
      if (can_bisect(i, box[i]) && share_of_range(i, box[i]) > small_share) return false;
    }
    return true;
  }

  // The inputs on which a step depends.
  void mark_inputs_of(StepId last) {
    is_needed_.assign(last + 1, false);
    is_needed_[last] = true;
    for (StepId id = last + 1; id-- > 0;) {
      if (!is_needed_[id]) continue;
      const FloatStep& step = code_.steps[id];
      step.for_operands([&](StepId operand) { is_needed_[operand] = true; });
      if (step.kind == FloatStep::Kind::input) is_marked_[step.a] = true;
    }
    // Whether it is reached depends on the tests around it.
    for (StepId id = 0; id < last; ++id) {
      const FloatStep& step = code_.steps[id];
      if (step.kind == FloatStep::Kind::fork && step.c > last) return is_marked_.assign(is_marked_.size(), true);
    }
  }

  std::optional<std::size_t> side_to_bisect(const ErrorNode& node) {
    const double bound = -node.priority;
    is_marked_.assign(node.box.size(), !node.fault);
    if (node.fault) mark_inputs_of(node.fault->step);
    std::optional<std::size_t> best;
    std::pair<bool, double> best_score;
    for (std::size_t i = 0; i < node.box.size(); ++i) {
      const Interval side = node.box[i];
      if (!can_bisect(i, side)) continue;
      const double width = share_of_range(i, side);
      const std::pair<bool, double> score{
          is_marked_[i], bound == infinity ? width : std::max(node.gains[i] / bound, least_gain * width)};
      if (!best || score > best_score) best = i, best_score = score;
    }
    return best;
  }

  // The halves that hold inputs, with the greater bound last.
  std::vector<ErrorNode> halves_of(const ErrorNode& node, std::size_t i) {
    const FloatInput& input = code_.inputs[i];
    const Interval side = node.box[i];
    double at =
        next_up(side.lo()) < side.hi() ? split_point(side, policy_.whole_[i], node.priority == -infinity) : side.lo();
    if (side.mignitude() > 0 && side.is_bounded() && side.magnitude() > widest_ratio * side.mignitude())
      at = std::copysign(std::sqrt(side.magnitude()) * std::sqrt(side.mignitude()), side.lo());
    if (input.is_float) at = input.format->down(at);
    std::vector<ErrorNode> halves;

    for (const Interval half :
         {unchecked(side.lo(), at), inputs_in(input, input.is_float ? next_up(at) : at, side.hi())}) {
      halves.push_back(node);
      halves.back().box[i] = half;
      if (!set_bound(halves.back())) halves.pop_back();
    }
    if (halves.empty()) return halves;
    if (halves.size() == 2 && halves[0].priority < halves[1].priority) std::swap(halves[0], halves[1]);
    const double after =
        std::lerp(-halves.back().priority, halves.size() == 2 ? -halves.front().priority : 0.0, lower_share);
    // The next bisection of this side gains about half as much.
    const double gain = node.priority == -infinity ? infinity : (-node.priority - after) / 2;
    for (ErrorNode& half : halves) half.gains[i] = std::min(gain, -half.priority);
    return halves;
  }

  // One bisection; or, in a plunge, as many as it takes to close the half with the greater bound.
  void descend(ErrorNode node, bool plunges, std::vector<ErrorNode>& children) {
    const std::size_t count = node.box.size();
    if (plunges && count > most_plunging_inputs) sample_corners(node.box);
    double earlier = infinity;
    for (std::size_t depth = 1; !close(node); ++depth) {
      const std::optional<std::size_t> side = side_to_bisect(node);
      if (!side) {
        findings_->closed = std::max(findings_->closed, settle(node.box, -node.priority));
        return;
      }
      std::vector<ErrorNode> halves = halves_of(node, *side);
      if (halves.empty()) return;
      if (halves.size() == 2) keep(std::move(halves.front()), children);
      node = std::move(halves.back());
      if (!plunges || count > most_plunging_inputs) return keep(std::move(node), children);
      if (depth % (2 * count) != 0) continue;
      sample(node.box, [](Interval x) { return x.mid(); });
      // On the edge of a binade, a bound may stay above those of all points until the box is a few ulps wide.
      const double bound = -node.priority;
      if (policy_.is_near(std::exchange(earlier, bound), bound) && bound < infinity && is_small(node.box) &&
          !analysis_.bound(node.box).is_rough) {
        doubt(bound, node.box);
        return keep(std::move(node), children);
      }
    }
  }

  const ErrorSearch& policy_;
  Meter& meter_;
  const FloatCode& code_;
  ErrorAnalysis analysis_;
  AffineRanges ranges_;
  Propagator propagator_;
  std::vector<Interval> targets_;
  std::vector<bool> is_needed_, is_marked_;
  ErrorFindings* findings_ = nullptr;
};

ErrorSearch::ErrorSearch(const FloatCode& code, ErrorMeasure measure, Tolerance tolerance, const Box& box,
                         Budget& budget)
    : code_(code), measure_(measure), tolerance_(tolerance), whole_(box), search_(*this, budget) {
  search_.restart({ErrorNode{{box, -infinity}, std::vector<double>(box.size(), infinity)}});
}

Stop ErrorSearch::advance(std::uint64_t allowance) {
  if (is_done_) return Stop::finished;
  const Stop stop = search_.advance(allowance);
  is_done_ = stop == Stop::exhausted || stop == Stop::finished;
  return stop;
}

std::optional<FaultyBox> ErrorSearch::take_open_fault() {
  findings_.closed = bound();
  std::optional<FaultyBox> found;
  for (const ErrorNode& node : search_.take_open()) {
    if (node.fault) found = {*node.fault, node.box};
  }
  return found;
}

std::unique_ptr<NodeProcessor<ErrorNode, ErrorFindings>> ErrorSearch::make_processor(Meter& meter) const {
  return std::make_unique<Processor>(*this, meter);
}

bool ErrorSearch::is_finished(double least_priority) {
  const bool is_patient = search_.processed() * code_.steps.size() < doubtful_work;
  return is_near(-least_priority, is_patient ? findings_.reached : std::max(findings_.reached, findings_.doubtful));
}

void ErrorSearch::describe(double least_priority, Progress& progress) const {
  progress.quantity = "bound";
  const double least = std::clamp(findings_.reached, 0.0, largest);
  progress.enclosure = unchecked(least, std::max({least, findings_.closed, -least_priority}));
}

}  // namespace pincer::detail
