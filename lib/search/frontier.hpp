// The open cells of a search.
#pragma once

#include <cstdint>
#include <vector>

#include "search/driver.hpp"
#include "search/queue.hpp"

namespace pincer::detail {

/// Best first, and the newest first among equals. Past its memory limit it is a stack, so that a search works off the
/// descendants of a few cells before it takes more.
class Frontier {
 public:
  explicit Frontier(std::size_t max_bytes) : max_bytes_(max_bytes) {}

  std::size_t size() const noexcept { return queue_.size() + stack_.size(); }
  bool is_full() const noexcept { return !stack_.empty(); }
  /// Of the cells past the memory limit.
  std::size_t stacked_bytes() const noexcept { return stacked_bytes_; }
  /// Infinite if there is no cell.
  double least_priority() const noexcept;

  void push(Cell&& cell);
  /// There must be one.
  Cell pop();

  /// Pushes the cells that are within the cutoff, and empties the list.
  void admit(std::vector<Cell>& cells, double cutoff);
  /// Pushes cells that were popped in this order, so that they keep it, and empties the list.
  void restore(std::vector<Cell>& cells);
  /// As admit(), for a frontier that is empty. With take_all() it lets a search pause without allocating its cells
  /// anew.
  void adopt(std::vector<Cell> cells, double cutoff);
  std::vector<Cell> take_all();
  /// In the order of pop().
  std::vector<Cell> take_in_order();

 private:
  struct Stacked {
    Cell cell;
    double least_priority;  // Of this cell and those below it.
  };

  std::size_t max_bytes_, queued_bytes_ = 0, stacked_bytes_ = 0;
  std::uint64_t pushes_ = 0;
  TicketQueue queue_;
  std::vector<Cell> slots_;  // A free one has the priority NaN.
  std::vector<std::size_t> free_slots_;
  std::vector<Stacked> stack_;
};

}  // namespace pincer::detail
