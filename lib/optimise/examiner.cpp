#include "optimise/examiner.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "evaluate/propagate.hpp"
#include "interval/access.hpp"
#include "optimise/bounder.hpp"
#include "optimise/probes.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::optimise {
namespace {

// What an evaluation in high precision counts for, in boxes.
constexpr double cost_of_precision = 10;
// With more variables, a chunk may take long enough to overrun the timeout.
constexpr std::size_t quick_arity = 32;

Cell finding(Finding kind, double priority, Box box = {}, std::vector<double> notes = {}) {
  return {std::move(box), priority, static_cast<int>(kind), std::move(notes)};
}

// So narrow that the error of an affine form is mostly rounding.
bool is_tiny(Interval side, const Bounds& bounds) {
  const double unit = std::min(1.0, bounds.outer().hi() - bounds.outer().lo());
  return side.hi() - side.lo() <= 0x1p-24 * std::max(side.mignitude(), 0x1p-8 * unit);
}

class Examiner final : public Worker {
 public:
  explicit Examiner(const Minimiser& minimiser)
      : minimiser_(minimiser),
        task_(minimiser.model().task),
        propagator_(minimiser.model().targets.graph),
        bounder_(minimiser),
        probes_(minimiser.model()),
        scout_(task_, minimiser.budget()),
        targets_(minimiser.model().targets.ranges) {}

  void examine(std::span<Cell> cells, Harvest& harvest) override {
    scout_.reset(minimiser_.cutoff(), minimiser_.tolerance());
    targets_[0] = unchecked(-infinity, minimiser_.cutoff());
    closed_ = infinity;
    doubt_ = 0;
    lanes_.clear();
    for (Cell& cell : cells) {
      if (minimiser_.wants_boxes()) harvest.findings.push_back(finding(Finding::examined, 0, cell.box));
      if (!closes(cell) && propagate(cell) && !closes(cell)) lanes_.push_back(&cell);
    }
    if (!lanes_.empty()) bounder_.survey(lanes_);

    survivors_.clear();
    probes_.clear();
    for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
      if (task_.arity() > quick_arity && minimiser_.budget().is_overdue()) {
        harvest.open.push_back(std::move(*lanes_[lane]));
        continue;
      }
      if (!bounder_.reduce(lane, *lanes_[lane])) continue;
      survivors_.push_back(plan_cut(lane));
      probes_.add(bounder_.last_survey().box, lanes_[lane]->box, bounder_.lowest());
    }
    if (!survivors_.empty()) probes_.explore(scout_, minimiser_.tolerance());
    // Among equal priorities the newest cell goes first, so this keeps the dive of the first cell going.
    for (std::size_t index = survivors_.size(); index-- > 0;) dispose(index, harvest);
    report(harvest.findings);
  }

 private:
  // A cell that has survived its bounds, and what is to become of it.
  struct Survivor {
    std::size_t lane;
    std::optional<std::size_t> variable;  // The one to cut, if any can be.
    std::array<Interval, 2> halves{};     // Its side in the two children.
    std::array<double, 2> bounds{};       // Theirs.
    bool has_shrunk = false;              // So much that it is examined again uncut.
    bool is_doubtful = false;             // Tiny, yet still singular or on a constraint.
  };

  bool closes(const Cell& cell) {
    if (!minimiser_.is_close(cell.priority)) return false;
    closed_ = std::min(closed_, cell.priority);
    return true;
  }

  bool propagate(Cell& cell) {
    if (!propagator_.contract(cell.box, targets_, task_.conditions.empty() ? 2 : 4)) return false;
    cell.priority = std::max(cell.priority, propagator_.range(0).lo());
    return true;
  }

