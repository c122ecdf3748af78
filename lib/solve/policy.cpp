#include "solve/policy.hpp"

#include <algorithm>
#include <cmath>

#include "evaluate/propagate.hpp"
#include "interval/access.hpp"
#include "rounding/directed.hpp"
#include "solve/branching.hpp"
#include "solve/continuum.hpp"
#include "solve/infinity.hpp"
#include "solve/relaxation.hpp"
#include "verify/boxes.hpp"

namespace pincer::detail::solving {
namespace {

enum Finding : int { root, doubt };

// The notes of a cell count the divisions that led to it.
enum Note : std::size_t {
  depth,            // All of them.
  below_tolerance,  // Of a side that was narrow already.
  along_continuum,  // Of a box that solutions span in every direction.
  next_probe,       // The depth at which to look for a continuum.
};

// Enough to part roots that are much closer than the tolerance.
constexpr double most_below_tolerance = 12;
// Enough to part the branches of a continuum.
constexpr double fine_division = 8;
constexpr double depth_between_probes = 7;
// The fraction of some side that a pass has left.
constexpr double worth_another_pass = 0.8;
// Entries of the simplex tableau.
constexpr std::size_t largest_relaxation = 1'000'000;

bool is_small(std::span<const Interval> box) {
  return std::all_of(box.begin(), box.end(),
                     [](Interval side) { return side.hi() - side.lo() <= 1e-3 * std::max(1.0, side.mignitude()); });
}

// One for each factor of about a thousand in the distance from the origin.
int remoteness(std::span<const Interval> box) {
  double distance = 1;
  for (const Interval side : box) distance = std::max(distance, side.mignitude());
  return std::ilogb(distance) / 10;
}

// The least fraction that is left of a side, among those that are not tiny.
double remaining(std::span<const Interval> before, std::span<const Interval> after) {
  double least = 1;
  for (std::size_t j = 0; j < before.size(); ++j) {
    const double was = before[j].hi() - before[j].lo();
    if (was > 1e-9 * std::max(1.0, std::abs(before[j].lo())) && was < infinity)
      least = std::min(least, (after[j].hi() - after[j].lo()) / was);
  }
  return least;
}

class SolveWorker final : public Worker {
 public:
  SolveWorker(const Question& question, const Budget& budget, const Terms& terms,
              std::shared_ptr<const Program> program)
      : question_(question),
        budget_(budget),
        terms_(terms),
        unknowns_(question.system().unknowns()),
        propagator_(terms.whole),
        relaxation_(terms, std::move(program)),
        newton_(question.system(), leading_square(unknowns_)),
        smear_(question.system()),
        probe_(question.system()) {}

  void examine(std::span<Cell> cells, Harvest& harvest) override {
    waiting_.clear();
    for (Cell& cell : cells) waiting_.push_back(&cell);
    for (int pass = 0; !waiting_.empty(); ++pass) {
      boxes_.clear();
      ranges_.clear();
      std::erase_if(waiting_, [&](Cell* cell) { return !propagate(cell->box, pass == 0); });
      if (!waiting_.empty()) relaxation_.evaluate(boxes_, waiting_.size());
      std::size_t kept = 0;
      for (std::size_t k = 0; k < waiting_.size(); ++k) {
        Cell& cell = *waiting_[k];
        if (budget_.is_overdue()) {
          harvest.open.push_back(std::move(cell));
        } else if (relax(k, cell.box)) {
          const bool is_shrinking =
              remaining(std::span(boxes_).subspan(k * cell.box.size(), cell.box.size()), cell.box) < worth_another_pass;
          if (is_shrinking && pass < 30) {
            waiting_[kept++] = &cell;
          } else {
            decide(cell, harvest);
          }
        }
      }
      waiting_.resize(kept);
    }
  }

 private:
  // Also appends the box and the ranges of the terms to the batch.
  bool propagate(Box& box, bool is_first_pass) {
    if (!propagator_.contract(box, question_.targets())) return false;
    if (!is_bounded(box) && is_excluded_by_growth(terms_.whole, question_.targets(), box)) return false;
    if (is_first_pass && !shave(box)) return false;
    boxes_.insert(boxes_.end(), box.begin(), box.end());
    for (std::size_t k = terms_.rows.size(); k < terms_.whole.outputs.size(); ++k)
      ranges_.push_back(propagator_.range(k));
    return true;
  }

  // Takes the sides in turn, best first, until a few in a row have gained little. The more unknowns there are, the less
  // a division gains, and the more shaving is worth.
  bool shave(Box& box) {
    const std::span<const std::size_t> order = smear_.rank(box);
    const auto n = static_cast<int>(unknowns_);
    int idle = 0;
    for (std::size_t k = 0; k < 20 * order.size() && idle < 2 + n / 10; ++k) {
      if (k % 16 == 15 && budget_.is_overdue()) break;
      before_ = box;
      if (!propagator_.shave(box, order[k % order.size()], std::clamp(n / 3, 3, 8), std::clamp(n / 4, 4, 12)))
        return false;
      idle = remaining(before_, box) < 0.85 ? 0 : idle + 1;
    }
    return true;
  }

