// One round of a search: the best open cells, cut into chunks that the threads examine.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "search/crew.hpp"
#include "search/frontier.hpp"

namespace pincer::detail {

/// The threads of a search, and the worker of each, which is made when it is first needed.
struct Workforce {
  struct alignas(128) Member {
    std::unique_ptr<Worker> worker;
    std::vector<Cell> originals;  ///< Copies of the cells in hand, in case their examination is cut short.
  };

  Crew crew;
  std::vector<Member> workers{1};
};

class Round {
 public:
  Round(const Policy& policy, const Budget& budget, Workforce& workforce)
      : policy_(policy), budget_(budget), workforce_(workforce) {}

  /// Takes cells for so many chunks, and `most` cells at the most.
  void take(Frontier& frontier, std::size_t chunks, std::uint64_t most);
  /// Chunks whose turn comes after the deadline, in the budget's seconds, stay open; but not the first.
  /// `meanwhile`, if given, runs once on one of the threads.
  void examine(double deadline, const std::function<void()>& meanwhile = {});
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
  Workforce& workforce_;
  std::vector<Chunk> chunks_;
  std::size_t busy_ = 0;
};

}  // namespace pincer::detail
