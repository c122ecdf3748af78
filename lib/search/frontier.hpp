// The open cells of a search.
#pragma once

#include <cstdint>
#include <vector>

#include "search/driver.hpp"

namespace pincer::detail {

/// Best first, and the newest first among equals. Past its memory limit it is a stack, so that a search works off the
/// descendants of a few cells before it takes more.
class Frontier {
 public:
  explicit Frontier(std::size_t max_bytes) : max_bytes_(max_bytes) {}

  std::size_t size() const noexcept { return heap_.size() + stack_.size(); }
  bool is_full() const noexcept { return !stack_.empty(); }
  /// Infinite if there is no cell.
  double least_priority() const noexcept;

  void push(Cell cell);
  /// There must be one.
  Cell pop();
  std::vector<Cell> take_all();
  /// In the order of pop().
  std::vector<Cell> take_in_order();
  /// Pushes the cells that are within the cutoff, and empties the list.
  void admit(std::vector<Cell>& cells, double cutoff);
  /// Pushes cells that were popped in this order, so that they keep it, and empties the list.
  void restore(std::vector<Cell>& cells);

 private:
  struct Key {
    double priority;
    std::uint64_t serial;
    std::size_t slot;
    bool operator<(const Key& other) const noexcept {
      return priority != other.priority ? priority > other.priority : serial < other.serial;
    }
  };
  struct Stacked {
    Cell cell;
    double least_priority;  // Of this cell and those below it.
  };

  std::size_t max_bytes_, heap_bytes_ = 0;
  std::uint64_t pushes_ = 0;
  std::vector<Key> heap_;
  std::vector<Cell> slots_;
  std::vector<std::size_t> free_slots_;
  std::vector<Stacked> stack_;
};

}  // namespace pincer::detail
