// One round of a search: the best open nodes, cut into chunks that the threads process.
#pragma once

#include <functional>

#include "search/budget.hpp"
#include "search/policy.hpp"
#include "search/thread_pool.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail {

/// What one chunk gives besides children.
template <class Findings>
struct ChunkResults {
  std::uint64_t processed = 0;
  Findings findings{};
  Tallies tallies{};

  static auto fields(auto& self) { return std::tie(self.processed, self.findings, self.tallies); }
};

/// The threads of a search, and the processor of each, which is made when it is first needed.
template <class Node, class Findings>
struct Workers {
  struct alignas(128) Worker {
    Meter meter;
    std::unique_ptr<NodeProcessor<Node, Findings>> processor{};
  };

  const Policy<Node, Findings>& policy;
  const Budget& budget;
  const SearchTotals& totals;
  ThreadPool pool{budget.options().threads};
  std::vector<std::unique_ptr<Worker>> members{};
};

template <class Node, class Findings>
class Round {
 public:
  explicit Round(Workers<Node, Findings>& workers) : workers_(workers) {}

  /// Takes nodes for so many chunks, and `most` nodes at the most.
  void take(Frontier<Node>& frontier, std::size_t chunks, std::uint64_t most) {
    const std::size_t chunk_size = workers_.policy.chunk_size();
    const double cutoff = workers_.policy.cutoff();
    most = std::min<std::uint64_t>(most, chunks * chunk_size);
    if (chunks_.size() < chunks) chunks_.resize(chunks);
    std::size_t taken = 0;
    while (taken < most && frontier.size() > 0 && frontier.least_priority() <= cutoff) {
      Node node = frontier.pop();
      if (node.priority <= cutoff) chunks_[taken++ / chunk_size].nodes.push_back(std::move(node));
    }
    busy_ = (taken + chunk_size - 1) / chunk_size;
  }

  /// Chunks whose turn comes after the deadline, in the budget's seconds, stay open; but not the first.
  /// `meanwhile`, if given, runs once on one of the threads.
  void process(double deadline, const std::function<void()>& meanwhile = {}) {
    const Budget& budget = workers_.budget;
    const std::size_t first = meanwhile ? 1 : 0;
    const auto job = [&](std::size_t member, std::size_t task) {
      if (task < first) return meanwhile();
      Chunk& chunk = chunks_[task - first];
      const bool is_late = task > first && (budget.is_spent() || budget.seconds() >= deadline);
      if (is_late || !process(chunk, workers_.members[member])) chunk.children.swap(chunk.nodes);
      chunk.nodes.clear();  // Here, where the threads share the cost.
    };
    const bool is_shared = busy_ > 1 && budget.seconds() > tuning::seconds_before_threads;
    workers_.members.resize(std::max(workers_.members.size(), is_shared ? workers_.pool.size() : 1));
    if (is_shared) return workers_.pool.share(first + busy_, job);
    for (std::size_t task = 0; task < first + busy_; ++task) job(0, task);
  }

  /// Appends the results in the order of the chunks, and returns the number of nodes processed.
  std::uint64_t collect(std::vector<ChunkResults<Findings>>& results) {
    std::uint64_t processed = 0;
    for (Chunk& chunk : std::span(chunks_).first(busy_)) {
      processed += chunk.results.processed;
      if (chunk.results.processed > 0) results.push_back(std::exchange(chunk.results, {}));
    }
    return processed;
  }

  /// Passes on the children that are within the policy's cutoff.
  void hand_back(Frontier<Node>& frontier) {
    for (Chunk& chunk : std::span(chunks_).first(busy_)) frontier.admit(chunk.children, workers_.policy.cutoff());
  }

 private:
  using Worker = typename Workers<Node, Findings>::Worker;

  // Each on cache lines of its own, since threads write to them side by side.
  struct alignas(128) Chunk {
    std::vector<Node> nodes, children;
    ChunkResults<Findings> results;
  };

  // False if a limit cut it short.
  bool process(Chunk& chunk, std::unique_ptr<Worker>& worker) {
    const bool is_complete = within_budget([&] {
      if (!worker) {
        worker = std::make_unique<Worker>();
        worker->meter = {workers_.totals, workers_.budget.options().statistics != nullptr};
        worker->processor = workers_.policy.make_processor(worker->meter);
      }
      worker->processor->process(chunk.nodes, chunk.children, chunk.results.findings);
      chunk.results.processed = chunk.nodes.size();
      chunk.results.tallies = worker->meter.take();
    });
    if (!is_complete) worker.reset(), chunk.results = {};
    return is_complete;
  }

  Workers<Node, Findings>& workers_;
  std::vector<Chunk> chunks_;
  std::size_t busy_ = 0;
};

}  // namespace pincer::detail
