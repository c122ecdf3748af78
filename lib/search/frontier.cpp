#include "search/frontier.hpp"

#include <algorithm>

#include "rounding/directed.hpp"

namespace pincer::detail {
namespace {

// With the key, spare capacity and the allocator's overhead.
std::size_t bytes_of(const Cell& cell) {
  return 3 * sizeof(Cell) + cell.box.size() * sizeof(Interval) + cell.notes.size() * sizeof(double);
}

}  // namespace

double Frontier::least_priority() const noexcept {
  return std::min(heap_.empty() ? infinity : heap_.front().priority,
                  stack_.empty() ? infinity : stack_.back().least_priority);
}

void Frontier::push(Cell cell) {
  if (!stack_.empty() || heap_bytes_ + bytes_of(cell) > max_bytes_) {
    const double least = std::min(cell.priority, stack_.empty() ? infinity : stack_.back().least_priority);
    stack_.push_back({std::move(cell), least});
    return;
  }
  if (free_slots_.empty()) {
    free_slots_.push_back(slots_.size());
    slots_.emplace_back();
  }
  heap_bytes_ += bytes_of(cell);
  heap_.push_back({cell.priority, pushes_++, free_slots_.back()});
  slots_[free_slots_.back()] = std::move(cell);
  free_slots_.pop_back();
  std::push_heap(heap_.begin(), heap_.end());
}

Cell Frontier::pop() {
  if (!stack_.empty()) {
    Cell cell = std::move(stack_.back().cell);
    stack_.pop_back();
    return cell;
  }
  std::pop_heap(heap_.begin(), heap_.end());
  free_slots_.push_back(heap_.back().slot);
  heap_.pop_back();
  heap_bytes_ -= bytes_of(slots_[free_slots_.back()]);
  return std::move(slots_[free_slots_.back()]);
}

std::vector<Cell> Frontier::take_all() {
  std::vector<Cell> cells;
  cells.reserve(size());
  for (const Key& key : heap_) cells.push_back(std::move(slots_[key.slot]));
  for (Stacked& stacked : stack_) cells.push_back(std::move(stacked.cell));
  *this = Frontier(max_bytes_);
  return cells;
}

std::vector<Cell> Frontier::take_in_order() {
  std::vector<Cell> cells;
  while (size() > 0) cells.push_back(pop());
  return cells;
}

void Frontier::admit(std::vector<Cell>& cells, double cutoff) {
  for (Cell& cell : cells) {
    if (cell.priority <= cutoff) push(std::move(cell));
  }
  cells.clear();
}

void Frontier::restore(std::vector<Cell>& cells) {
  std::ranges::reverse(cells);
  admit(cells, infinity);
}

}  // namespace pincer::detail
