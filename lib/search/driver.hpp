// The one branch-and-bound driver. It owns the open boxes, the limits, progress and threads; a Policy says what is done
// with a box.
//
// Work goes in rounds. A round takes the open cells of least priority, cuts them into chunks, and has workers examine
// the chunks in parallel while the policy is read-only; then the harvests are merged in order. Round and chunk sizes
// depend only on the count of boxes, so the answer does not depend on the number of threads.
//
// The same search may run in several processes, which pass each other open cells and findings. So a policy's state
// changes through absorb() alone, a cell carries all that its examination needs, and code around drive() decides from
// that state, the Outcome, Budget::boxes() and Budget::is_overdue() alone, never from another clock (see team.hpp).
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "limits/budget.hpp"
#include "pincer/search.hpp"

namespace pincer::detail {

/// An open box, or a finding such as an incumbent or a solution. All but the priority is the policy's to interpret.
struct Cell {
  Box box;
  double priority = 0;  ///< The least is examined first. Never NaN.
  int kind = 0;
  std::vector<double> notes{};
};

struct Harvest {
  std::vector<Cell> open;
  std::vector<Cell> findings;
};

/// Scratch for one thread. What it harvests depends on the cells and the policy, not on what it examined before.
class Worker {
 public:
  virtual ~Worker() = default;
  /// Runs in the standard floating-point environment. It may move from the cells. If it throws BudgetSpent, its
  /// harvest is dropped and the cells stay open as they were.
  virtual void examine(std::span<Cell> cells, Harvest& harvest) = 0;
};

class Policy {
 public:
  virtual ~Policy() = default;
  virtual std::unique_ptr<Worker> make_worker() const = 0;
  virtual void absorb(Cell finding) = 0;
  /// Open cells of a priority above this are dropped unexamined. It never rises.
  virtual double cutoff() const { return std::numeric_limits<double>::infinity(); }
  /// Whether to stop although cells are open, the least of which has this priority.
  virtual bool is_finished(double /*least_priority*/) const { return false; }
  /// Fills in the quantity and its enclosure.
  virtual void describe(double /*least_priority*/, Progress& /*progress*/) const {}
  /// The most cells that one call of Worker::examine gets.
  virtual std::size_t chunk_size() const { return 8; }
  /// Whether the Outcome is to list the cells left open.
  virtual bool wants_open_cells() const { return false; }
  /// False if that list is only tested for emptiness, dropped or passed whole to drive(). Then the cells of a search in
  /// several processes can stay where they are.
  virtual bool reads_open_cells() const { return true; }
};

class Team;

/// The limits of one call of the library, and the count of boxes of the searches that it drives. BudgetSpent must be
/// caught while it lasts, so that it can take leave of the other processes.
class Budget : public Limits {
 public:
  /// Throws Error for an option out of range. The options must outlive the budget.
  explicit Budget(const SearchOptions& options);
  ~Budget();

  const SearchOptions& options() const noexcept { return *options_; }
  std::uint64_t boxes() const noexcept { return boxes_; }

 private:
  friend class Driver;
  const SearchOptions* options_;
  std::uint64_t boxes_ = 0;
  double next_report_ = 0.1;
  std::unique_ptr<Team> team_;  // Null in a single process.
};

enum class Stop {
  exhausted,  ///< No cell is open.
  finished,   ///< The policy said so.
  paused,     ///< The allowance of this call is used up, but not the budget.
  limit,      ///< The budget is used up, or the user cancelled.
};

struct Outcome {
  Stop stop;
  double least_priority;   ///< Of the cells left open; infinite if there are none.
  std::vector<Cell> open;  ///< If the policy wants them. They may be passed to drive() again.
};

/// Examines `cells` and their descendants, about `allowance` at the most. Call it in the standard environment. It does
/// not throw BudgetSpent, so of the policy only make_worker() and the workers may call spend().
Outcome drive(Policy& policy, std::vector<Cell> cells, Budget& budget,
              std::uint64_t allowance = std::numeric_limits<std::uint64_t>::max());

/// Whether an enclosure meets the tolerances.
bool is_narrow(Interval enclosure, const SearchOptions& options);

}  // namespace pincer::detail
