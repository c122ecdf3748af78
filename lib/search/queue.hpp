// A priority queue that stays in the cache however long it grows.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pincer::detail {

/// Only the best few tickets are kept in order, as a heap. The rest lie unsorted in tiers, which are cut as they come
/// to the front, as in a quicksort that stops early. A ticket that is never popped costs next to nothing.
class TicketQueue {
 public:
  struct Ticket {
    double priority;
    std::uint64_t serial;  ///< No two are equal.
    std::size_t slot;
    /// Whether it comes later: the least priority is first, and the highest serial among equals.
    bool operator<(const Ticket& other) const noexcept {
      return priority != other.priority ? priority > other.priority : serial < other.serial;
    }
  };

  std::size_t size() const noexcept { return size_; }
  /// These two need a ticket.
  const Ticket& front() const { return heap_.front(); }
  void pop();
  void push(const Ticket& ticket);
  /// A few that will soon be at the front.
  std::span<const Ticket> leaders() const { return std::span(heap_).first(std::min<std::size_t>(heap_.size(), 7)); }

 private:
  struct Tier {
    Ticket first;  // Every ticket of a later tier, or of the heap, comes before it.
    std::vector<Ticket> tickets;
  };

  void shed();

  std::vector<Ticket> heap_;  // Empty only if there is no tier.
  std::vector<Tier> tiers_;
  std::size_t size_ = 0;
};

}  // namespace pincer::detail
