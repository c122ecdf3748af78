#include "flow/refinement.hpp"

namespace pincer::detail::ode {
namespace {

// Where the solutions end early, pieces are split until they come within this share of that time.
constexpr double horizon_slack = 0.005;
// The most disturbances whose ends are tried in all combinations.
constexpr std::size_t combined_disturbances = 3;

// What is proved of a piece holds of its parts.
void inherit(FlowSurvey& part, const FlowSurvey& whole, std::size_t tube_ends) {
  for (std::size_t end = 0; end < part.bounds.size(); ++end) {
    if (end >= tube_ends || part.reached == whole.reached) {
      part.bounds[end] = std::max(part.bounds[end], whole.bounds[end]);
    } else if (part.reached < whole.reached) {
      part.bounds[end] = whole.bounds[end];
    }
  }
  part.continuous_until = std::max(part.continuous_until, whole.continuous_until);
  if (part.reached < whole.reached || (part.reached == whole.reached && part.stop == FlowStop::limit)) {
    part.reached = whole.reached;
    part.stop = whole.stop;
    part.claims_hold = whole.claims_hold;
    part.claim_bound = whole.claim_bound;
  }
}

}  // namespace

Refinement::Refinement(const FlowTask& task, Budget& budget, ThreadPool& pool)
    : task_(task), budget_(budget), pool_(pool), attained_(task.ends()), horizon_(task.until()) {}

double Refinement::tolerance(std::size_t end) const {
  const double width = -attained_[end].value - attained_[end ^ 1U].value;
  return std::max(task_.abs, width > 0 ? task_.rel * width : 0);
}

bool Refinement::is_judged(std::size_t end) const {
  const std::size_t slot = end / (2 * task_.dynamics.states);
  if (horizon_ == task_.until()) return true;
  return slot > 0 && task_.time_of(slot).hi() < horizon_ - horizon_slack * (horizon_ - task_.from);
}

double Refinement::gap(const FlowSurvey& survey) const {
  double most = 0;
  for (std::size_t end = 0; end < task_.judged_ends(); ++end) {
    const double distance = attained_[end].value - survey.bounds[end];
    if (is_judged(end) && distance > 0) most = std::max(most, distance / std::max(tolerance(end), 1e-280));
  }
  return std::min(most, largest);
}

bool Refinement::falls_short(const FlowSurvey& survey) const {
  return survey.reached < horizon_ - (horizon_ < task_.until() ? horizon_slack * (horizon_ - task_.from) : 0);
}

double Refinement::need(const FlowSurvey& survey) const {
  if (falls_short(survey)) return infinity;
  if (task_.has_claims) return survey.claims_hold ? 0 : std::clamp(survey.claim_bound, 1e-300, largest);
  const double distance = gap(survey);
  return distance > 1 ? distance : 0;
}

// Under disturbances a gap remains however small the pieces are, so there a split must gain half a tolerance.
bool Refinement::gains_little(const FlowSurvey& part, const FlowSurvey& whole) const {
  if (falls_short(part)) return part.reached - whole.reached <= 1e-3 * (whole.reached - task_.from);
  return need(part) > 0.95 * need(whole) - (task_.is_disturbed && !task_.has_claims ? 0.5 : 0);
}

std::optional<std::size_t> Refinement::side_to_split(const StartPiece& piece) const {
  std::optional<std::size_t> best;
  const auto merit = [&](std::size_t side) {
    const double share = piece.box[side].radius() / task_.ranges[side].outer().radius();
    // After splits that gained nothing, the widest side gets its turn.
    return std::pair(piece.idle_splits % 2 == 1 ? 0 : piece.survey.nonlinearity[side], share);
  };
  for (std::size_t side = 0; side < piece.box.size(); ++side) {
    const Interval inner = meet(piece.box[side], task_.ranges[side].inner());
    const double middle = piece.box[side].mid();
    if (task_.is_symbol(side) && inner.lo() < middle && middle < inner.hi() && (!best || merit(side) > merit(*best)))
      best = side;
  }
  return best;
}

void Refinement::learn(const FlowSurvey& survey) {
  budget_.count_boxes(1);
  for (std::size_t end = 0; end < attained_.size(); ++end) {
    if (survey.attained[end].value < attained_[end].value) attained_[end] = survey.attained[end];
  }
  if (!counterexample_) counterexample_ = survey.counterexample;
}

void Refinement::propose(const Box& start, Course course, std::vector<Trial>& trials) {
  const Dynamics& dynamics = task_.dynamics;
  const std::size_t varied = course == Course::steady ? dynamics.variables - dynamics.first_disturbance : 0;
  for (std::size_t pattern = 0; pattern < (std::size_t{1} << std::min(varied, combined_disturbances)); ++pattern) {
    Box box = start;
    for (std::size_t k = 0; k < varied; ++k) {
      const std::size_t side = dynamics.first_disturbance + k;
      const bool is_upper = ((pattern >> (k % combined_disturbances)) & 1U) != 0;
      box[side] = task_.member_near(side, task_.ranges[side].outer(), is_upper ? infinity : -infinity);
    }
    std::vector<double> key;
    for (const Interval side : box) key.insert(key.end(), {side.lo(), side.hi()});
    if (tried_.insert(std::move(key)).second) trials.push_back({std::move(box), course});
  }
}

// Follows the starts at which the polynomials promise better values, and the centre of a piece that fell short.
void Refinement::follow_single_starts(const std::vector<StartPiece>& pieces) {
  const Course course = task_.is_disturbed ? Course::steady : Course::thin;
  std::vector<Trial> trials;
  if (falls_short(pieces.front().survey)) {
    Box centre = pieces.front().box;
    for (std::size_t side = 0; side < centre.size(); ++side) {
      if (task_.is_symbol(side)) centre[side] = task_.member_near(side, centre[side], centre[side].mid());
    }
    propose(centre, Course::thin, trials);
  }
  for (std::size_t end = 0; end < task_.judged_ends() && !task_.has_claims; ++end) {
    const Box* start = nullptr;
    double best = attained_[end].value - 0.1 * tolerance(end);
    for (const StartPiece& piece : pieces) {
      const double bound = piece.survey.bounds[end];
      const Attained& own = piece.survey.attained[end];
      const double estimate = task_.is_disturbed ? bound : bound / 2 + own.value / 2;
      if (own.value == infinity || !(estimate < best) || bound >= attained_[end].value - tolerance(end)) continue;
      best = estimate;
      start = &own.witness.start;
    }
    if (start != nullptr) propose(*start, course, trials);
  }
  const Attained& nearest = std::ranges::min_element(pieces, {}, [](const StartPiece& piece) {
                              return piece.survey.nearest_failure.value;
                            })->survey.nearest_failure;
  if (nearest.value < infinity) propose(nearest.witness.start, course, trials);

  std::vector<FlowSurvey> surveys(trials.size());
  pool_.share(trials.size(), [&](std::size_t, std::size_t k) {
    surveys[k] = survey(task_, trials[k].start, trials[k].course, attained_);
  });
  for (const FlowSurvey& single : surveys) {
    learn(single);
    if (single.stop != FlowStop::limit) horizon_ = std::min(horizon_, single.reached);
    has_undecided_start_ = has_undecided_start_ || !single.claims_hold;
  }
}

void Refinement::split(const std::vector<StartPiece>& pieces) {
  std::size_t symbols = 0;
  for (std::size_t side = 0; side < task_.ranges.size(); ++side) symbols += task_.is_symbol(side) ? 1 : 0;
  std::vector<StartPiece> halves;
  std::vector<const StartPiece*> wholes;
  for (const StartPiece& piece : pieces) {
    const bool is_short = falls_short(piece.survey);
    const bool has_floor = !is_short && (task_.is_disturbed || has_undecided_start_);
    const std::optional<std::size_t> side = side_to_split(piece);
    if (need(piece.survey) == 0 || !side || piece.idle_splits >= (has_floor ? 2 : 8 + 2 * static_cast<int>(symbols))) {
      if (is_short && piece.survey.stop != FlowStop::limit) horizon_ = std::min(horizon_, piece.survey.reached);
      settle(piece.survey);
      continue;
    }
    const Interval range = piece.box[*side];
    for (const Interval half : {unchecked(range.lo(), range.mid()), unchecked(range.mid(), range.hi())}) {
      halves.push_back({piece.box, {}});
      halves.back().box[*side] = half;
      wholes.push_back(&piece);
    }
  }
  pool_.share(halves.size(), [&](std::size_t, std::size_t k) {
    halves[k].survey = survey(task_, halves[k].box, Course::forms, attained_);
  });
  for (const StartPiece& half : halves) learn(half.survey);
  for (std::size_t k = 0; k < halves.size(); ++k) {
    FlowSurvey& own = halves[k].survey;
    const FlowSurvey& whole = wholes[k]->survey;
    inherit(own, whole, 2 * task_.dynamics.states);
    halves[k].idle_splits = gains_little(own, whole) ? wholes[k]->idle_splits + 1 : 0;
    file(std::move(halves[k]));
  }
}

// Pieces that fall short come first, and of those the ones that are nearest to being given up.
void Refinement::file(StartPiece piece) {
  const double urgency = need(piece.survey);
  if (urgency == 0) return settle(piece.survey);
  piece.survey.attained.resize(task_.judged_ends());
  piece.survey.attained.shrink_to_fit();
  const double share = (piece.survey.reached - task_.from) / (task_.until() - task_.from);
  open_.emplace(std::pair(urgency, urgency == infinity ? piece.idle_splits - share : 0), std::move(piece));
}

void Refinement::settle(const FlowSurvey& survey) {
  if (!settled_) settled_ = survey;
  FlowSurvey& all = *settled_;
  if (survey.reached < all.reached || all.stop == FlowStop::none) all.stop = survey.stop;
  all.reached = std::min(all.reached, survey.reached);
  all.continuous_until = std::min(all.continuous_until, survey.continuous_until);
  all.claims_hold = all.claims_hold && survey.claims_hold;
  for (std::size_t end = 0; end < all.bounds.size(); ++end)
    all.bounds[end] = std::min(all.bounds[end], survey.bounds[end]);
}

void Refinement::report(double reached) {
  if (budget_.is_report_due())
    budget_.report({budget_.boxes(), open_.size(), budget_.seconds(), "t", unchecked(task_.from, reached)});
}

FlowSurvey Refinement::run(std::uint64_t max_boxes) {
  StartPiece root;
  bool has_symbols = false;
  for (std::size_t side = 0; side < task_.ranges.size(); ++side) {
    root.box.push_back(task_.ranges[side].outer());
    has_symbols = has_symbols || task_.is_symbol(side);
  }
  const bool needs_forms = has_symbols || (task_.is_disturbed && task_.dynamics.is_map);
  root.survey = survey(task_, root.box, needs_forms ? Course::forms : Course::thin, attained_,
                       [this](double reached) { report(reached); });
  learn(root.survey);
  was_cut_short_ = root.survey.stop == FlowStop::limit;
  if (has_symbols || task_.is_disturbed) {
    file(std::move(root));
  } else {
    settle(root.survey);
  }

  const std::size_t piece_bytes = task_.ends() * sizeof(double) + 512 +
                                  task_.judged_ends() * (sizeof(Attained) + task_.ranges.size() * sizeof(Interval));
  while (!open_.empty() && !counterexample_) {
    if (open_.size() * piece_bytes > budget_.memory()) budget_.set_spent();
    if (budget_.poll() || budget_.boxes() >= std::min(max_boxes, budget_.options().max_boxes)) break;
    std::vector<StartPiece> pieces;
    const std::uint64_t count = std::clamp<std::uint64_t>(budget_.boxes() / 16, 4, 64);
    while (pieces.size() < count && !open_.empty()) pieces.push_back(std::move(open_.extract(open_.begin()).mapped()));
    const double reached = pieces.front().survey.reached;
    follow_single_starts(pieces);
    split(pieces);
    report(reached);
  }
  for (const auto& [urgency, piece] : open_) {
    was_cut_short_ = was_cut_short_ || need(piece.survey) > 0;
    settle(piece.survey);
  }
  FlowSurvey all = std::move(settled_).value();
  if (was_cut_short_ && falls_short(all)) all.stop = FlowStop::limit;
  was_cut_short_ = was_cut_short_ && (horizon_ == task_.until() || falls_short(all));
  horizon_ = all.reached;
  all.attained = attained_;
  all.counterexample = counterexample_;
  return all;
}

}  // namespace pincer::detail::ode
