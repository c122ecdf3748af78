// One round of a search: the best open cells, cut into chunks that the threads examine.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "search/crew.hpp"
#include "search/frontier.hpp"

namespace pincer::detail {

class Round {
 public:
  Round(const Policy& policy, const Budget& budget)
      : policy_(policy), budget_(budget), crew_(budget.options().threads) {}

  std::size_t threads() { return crew_.size(); }

  /// Takes cells for so many chunks, and `most` cells at the most.
  void take(Frontier& frontier, std::size_t chunks, std::uint64_t most);
  /// Chunks whose turn comes after the deadline, in the budget's seconds, stay open; but not the first.
  void examine(double deadline);
  /// Appends the findings in the order of the chunks, and returns the number of cells examined.
  std::uint64_t collect(std::vector<Cell>& findings);
  /// Passes on the open cells that are within the policy's cutoff.
  void hand_back(Frontier& frontier);

 private:
  // Each on cache lines of its own, since threads write to them side by side.
  struct alignas(128) Chunk {
    std::vector<Cell> cells;
    Harvest harvest;
    std::size_t examined = 0;
  };

  std::span<Chunk> busy_chunks() { return std::span(chunks_).first(busy_); }

  const Policy& policy_;
  const Budget& budget_;
  Crew crew_;
  std::vector<std::unique_ptr<Worker>> workers_{1};
  std::vector<Chunk> chunks_;
  std::size_t busy_ = 0;
};

}  // namespace pincer::detail
