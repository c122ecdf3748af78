#include "search/frontier.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "rounding/directed.hpp"

namespace pincer::detail {
namespace {

// With the ticket, spare capacity and the allocator's overhead.
std::size_t bytes_of(const Cell& cell) {
  return 3 * sizeof(Cell) + cell.box.size() * sizeof(Interval) + cell.notes.size() * sizeof(double);
}

}  // namespace

double Frontier::least_priority() const noexcept {
  return std::min(queue_.size() == 0 ? infinity : queue_.front().priority,
                  stack_.empty() ? infinity : stack_.back().least_priority);
}

void Frontier::push(Cell&& cell) {
  if (!stack_.empty() || queued_bytes_ + bytes_of(cell) > max_bytes_) {
    const double least = std::min(cell.priority, stack_.empty() ? infinity : stack_.back().least_priority);
    stacked_bytes_ += bytes_of(cell);
    stack_.push_back({std::move(cell), least});
    return;
  }
  queued_bytes_ += bytes_of(cell);
  queue_.push({cell.priority, pushes_++, free_slots_.empty() ? slots_.size() : free_slots_.back()});
  if (free_slots_.empty()) {
    // Fresh pages cost more than all else here, and those that are only reserved cost nothing.
    if (slots_.size() == slots_.capacity()) slots_.reserve(4 * slots_.size());
    return slots_.push_back(std::move(cell));
  }
  slots_[free_slots_.back()] = std::move(cell);
  free_slots_.pop_back();
}

Cell Frontier::pop() {
  if (!stack_.empty()) {
    Cell cell = std::move(stack_.back().cell);
    stack_.pop_back();
    stacked_bytes_ -= bytes_of(cell);
    return cell;
  }
  Cell& slot = slots_[free_slots_.emplace_back(queue_.front().slot)];
  queue_.pop();
  for (const TicketQueue::Ticket& ticket : queue_.leaders()) __builtin_prefetch(&slots_[ticket.slot].priority);
  queued_bytes_ -= bytes_of(slot);
  return std::exchange(slot, {{}, std::numeric_limits<double>::quiet_NaN()});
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

void Frontier::adopt(std::vector<Cell> cells, double cutoff) {
  std::erase_if(cells, [cutoff](const Cell& cell) { return cell.priority > cutoff; });
  std::size_t queued = 0;
  for (; queued < cells.size() && queued_bytes_ + bytes_of(cells[queued]) <= max_bytes_; ++queued) {
    queued_bytes_ += bytes_of(cells[queued]);
    queue_.push({cells[queued].priority, pushes_++, queued});
  }
  // The first of these is past the limit, so all go on the stack.
  for (Cell& cell : std::span(cells).subspan(queued)) push(std::move(cell));
  cells.resize(queued);
  slots_ = std::move(cells);
}

std::vector<Cell> Frontier::take_all() {
  std::vector<Cell> cells = std::move(slots_);
  std::erase_if(cells, [](const Cell& cell) { return std::isnan(cell.priority); });
  for (Stacked& stacked : stack_) cells.push_back(std::move(stacked.cell));
  *this = Frontier(max_bytes_);
  return cells;
}

std::vector<Cell> Frontier::take_in_order() {
  std::vector<Cell> cells;
  while (size() > 0) cells.push_back(pop());
  return cells;
}

}  // namespace pincer::detail
