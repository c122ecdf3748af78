#include "search/round.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace pincer::detail {
namespace {

// Starting threads takes about a millisecond, so short searches go without.
constexpr double seconds_before_threads = 0.01;

}  // namespace

void Round::take(Frontier& frontier, std::size_t chunks, std::uint64_t most) {
  const std::size_t chunk_size = policy_.chunk_size();
  const double cutoff = policy_.cutoff();
  most = std::min<std::uint64_t>(most, chunks * chunk_size);
  if (chunks_.size() < chunks) chunks_.resize(chunks);
  std::size_t taken = 0;
  while (taken < most && frontier.size() > 0 && frontier.least_priority() <= cutoff) {
    Cell cell = frontier.pop();
    if (cell.priority <= cutoff) chunks_[taken++ / chunk_size].cells.push_back(std::move(cell));
  }
  busy_ = (taken + chunk_size - 1) / chunk_size;
}

void Round::examine(double deadline, const std::function<void()>& meanwhile) {
  const std::size_t first = meanwhile ? 1 : 0;
  const auto job = [&](std::size_t member, std::size_t task) {
    if (task < first) return meanwhile();
    Chunk& chunk = chunks_[task - first];
    if (task > first && (budget_.is_spent() || budget_.seconds() >= deadline))
      return chunk.cells.swap(chunk.harvest.open);
    std::unique_ptr<Worker>& worker = workforce_.workers[member].worker;
    std::vector<Cell>& originals = workforce_.workers[member].originals;
    originals = chunk.cells;
    const bool is_examined = within_budget([&] {
      if (!worker) worker = policy_.make_worker();
      worker->examine(chunk.cells, chunk.harvest);
    });
    if (is_examined) {
      chunk.examined = chunk.cells.size();
    } else {
      worker.reset();
      chunk.harvest = {.open = std::exchange(originals, {}), .findings = {}};
    }
    chunk.cells.clear();  // Here, where the threads share the cost.
  };
  if (busy_ > 1 && budget_.seconds() > seconds_before_threads) {
    workforce_.workers.resize(workforce_.crew.size());
    workforce_.crew.share(first + busy_, job);
  } else {
    for (std::size_t task = 0; task < first + busy_; ++task) job(0, task);
  }
}

std::uint64_t Round::collect(std::vector<Cell>& findings) {
  std::uint64_t examined = 0;
  for (Chunk& chunk : busy_chunks()) {
    examined += std::exchange(chunk.examined, 0);
    std::ranges::move(chunk.harvest.findings, std::back_inserter(findings));
    chunk.harvest.findings.clear();
  }
  return examined;
}

void Round::hand_back(Frontier& frontier) {
  const double cutoff = policy_.cutoff();
  for (Chunk& chunk : busy_chunks()) frontier.admit(chunk.harvest.open, cutoff);
}

}  // namespace pincer::detail
