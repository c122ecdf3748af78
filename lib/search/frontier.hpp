// The open nodes of a search.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <tuple>
#include <utility>
#include <vector>

#include "pincer/interval.hpp"
#include "rounding/directed.hpp"
#include "search/queue.hpp"

namespace pincer::detail {

/// What every kind of node has.
struct SearchNode {
  Box box;
  double priority = 0;  ///< The least is processed first. Never NaN.

  static auto fields(auto& self) { return std::tie(self.box, self.priority); }
  std::size_t heap_bytes() const { return box.size() * sizeof(Interval); }
};

/// Best first, and the newest first among equals. Past its memory limit it is a stack, so that a search works off the
/// descendants of a few nodes before it takes more.
template <class Node>
class Frontier {
 public:
  explicit Frontier(std::size_t max_bytes) : max_bytes_(max_bytes) {}

  std::size_t size() const noexcept { return queue_.size() + stack_.size(); }
  bool is_full() const noexcept { return !stack_.empty(); }
  /// Of the nodes past the memory limit.
  std::size_t stacked_bytes() const noexcept { return stacked_bytes_; }
  /// Infinite if there is no node.
  double least_priority() const noexcept {
    return std::min(queue_.size() == 0 ? infinity : queue_.front().priority, least_stacked());
  }

  void push(Node&& node) {
    if (!stack_.empty() || queued_bytes_ + bytes_of(node) > max_bytes_) {
      const double least = std::min(node.priority, least_stacked());
      stacked_bytes_ += bytes_of(node);
      return stack_.push_back({std::move(node), least});
    }
    queued_bytes_ += bytes_of(node);
    queue_.push({node.priority, pushes_++, free_slots_.empty() ? slots_.size() : free_slots_.back()});
    if (free_slots_.empty()) {
      // Fresh pages cost more than all else here, and those that are only reserved cost nothing.
      if (slots_.size() == slots_.capacity()) slots_.reserve(4 * slots_.size());
      return slots_.push_back(std::move(node));
    }
    slots_[free_slots_.back()] = std::move(node);
    free_slots_.pop_back();
  }

  /// There must be one.
  Node pop() {
    if (!stack_.empty()) {
      Node node = std::move(stack_.back().node);
      stack_.pop_back();
      stacked_bytes_ -= bytes_of(node);
      return node;
    }
    Node& slot = slots_[free_slots_.emplace_back(queue_.front().slot)];
    queue_.pop();
    for (const TicketQueue::Ticket& ticket : queue_.leaders()) __builtin_prefetch(&slots_[ticket.slot].priority);
    queued_bytes_ -= bytes_of(slot);
    Node node = std::exchange(slot, {});
    slot.priority = std::nan("");
    return node;
  }

  /// Pushes the nodes that are within the cutoff, and empties the list.
  void admit(std::vector<Node>& nodes, double cutoff) {
    for (Node& node : nodes) {
      if (node.priority <= cutoff) push(std::move(node));
    }
    nodes.clear();
  }

  /// Pushes nodes that were popped in this order, so that they keep it, and empties the list.
  void restore(std::vector<Node>& nodes) {
    std::ranges::reverse(nodes);
    admit(nodes, infinity);
  }

  /// As they would be popped, which does not depend on where they lie in memory.
  std::vector<Node> take_in_order() {
    std::vector<Node> nodes;
    nodes.reserve(size());
    while (size() > 0) nodes.push_back(pop());
    *this = Frontier(max_bytes_);
    return nodes;
  }

  std::vector<Node> take_all() {
    std::vector<Node> nodes = std::move(slots_);
    std::erase_if(nodes, [](const Node& node) { return std::isnan(node.priority); });
    for (Stacked& stacked : stack_) nodes.push_back(std::move(stacked.node));
    *this = Frontier(max_bytes_);
    return nodes;
  }

  /// Pops the best nodes of a priority up to `bound`, and keeps every other one until it has `most`.
  std::vector<Node> take_alternate(double bound, std::uint64_t most) {
    std::vector<Node> left, taken;
    while (size() > 0 && least_priority() <= bound && taken.size() < most)
      (left.size() == taken.size() ? left : taken).push_back(pop());
    restore(left);
    return taken;
  }

 private:
  struct Stacked {
    Node node;
    double least_priority;  // Of this node and those below it.
  };

  // With the ticket, spare capacity and the allocator's overhead.
  static std::size_t bytes_of(const Node& node) { return 2 * sizeof(Node) + 64 + node.heap_bytes(); }
  double least_stacked() const { return stack_.empty() ? infinity : stack_.back().least_priority; }

  std::size_t max_bytes_, queued_bytes_ = 0, stacked_bytes_ = 0;
  std::uint64_t pushes_ = 0;
  TicketQueue queue_;
  std::vector<Node> slots_;  // A free one has the priority NaN.
  std::vector<std::size_t> free_slots_;
  std::vector<Stacked> stack_;
};

}  // namespace pincer::detail
