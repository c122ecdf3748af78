#include "search/driver.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "search/message.hpp"
#include "search/round.hpp"
#include "search/team.hpp"

namespace pincer::detail {

class Driver {
 public:
  Driver(Policy& policy, Budget& budget, std::uint64_t allowance)
      : policy_(policy),
        budget_(budget),
        options_(budget.options()),
        team_(budget.team_.get()),
        allowance_(allowance),
        frontier_(queue_bytes()),
        workforce_{Crew(options_.threads)},
        round_(policy, budget, workforce_),
        other_round_(policy, budget, workforce_) {}

  Outcome run(std::vector<Cell> cells) {
    if (!cells.empty() && cells.back().kind == elsewhere) return resume(std::move(cells));
    frontier_.adopt(std::move(cells), policy_.cutoff());
    for (;;) {
      look_at_limits();
      if (const std::optional<Stop> stop = reason_to_stop(frontier_.size(), frontier_.least_priority())) {
        if (*stop == Stop::exhausted) frontier_.take_all();
        const double least = frontier_.least_priority();
        return {*stop, least, policy_.wants_open_cells() ? frontier_.take_all() : std::vector<Cell>{}};
      }
      if (team_ == nullptr || examined_ < boxes_before_dividing || frontier_.size() < team_->count()) {
        run_rounds();
        continue;
      }
      std::vector<Cell> open = frontier_.take_in_order();
      const bool has_joined = join(open);
      if (has_joined) team_->deal(open);
      frontier_.restore(open);
      if (has_joined) return run_divided();
    }
  }

 private:
  static constexpr double seconds_between_reports = 0.1;
  static constexpr int rounds_in_relay = 8;
  // Every process examines these itself, so that a short search needs no messages.
  static constexpr std::uint64_t boxes_before_dividing = 128;
  // The kind of a last cell that stands for those of all other processes, with the least priority of any.
  static constexpr int elsewhere = std::numeric_limits<int>::min();

  // The rest of the memory is for the search to go on depth first.
  std::size_t queue_bytes() const { return std::min(options_.max_memory, budget_.memory()) / 4 * 3; }

  void look_at_limits() {
    // Depth first, a search in many variables may still grow without end.
    if (frontier_.stacked_bytes() > budget_.memory() - queue_bytes()) budget_.set_spent();
    budget_.poll();
  }

  std::optional<Stop> reason_to_stop(std::uint64_t open, double least_priority) const {
    if (open == 0 || least_priority > policy_.cutoff()) return Stop::exhausted;
    if (policy_.is_finished(least_priority)) return Stop::finished;
    if (budget_.is_spent() || budget_.boxes_ >= options_.max_boxes) return Stop::limit;
    if (examined_ >= allowance_) return Stop::paused;
    return std::nullopt;
  }

  std::uint64_t boxes_left() const { return std::min(allowance_ - examined_, options_.max_boxes - budget_.boxes_); }

  // Small rounds waste few boxes on an incumbent that is out of date, and large ones keep threads busy. So they grow,
  // but slowly enough that a deep dive stays cheap. Depth first, the open cells grow with the size of a round.
  std::size_t chunks_in_round() const {
    return std::clamp<std::size_t>(static_cast<std::size_t>(std::sqrt(budget_.boxes_)) / 8, 1,
                                   frontier_.is_full() ? 64 : 1024);
  }

  // Only one thread at a time can serve the frontier. When that is long, two rounds take turns, so that one is handed
  // back and taken anew while the other is examined.
  void run_rounds() {
    const std::size_t chunks = chunks_in_round();
    const std::uint64_t relay_cells = std::uint64_t{rounds_in_relay} * chunks * policy_.chunk_size();
    const bool is_long =
        chunks >= 8 && !frontier_.is_full() && std::min<std::uint64_t>(frontier_.size(), boxes_left()) >= relay_cells;
    Round *current = &round_, *other = &other_round_;
    current->take(frontier_, chunks, boxes_left());
    for (int turn = 1; is_long && turn < rounds_in_relay && !budget_.is_spent(); ++turn) {
      current->examine(options_.timeout, [&] {
        other->hand_back(frontier_);
        other->take(frontier_, chunks, relay_cells);
      });
      account(current->collect(findings_));
      std::swap(current, other);
      look_at_limits();
    }
    other->hand_back(frontier_);
    current->examine(options_.timeout);
    account(current->collect(findings_));
    current->hand_back(frontier_);
    report(frontier_.size(), frontier_.least_priority());
  }