  Survivor plan_cut(std::size_t lane) {
    const Box& box = lanes_[lane]->box;
    const Survey survey = bounder_.last_survey();
    const Brancher& brancher = bounder_.brancher();
    Survivor survivor{lane, brancher.choose(survey, box)};
    survivor.is_doubtful = (brancher.is_singular() || bounder_.is_constrained()) &&
                           std::equal(box.begin(), box.end(), task_.bounds.begin(), is_tiny);
    if (!survivor.variable) {
      survivor.has_shrunk = !std::equal(box.begin(), box.end(), survey.box.begin());
      return survivor;
    }
    survivor.has_shrunk = brancher.share_left(survey, box) < 0.8;
    const std::size_t j = *survivor.variable;
    const double cut = cut_of(box[j], task_.bounds[j], brancher.is_singular());
    survivor.halves = {unchecked(box[j].lo(), cut), unchecked(cut, box[j].hi())};
    if (bounder_.faces_suffice(j)) {
      const Interval lower = lower_face(survey.box[j], task_.bounds[j]);
      const Interval upper = upper_face(survey.box[j], task_.bounds[j]);
      if (lower.hi() < upper.lo()) survivor.halves = {meet(lower, box[j]), meet(upper, box[j])};
    }
    for (const std::size_t k : {0, 1}) {
      if (!survivor.halves[k].is_empty()) survivor.bounds[k] = bounder_.bound_on(j, survivor.halves[k]);
    }

    return survivor;
  }

  // Whether rounding, which no cut lessens, makes up much of the gap below the value at the centre.
  bool is_rounding_left(std::size_t index) const {
    const std::size_t lane = survivors_[index].lane;
    const Interval value = probes_.value(index, Probes::centre);
    const double noise = value.hi() - value.lo();
    return noise > minimiser_.tolerance().near(scout_.upper()) / 8 && noise < infinity &&
           bounder_.objective(lane).error <= 4 * noise && value.lo() - lanes_[lane]->priority <= 4 * noise;
  }

  void dispose(std::size_t index, Harvest& harvest) {
    const Survivor& survivor = survivors_[index];
    Cell& cell = *lanes_[survivor.lane];
    if (cell.priority >= scout_.upper() || closes(cell)) return;
    const bool is_atom = !survivor.variable && !survivor.has_shrunk;
    const bool is_noisy = is_rounding_left(index);
    if (is_atom || (is_noisy && minimiser_.has_patience())) {
      doubt_ += cost_of_precision;
      scout_.try_point(probes_.point(index, Probes::lowest));
      cell.priority = std::max(cell.priority, bounder_.bound_precisely(survivor.lane, cell.box));
      if (cell.priority >= scout_.upper()) return;
    }
    if (survivor.is_doubtful) ++doubt_;
    if (is_atom || ((is_noisy || survivor.is_doubtful) && !minimiser_.has_patience())) {
      harvest.findings.push_back(finding(Finding::floor, cell.priority));
    } else if (survivor.has_shrunk) {
      harvest.open.push_back(std::move(cell));
    } else if (survivor.variable) {
      for (const std::size_t k : {0, 1}) {
        if (survivor.halves[k].is_empty()) continue;
        harvest.open.push_back({cell.box, std::max(cell.priority, survivor.bounds[k])});
        harvest.open.back().box[*survivor.variable] = survivor.halves[k];
      }
    }
  }

  void report(std::vector<Cell>& findings) const {
    if (closed_ < infinity) findings.push_back(finding(Finding::closed, closed_));
    if (doubt_ > 0) findings.push_back(finding(Finding::doubt, doubt_));
    if (!scout_.multipliers().empty()) findings.push_back(finding(Finding::multipliers, 0, {}, scout_.multipliers()));
    if (const std::optional<Witness>& best = scout_.best())
      findings.push_back(finding(Finding::witness, 0, best->box, {best->value.lo(), best->value.hi()}));
  }

  const Minimiser& minimiser_;
  const Task& task_;
  Propagator propagator_;
  Bounder bounder_;
  Probes probes_;
  Scout scout_;
  std::vector<Interval> targets_;
  std::vector<Cell*> lanes_;
  std::vector<Survivor> survivors_;
  double closed_ = infinity, doubt_ = 0;
};

}  // namespace

std::unique_ptr<Worker> make_examiner(const Minimiser& minimiser) { return std::make_unique<Examiner>(minimiser); }

}  // namespace pincer::detail::optimise
