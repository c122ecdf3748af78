#include "search/driver.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "search/crew.hpp"
#include "search/frontier.hpp"

namespace pincer::detail {

class Driver {
 public:
  Driver(Policy& policy, Budget& budget)
      : policy_(policy),
        budget_(budget),
        options_(budget.options()),
        frontier_(options_.max_memory),
        crew_(options_.threads) {}

  Outcome run(std::vector<Cell> cells, std::uint64_t allowance) {
    admit(cells);
    std::optional<Stop> stop;
    while (!(stop = reason_to_stop(allowance))) {
      take_round(std::min(allowance - examined_, options_.max_boxes - budget_.boxes_));
      examine_round();
      merge_round();
      report();
    }
    if (*stop == Stop::exhausted) frontier_.take_all();
    const double least = frontier_.least_priority();
    return {*stop, least, policy_.wants_open_cells() ? frontier_.take_all() : std::vector<Cell>{}};
  }

 private:
  // Starting threads takes about a millisecond, so short searches go without.
  static constexpr double seconds_before_threads = 0.01;
  static constexpr double seconds_between_reports = 0.1;

  // Each on cache lines of its own, since threads write to them side by side.
  struct alignas(128) Chunk {
    std::vector<Cell> cells;
    Harvest harvest;
  };

  void admit(std::vector<Cell>& cells) {
    const double cutoff = policy_.cutoff();
    for (Cell& cell : cells) {
      if (cell.priority <= cutoff) frontier_.push(std::move(cell));
    }
    cells.clear();
  }

  std::optional<Stop> reason_to_stop(std::uint64_t allowance) {
    if (frontier_.size() == 0 || frontier_.least_priority() > policy_.cutoff()) return Stop::exhausted;
    if (policy_.is_finished(frontier_.least_priority())) return Stop::finished;
    budget_.cancelled_ = budget_.cancelled_ || (options_.cancelled && options_.cancelled());
    if (budget_.cancelled_ || budget_.boxes_ >= options_.max_boxes || budget_.is_overdue()) return Stop::limit;
    if (examined_ >= allowance) return Stop::paused;
    return std::nullopt;
  }

  // Small rounds waste few boxes on an incumbent that is out of date, and large ones keep threads busy. So they grow,
  // but slowly enough that a deep dive stays cheap.
  std::size_t chunks_in_round() const {
    return std::clamp<std::size_t>(static_cast<std::size_t>(std::sqrt(budget_.boxes_)) / 16, 1, 256);
  }

  void take_round(std::uint64_t most) {
    const std::size_t chunk_size = policy_.chunk_size();
    const double cutoff = policy_.cutoff();
    most = std::min<std::uint64_t>(most, chunks_in_round() * chunk_size);
    chunks_.resize(chunks_in_round());
    std::size_t taken = 0;
    while (taken < most && frontier_.size() > 0 && frontier_.least_priority() <= cutoff) {
      Cell cell = frontier_.pop();
      if (cell.priority <= cutoff) chunks_[taken++ / chunk_size].cells.push_back(std::move(cell));
    }
    busy_chunks_ = (taken + chunk_size - 1) / chunk_size;
  }

  void examine_round() {
    const auto examine = [this](std::size_t member, std::size_t task) {
      Chunk& chunk = chunks_[task];
      if (task > 0 && budget_.is_overdue()) return chunk.cells.swap(chunk.harvest.open);
      if (!workers_[member]) workers_[member] = policy_.make_worker();
      workers_[member]->examine(chunk.cells, chunk.harvest);
    };
    if (busy_chunks_ > 1 && budget_.seconds() > seconds_before_threads) {
      workers_.resize(crew_.size());
      crew_.share(busy_chunks_, examine);
    } else {
      for (std::size_t task = 0; task < busy_chunks_; ++task) examine(0, task);
    }
  }

  void merge_round() {
    const std::span<Chunk> chunks = std::span(chunks_).first(busy_chunks_);
    for (Chunk& chunk : chunks) {
      examined_ += chunk.cells.size();
      budget_.boxes_ += chunk.cells.size();
      chunk.cells.clear();
      for (Cell& finding : chunk.harvest.findings) policy_.absorb(std::move(finding));
      chunk.harvest.findings.clear();
    }
    for (Chunk& chunk : chunks) admit(chunk.harvest.open);
  }

  void report() {
    if (!options_.progress || budget_.seconds() < budget_.next_report_) return;
    Progress progress{budget_.boxes_, frontier_.size(), budget_.seconds()};
    policy_.describe(frontier_.least_priority(), progress);
    options_.progress(progress);
    budget_.next_report_ = progress.seconds + seconds_between_reports;
  }

  Policy& policy_;
  Budget& budget_;
  const SearchOptions& options_;
  Frontier frontier_;
  Crew crew_;
  std::vector<std::unique_ptr<Worker>> workers_{1};
  std::vector<Chunk> chunks_;
  std::size_t busy_chunks_ = 0;
  std::uint64_t examined_ = 0;
};

Outcome drive(Policy& policy, std::vector<Cell> cells, Budget& budget, std::uint64_t allowance) {
  return Driver(policy, budget).run(std::move(cells), allowance);
}

}  // namespace pincer::detail