  void account(std::uint64_t examined) {
    examined_ += examined;
    budget_.boxes_ += examined;
    for (Cell& finding : findings_) policy_.absorb(std::move(finding));
    findings_.clear();
  }

  void report(std::uint64_t open, double least_priority) {
    if (!options_.progress || budget_.seconds() < budget_.next_report_) return;
    Progress progress{budget_.boxes_, open, budget_.seconds()};
    policy_.describe(least_priority, progress);
    const LimitsScope suspended(nullptr);
    options_.progress(progress);
    budget_.next_report_ = progress.seconds + seconds_between_reports;
  }

  // The rest is for several processes: see team.hpp.

  // All must hold these cells alike. False, with the budget spent, if another has met a limit.
  bool join(std::span<const Cell> common) {
    std::string state = message::of_cells(common);
    for (const std::uint64_t count : {budget_.boxes_, boxes_left()}) message::put(state, count);
    message::put(state, policy_.cutoff());
    if (!team_->join(std::hash<std::string>{}(state))) budget_.set_spent();
    return !budget_.is_spent();
  }

  Outcome resume(std::vector<Cell> cells) {
    const double least = cells.back().priority;
    look_at_limits();
    std::optional<Stop> stop = reason_to_stop(cells.size(), least);
    if (stop == Stop::exhausted) return {*stop, frontier_.least_priority(), {}};
    if (stop || !join(std::span(cells).last(1))) return {stop.value_or(Stop::limit), least, std::move(cells)};
    cells.pop_back();
    frontier_.adopt(std::move(cells), policy_.cutoff());
    return run_divided();
  }

  Outcome run_divided() {
    for (;;) {
      const Team::Report all = team_->confer(run_slice(), findings_);
      if (all.is_spent) budget_.set_spent();
      account(all.examined);
      report(all.open, all.least_priority);
      if (const std::optional<Stop> stop = reason_to_stop(all.open, all.least_priority)) {
        return divided_outcome(*stop, all.least_priority);
      }
      team_->balance(frontier_, policy_.cutoff());
    }
  }

  // Findings wait for the end of the slice, to be absorbed in the same order everywhere.
  Team::Report run_slice() {
    const double deadline = std::min(options_.timeout, budget_.seconds() + team_->slice_seconds());
    const std::uint64_t quota = team_->quota(boxes_left());
    const std::size_t threads = workforce_.crew.size();
    const std::size_t chunks = threads == 1 ? 1 : std::min(chunks_in_round(), 16 * threads);
    std::uint64_t examined = 0;
    do {
      round_.take(frontier_, chunks, quota - examined);
      round_.examine(deadline);
      examined += round_.collect(findings_);
      round_.hand_back(frontier_);
      if (frontier_.least_priority() > policy_.cutoff()) frontier_.take_all();
    } while (examined < quota && frontier_.size() > 0 && budget_.seconds() < deadline && !budget_.is_spent());
    look_at_limits();
    const double age = budget_.seconds();
    return {.examined = examined,
            .open = frontier_.size(),
            .least_priority = frontier_.least_priority(),
            .age = age,
            .overrun = age - deadline,
            .is_spent = budget_.is_spent(),
            .is_full = frontier_.is_full()};
  }

  Outcome divided_outcome(Stop stop, double least_priority) {
    std::vector<Cell> open = frontier_.take_all();
    if (stop == Stop::exhausted) return {stop, frontier_.least_priority(), {}};
    if (!policy_.wants_open_cells()) return {stop, least_priority, {}};
    if (policy_.reads_open_cells()) return {stop, least_priority, team_->gather(open)};
    open.push_back({{}, least_priority, elsewhere});
    return {stop, least_priority, std::move(open)};
  }

  Policy& policy_;
  Budget& budget_;
  const SearchOptions& options_;
  Team* team_;
  std::uint64_t allowance_, examined_ = 0;
  Frontier frontier_;
  Workforce workforce_;
  Round round_, other_round_;
  std::vector<Cell> findings_;
};

Outcome drive(Policy& policy, std::vector<Cell> cells, Budget& budget, std::uint64_t allowance) {
  return Driver(policy, budget, allowance).run(std::move(cells));
}

}  // namespace pincer::detail
