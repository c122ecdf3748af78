#include "search/queue.hpp"

#include <algorithm>

namespace pincer::detail {
namespace {

constexpr std::size_t largest_heap = 1024;

}  // namespace

void TicketQueue::push(const Ticket& ticket) {
  ++size_;
  const auto tier = std::ranges::partition_point(tiers_, [&ticket](const Tier& other) { return other.first < ticket; });
  if (tier != tiers_.end()) return tier->tickets.push_back(ticket);
  heap_.push_back(ticket);
  std::push_heap(heap_.begin(), heap_.end());
  if (heap_.size() > largest_heap) shed();
}

void TicketQueue::pop() {
  --size_;
  std::pop_heap(heap_.begin(), heap_.end());
  heap_.pop_back();
  if (!heap_.empty() || tiers_.empty()) return;
  heap_ = std::move(tiers_.back().tickets);
  tiers_.pop_back();
  shed();
}

// Moves the worse of the tickets in heap_ to new tiers, and makes a heap of the rest.
void TicketQueue::shed() {
  while (heap_.size() > largest_heap / 2) {
    const auto last = heap_.end() - static_cast<std::ptrdiff_t>(heap_.size() / 3);
    std::nth_element(heap_.begin(), last - 1, heap_.end());
    std::vector<Ticket> better(last, heap_.end());
    heap_.erase(last, heap_.end());
    tiers_.push_back({heap_.back(), std::move(heap_)});
    heap_ = std::move(better);
  }
  std::make_heap(heap_.begin(), heap_.end());
}

}  // namespace pincer::detail
