// Branch and bound for one task, as a policy on the driver. It can be run on in stages, to ever finer tolerances.
//
// Invariant (Theorem Search): the infimum is at least the least of the incumbent's value and the lower bounds
// of the cells that are open, closed or given up.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "optimise/model.hpp"
#include "optimise/task.hpp"
#include "search/driver.hpp"

namespace pincer::detail::optimise {

/// What a worker reports, as Cell::kind.
enum class Finding {
  witness,      ///< The box, with the ends of the value as notes.
  multipliers,  ///< Of the constraints at the incumbent, as notes.
  closed,       ///< Cells whose lower bound, the priority, is close enough to the incumbent.
  floor,        ///< A cell that is given up; the priority is its lower bound.
  doubt,        ///< Work went into cells that may be past helping; the priority says how much.
  examined,     ///< A box for the record.
};

/// Follows a search on the calling thread.
class Observer {
 public:
  virtual ~Observer() = default;
  virtual bool wants_boxes() const = 0;
  virtual void examined(const Box& box) = 0;
  /// Before each round.
  virtual void passed(Interval infimum) = 0;
  virtual void describe(Interval infimum, Progress& progress) const = 0;
};

class Minimiser final : public Policy {
 public:
  /// The budget must outlive it, and so must the observer, which may be null.
  Minimiser(Task task, Tolerance tolerance, Budget& budget, Observer* observer = nullptr);

  /// Searches locally from a guess.
  void suggest(std::span<const double> point);
  /// If cells were closed that this tolerance would keep open, it starts over, with the bounds that it has.
  void set_tolerance(Tolerance tolerance);
  /// Takes in a lower bound of the infimum that was proved elsewhere.
  void raise(double bound) { known_bound_ = std::max(known_bound_, bound); }
  /// Examines about `allowance` boxes at the most. False if the budget is used up.
  bool advance(std::uint64_t allowance);

  const Task& task() const { return task_; }
  /// Encloses the infimum; empty if no point is feasible.
  Interval infimum() const { return infimum_given(least_priority_); }
  const std::optional<Witness>& witness() const { return witness_; }
  bool is_narrow() const { return tolerance_.allows(infimum()); }
  /// Whether further work is pointless, at this tolerance.
  bool is_settled() const;

  // For its workers.
  const Model& model() const { return *model_; }
  const Budget& budget() const { return budget_; }
  const std::vector<double>& multipliers() const { return multipliers_; }
  Tolerance tolerance() const { return tolerance_; }
  bool wants_boxes() const { return observer_ != nullptr && observer_->wants_boxes(); }
  /// Whether a cell with this lower bound needs no more work.
  bool is_close(double bound) const;
  /// Whether doubtful cells are still worth cutting.
  bool has_patience() const;

  std::unique_ptr<Worker> make_worker() const override;
  void absorb(Cell finding) override;
  double cutoff() const override;
  bool is_finished(double least_priority) const override;
  void describe(double least_priority, Progress& progress) const override;
  bool wants_open_cells() const override { return true; }
  bool reads_open_cells() const override { return false; }

 private:
  Interval infimum_given(double least_priority) const;
  void accept(const std::optional<Witness>& witness);

  Task task_;
  Tolerance tolerance_;
  Budget& budget_;
  Observer* observer_;
  std::optional<Model> model_;  // Made when it is first needed, which for many tasks is never.
  std::optional<Witness> witness_;
  std::vector<double> multipliers_;
  std::vector<Cell> open_;
  double least_priority_, known_bound_, closed_, floor_, doubt_ = 0;
  std::uint64_t boxes_on_floor_ = 0;
};

}  // namespace pincer::detail::optimise