  bool relax(std::size_t index, Box& box) {
    const std::size_t count = terms_.terms.outputs.size();
    if (terms_.rows.size() * count <= largest_relaxation) {
      return relaxation_.contract(index, box, question_.targets(), std::span(ranges_).subspan(index * count, count));
    }
    if (!is_bounded(box) || !newton_.precondition(midpoint(box)) || !newton_.linearise(box)) return true;
    return newton_.gauss_seidel(box) != Newton::Verdict::none;
  }

  void decide(Cell& cell, Harvest& harvest) {
    const std::span<const Interval> sides = std::span(cell.box).first(unknowns_);
    if (is_small(sides)) {
      std::optional<Box> found = isolate_root(newton_, cell.box, Residuals::quick);
      // With parameters that spread the root, division gives a tighter hull.
      if (found && (unknowns_ == cell.box.size() || are_narrow(std::span(*found).first(unknowns_)))) {
        if (touches(*found, sides)) harvest.findings.push_back({std::move(*found), 0, root});
        return;
      }
    }
    const std::optional<std::size_t> side = choose_side(cell);
    if (!side) return harvest.findings.push_back({std::move(cell.box), 0, doubt});
    ++cell.notes[depth];
    // Depth first, but what may never end waits for the rest.
    cell.priority = remoteness(sides) + (is_small(sides) ? 1 : 0);
    const Interval whole = cell.box[*side];
    const double point = dividing_point(whole).value_or(whole.lo());
    harvest.open.push_back(cell);
    harvest.open.back().box[*side] = unchecked(point, whole.hi());
    cell.box[*side] = unchecked(whole.lo(), point);
    harvest.open.push_back(std::move(cell));
  }

  bool are_narrow(std::span<const Interval> sides) const {
    return std::all_of(sides.begin(), sides.end(), [&](Interval side) { return is_narrow(side, budget_.options()); });
  }

  // Nothing if the cell is not worth dividing.
  std::optional<std::size_t> choose_side(Cell& cell) {
    const Box& box = cell.box;
    std::vector<double>& notes = cell.notes;
    const auto is_at_infinity = [](Interval side) { return !side.is_bounded() && !dividing_point(side); };
    if (std::any_of(box.begin(), box.end(), is_at_infinity)) return std::nullopt;
    const bool probes = notes[depth] >= notes[next_probe] || unknowns_ < box.size() || is_small(box);
    std::optional<std::size_t> spanned;
    for (const std::size_t j : smear_.rank(box)) {
      const bool is_fine = is_narrow(box[j], budget_.options());
      if (is_fine && (spanned || notes[below_tolerance] >= most_below_tolerance)) continue;
      if (probes && probe_.spans(box, j)) {
        if (is_fine) notes[below_tolerance] = most_below_tolerance;
        if (!is_fine && !spanned) spanned = j;
        continue;
      }
      if (is_fine) ++notes[below_tolerance];
      if (probes && !spanned && notes[along_continuum] == 0) notes[next_probe] = notes[depth] + depth_between_probes;
      return j;
    }
    // The hull of what parameters spread gets tighter with every division; that of another continuum hardly does.
    const double count = notes[along_continuum]++;
    const bool is_enough =
        unknowns_ < box.size() ? count >= fine_division : count >= 3 && notes[depth] >= fine_division;
    return is_enough ? std::nullopt : spanned;
  }

  const Question& question_;
  const Budget& budget_;
  const Terms& terms_;
  std::size_t unknowns_;
  Propagator propagator_;
  Relaxation relaxation_;
  Newton newton_;
  Smear smear_;
  ContinuumProbe probe_;
  std::vector<Cell*> waiting_;
  std::vector<Interval> boxes_, ranges_, before_;
};

}  // namespace

std::optional<Box> isolate_root(Newton& newton, const Box& box, Residuals residuals) {
  const System& system = newton.system();
  Box region = system.with_parameters(box);
  if (!is_bounded(region)) return std::nullopt;
  std::vector<double> point = midpoint(region);
  double size = 0;
  for (const Interval side : box) size = std::max(size, side.width() + 1e-6 * side.magnitude());
  for (Interval& side : region) side = widened(side, size + 1e-12);
  if (!newton.iteration().converge(point, newton.square(), region, 12)) return std::nullopt;
  std::optional<Box> found =
      newton.enclose(system.with_parameters(point_box(point)), RadiusRule::kashiwagi, 4, residuals);
  if (!found) return std::nullopt;
  Box both = *found;
  extend(both, box);
  return newton.is_injective(both) ? found : std::nullopt;
}

SolvePolicy::SolvePolicy(const Question& question, const Budget& budget)
    : question_(question), budget_(budget), terms_(collect_terms(question.graph())), program_(compile(terms_.terms)) {}

std::unique_ptr<Worker> SolvePolicy::make_worker() const {
  return std::make_unique<SolveWorker>(question_, budget_, terms_, program_);
}

void SolvePolicy::absorb(Cell finding) {
  (finding.kind == root ? findings_.roots : findings_.doubts).push_back(std::move(finding.box));
}

bool SolvePolicy::is_finished(double /*least_priority*/) const {
  // Merging the findings takes some copies of each.
  const std::size_t bytes = 4 * (sizeof(Box) + question_.outer().size() * sizeof(Interval));
  return findings_.roots.size() >= most_roots ||
         (findings_.roots.size() + findings_.doubts.size()) * bytes > budget_.memory();
}

Cell SolvePolicy::first_cell() const { return {question_.outer(), 0, 0, {0, 0, 0, 2}}; }

}  // namespace pincer::detail::solving
