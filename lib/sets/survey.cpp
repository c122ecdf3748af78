#include "sets/survey.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "interval/access.hpp"
#include "pincer/dot.hpp"
#include "rounding/directed.hpp"
#include "sets/model.hpp"

namespace pincer {
namespace detail::sets {
namespace {

// The kind of a finding that changes the sum. That of a piece is its Membership.
constexpr int change_of_sum = -1;

// The sides of all the pieces that are drawn. More would take too long to print.
constexpr std::size_t most_sides = 1 << 19;

double gap_of(const Cell& cell) { return cell.notes[1] - cell.notes[0]; }

class SurveyWorker final : public Worker {
 public:
  SurveyWorker(std::unique_ptr<Surveyor> surveyor, bool is_drawing)
      : surveyor_(std::move(surveyor)), is_drawing_(is_drawing) {}

  void examine(std::span<Cell> cells, Harvest& harvest) override {
    Ledger ledger(harvest, is_drawing_);
    for (const Cell& cell : cells) ledger.retire(cell);
    surveyor_->divide(cells, ledger);
    ledger.finish();
  }

 private:
  std::unique_ptr<Surveyor> surveyor_;
  bool is_drawing_;
};

class Survey final : public Policy {
 public:
  Survey(const std::function<std::unique_ptr<Surveyor>()>& make_surveyor, const SearchOptions& options)
      : make_surveyor_(make_surveyor), options_(options) {}

  Paving run(Cell root, bool has_parameters, Budget& budget) {
    absorb({.box = {}, .kind = change_of_sum, .notes = {root.notes[0], root.notes[1]}});
    root.priority = -1;
    const std::uint64_t allowance = drawing_allowance(root.box.size());
    Outcome outcome = drive(*this, {std::move(root)}, budget, allowance);
    for (Cell& cell : outcome.open) {
      paving_.boundary.push_back(cell.box);
      cell.priority = -gap_of(cell);
    }
    std::erase_if(outcome.open, [](const Cell& cell) { return gap_of(cell) == 0; });
    is_drawing_ = false;
    // The spread of parameters is taken to be all that is left once twice the boxes gain next to nothing.
    constexpr std::uint64_t least_stretch = 8192;
    constexpr double least_gain = 0.02;
    bool gains = true;
    while (gains && outcome.stop != Stop::limit && !is_finished(0) && !outcome.open.empty()) {
      const double gap = volume().width();
      const std::uint64_t stretch = has_parameters ? std::max(budget.boxes(), least_stretch) : options_.max_boxes;
      outcome = drive(*this, std::move(outcome.open), budget, stretch);
      gains = volume().width() < (1 - least_gain) * gap;
    }
    paving_.volume = volume();
    paving_.status = is_narrow(paving_.volume, options_) ? Status::converged
                     : outcome.stop == Stop::limit       ? Status::limit
                                                         : Status::stalled;
    paving_.boxes = budget.boxes();
    paving_.seconds = budget.seconds();
    return std::move(paving_);
  }

  std::unique_ptr<Worker> make_worker() const override {
    return std::make_unique<SurveyWorker>(make_surveyor_(), is_drawing_);
  }

  void absorb(Cell finding) override {
    if (finding.kind != change_of_sum) {
      sides_ += finding.box.size();
      const auto membership = static_cast<Membership>(finding.kind);
      (membership == Membership::inside    ? paving_.inside
       : membership == Membership::outside ? paving_.outside
                                           : paving_.boundary)
          .push_back(std::move(finding.box));
      return;
    }
    for (std::size_t k = 0; k < finding.notes.size(); k += 2) {
      const double upper = finding.notes[k + 1];
      lower_.add(finding.notes[k]);
      if (std::isinf(upper)) {
        overflows_ += upper > 0 ? 1 : -1;
      } else {
        upper_.add(upper);
      }
    }
  }

  bool is_finished(double least_priority) const override {
    if (is_drawing_) return -least_priority < options_.rel / 64 || sides_ > most_sides;
    const Interval sum = volume();
    return is_narrow(sum, options_) || sum.lo() == largest;
  }

  void describe(double /*least_priority*/, Progress& progress) const override {
    progress.quantity = "volume";
    progress.enclosure = volume();
  }

  std::size_t chunk_size() const override { return 16; }
  bool wants_open_cells() const override { return true; }

 private:
  std::uint64_t drawing_allowance(std::size_t dimension) const {
    const double most = 60'000 / std::max<double>(dimension, 2);
    return static_cast<std::uint64_t>(std::round(std::min(std::max(20 / options_.rel, 100.0), most)));
  }

  Interval volume() const { return unchecked(lower_.down(), overflows_ > 0 ? infinity : upper_.up()); }

  const std::function<std::unique_ptr<Surveyor>()>& make_surveyor_;
  const SearchOptions& options_;
  bool is_drawing_ = true;
  std::size_t sides_ = 0;
  // Exact, so that what a cell has added it can take out again.
  Accumulator lower_, upper_;
  std::int64_t overflows_ = 0;  // How many upper ends are infinite.
  Paving paving_;
};

}  // namespace

bool Ledger::has_room() const {
  return harvest_.findings.empty() || harvest_.findings.size() * harvest_.findings.front().box.size() < most_sides / 2;
}

void Ledger::close(const Box& box, Membership membership, Interval volume) {
  spend(box.size());
  if (volume.hi() > 0) changes_.insert(changes_.end(), {volume.lo(), volume.hi()});
  if (is_drawing_) harvest_.findings.push_back({.box = box, .kind = static_cast<int>(membership)});
}

void Ledger::keep(Cell cell, Interval volume, double size) {
  cell.notes[0] = volume.lo();
  cell.notes[1] = volume.hi();
  if (size == 0 || (!is_drawing_ && gap_of(cell) == 0)) return close(cell.box, Membership::unknown, volume);
  changes_.insert(changes_.end(), {volume.lo(), volume.hi()});
  cell.priority = is_drawing_ ? -size : -gap_of(cell);
  harvest_.open.push_back(std::move(cell));
}

void Ledger::retire(const Cell& cell) { changes_.insert(changes_.end(), {-cell.notes[0], -cell.notes[1]}); }

void Ledger::finish() { harvest_.findings.push_back({.box = {}, .kind = change_of_sum, .notes = std::move(changes_)}); }

Paving unsurveyed(const Box& box, const Budget& budget) {
  const double most = std::ranges::all_of(box, &Interval::is_bounded) ? volume_of(box).hi() : infinity;
  return {.volume = unchecked(0, most), .boundary = {box}, .seconds = budget.seconds()};
}

Paving survey(Cell root, const std::function<std::unique_ptr<Surveyor>()>& make_surveyor, bool has_parameters,
              Budget& budget) {
  return std::make_unique<Survey>(make_surveyor, budget.options())->run(std::move(root), has_parameters, budget);
}

}  // namespace detail::sets

std::string_view to_string(Membership membership) {
  return membership == Membership::inside ? "inside" : membership == Membership::outside ? "outside" : "unknown";
}

Membership Paving::locate(std::span<const double> point) const {
  const auto holds_point = [point](const Box& box) {
    if (box.size() != point.size())
      throw Error("the point has " + std::to_string(point.size()) + " coordinates, not " + std::to_string(box.size()));
    return std::ranges::equal(box, point, [](Interval side, double x) { return side.contains(x); });
  };
  if (std::ranges::any_of(inside, holds_point)) return Membership::inside;
  if (std::ranges::any_of(outside, holds_point)) return Membership::outside;
  return std::ranges::any_of(boundary, holds_point) ? Membership::unknown : Membership::outside;
}

}  // namespace pincer
