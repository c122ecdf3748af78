// The one branch and bound. It owns the open nodes, and sees to the limits, progress, threads and processes; a Policy
// says what is done with a node.
//
// Work goes in rounds. A round takes the open nodes of least priority, cuts them into chunks, and has threads process
// the chunks while the policy is read-only; then their results are merged in order. The sizes of rounds and chunks
// depend only on the count of boxes, so the answer does not depend on the number of threads.
#pragma once

#include <limits>
#include <optional>

#include "search/checkpoint.hpp"
#include "search/encoding.hpp"
#include "search/process_group.hpp"
#include "search/round.hpp"

namespace pincer::detail {

enum class Stop {
  exhausted,  ///< No node is open.
  finished,   ///< The policy said so.
  paused,     ///< The allowance of this call is used up, but not the budget.
  limit,      ///< The budget is used up, or the user cancelled.
};

/// Between two calls of advance(), this object and its policy are the whole state of the search.
template <class Node, class Findings>
class Search final : Resumable {
 public:
  /// Both must outlive it.
  Search(Policy<Node, Findings>& policy, Budget& budget)
      : policy_(policy), budget_(budget), checkpoint_(budget.checkpoint()), frontier_(queue_bytes()) {
    if (checkpoint_ != nullptr) checkpoint_->enrol(*this);
  }
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  ~Search() override {
    if (checkpoint_ != nullptr) checkpoint_->withdraw(*this);
  }

  /// Replaces the open nodes. All processes must give the same.
  void restart(std::vector<Node> nodes) {
    is_divided_ = false;
    frontier_.take_all();
    frontier_.admit(nodes, infinity);
    look_at_frontier();
  }

  /// Processes about `allowance` nodes at the most. Call it in the standard environment. It never throws BudgetSpent.
  Stop advance(std::uint64_t allowance = std::numeric_limits<std::uint64_t>::max()) {
    last_box_ = totals_.boxes + std::min(allowance, std::numeric_limits<std::uint64_t>::max() - totals_.boxes);
    Stop stop = Stop::limit;
    if (replays(stop)) return stop;
    // A limit may already have cut short what led here.
    if (checkpoint_ != nullptr && budget_.group() == nullptr && budget_.is_overdue()) checkpoint_->close();
    if (!std::exchange(is_resumed_, false)) drop_above_cutoff();
    Scratch scratch{{policy_, budget_, totals_}};
    is_running_ = true;
    stop = is_divided_ ? resume_divided(scratch) : run(scratch);
    is_running_ = false;
    if (stop == Stop::exhausted) restart({});
    record(stop);
    return stop;
  }

  /// These three count the nodes of all processes. The least priority is infinite if there is no node.
  std::uint64_t open() const { return open_; }
  double least_priority() const { return least_priority_; }
  std::uint64_t processed() const { return totals_.boxes; }

  /// Takes the open nodes of all processes. Call it after the first advance() since restart(), when they are in step.
  std::vector<Node> take_open() {
    std::vector<Node> nodes;
    if (!replays(nodes)) {
      // The order of an answer must not depend on whether the search was saved.
      nodes = frontier_.take_in_order();
      if (is_divided_) nodes = nodes_in(budget_.group()->tell_all(encoded(nodes)));
      record(nodes);
    }
    restart({});
    return nodes;
  }

 private:
  struct Scratch {
    Workers<Node, Findings> workers;
    Round<Node, Findings> round{workers}, other_round{workers};
    std::vector<ChunkResults<Findings>> results{};
  };

  const SearchOptions& options() const { return budget_.options(); }
  // The rest of the memory is for the search to go on depth first.
  std::size_t queue_bytes() const { return std::min(options().max_memory, budget_.memory()) / 4 * 3; }
  std::uint64_t boxes_left() const {
    return std::min(last_box_ - totals_.boxes, budget_.max_boxes() - budget_.boxes());
  }
  std::size_t chunks_in_round() const {
    return std::max(policy_.least_chunks(), tuning::chunks_in_round(budget_.boxes(), frontier_.is_full()));
  }

  void look_at_frontier() { open_ = frontier_.size(), least_priority_ = frontier_.least_priority(); }

  void drop_above_cutoff() {
    std::vector<Node> nodes = frontier_.take_in_order();
    std::erase_if(nodes, [cutoff = policy_.cutoff()](const Node& node) { return node.priority > cutoff; });
    frontier_.restore(nodes);
  }

  void look_at_limits() {
    // Depth first, a search in many variables may still grow without end.
    if (frontier_.stacked_bytes() > budget_.memory() - queue_bytes()) budget_.set_spent();
    budget_.poll();
  }

  std::optional<Stop> reason_to_stop(bool is_spent) {
    if (open_ == 0 || least_priority_ > policy_.cutoff()) return Stop::exhausted;
    if (policy_.is_finished(least_priority_)) return Stop::finished;
    if (is_spent || budget_.boxes() >= budget_.max_boxes()) return Stop::limit;
    if (totals_.boxes >= last_box_) return Stop::paused;
    return std::nullopt;
  }

  Stop run(Scratch& scratch) {
    for (look_at_frontier();;) {
      look_at_limits();
      const std::optional<Stop> stop = reason_to_stop(budget_.is_spent());
      if (checkpoint_ != nullptr && !checkpoint_->has_divided_search()) offer_to_save(stop, budget_.seconds());
      if (stop) return *stop;
      const ProcessGroup* group = budget_.group();
      if (group == nullptr || totals_.boxes < tuning::boxes_before_dividing || open_ < group->count()) {
        run_rounds(scratch);
      } else if (divide()) {
        return run_divided(scratch);
      }
    }
  }

  // Only one thread at a time can serve the frontier. When that is long, two rounds take turns, so that one is handed
  // back and taken anew while the other is processed.
  void run_rounds(Scratch& scratch) {
    const std::size_t chunks = chunks_in_round();
    const std::uint64_t most = tuning::overlapped_rounds * chunks * policy_.chunk_size();
    const bool is_long =
        chunks >= tuning::overlapped_rounds && !frontier_.is_full() && std::min(open_, boxes_left()) >= most;
    Round<Node, Findings>*current = &scratch.round, *other = &scratch.other_round;
    current->take(frontier_, chunks, boxes_left());
    for (std::size_t turn = 1; is_long && turn < tuning::overlapped_rounds && !budget_.is_spent(); ++turn) {
      current->process(options().timeout, [&] {
        other->hand_back(frontier_);
        other->take(frontier_, chunks, most);
      });
      current->collect(scratch.results);
      absorb(scratch.results);
      std::swap(current, other);
      look_at_limits();
    }
    other->hand_back(frontier_);
    current->process(options().timeout);
    current->collect(scratch.results);
    absorb(scratch.results);
    current->hand_back(frontier_);
    look_at_frontier();
    report();
  }

  void absorb(std::vector<ChunkResults<Findings>>& results) {
    for (ChunkResults<Findings>& chunk : results) {
      totals_.boxes += chunk.processed;
      budget_.count_boxes(chunk.processed);
      accumulate(totals_.tallies, chunk.tallies);
      if (options().statistics != nullptr) accumulate(*options().statistics, chunk.tallies);
      policy_.absorb(chunk.findings);
    }
    results.clear();
  }

  void report() {
    if (!budget_.is_report_due()) return;
    Progress progress{budget_.boxes(), open_, budget_.seconds()};
    policy_.describe(least_priority_, progress);
    budget_.report(progress);
  }

  // These are for checkpoints: see checkpoint.hpp.

  // Once a limit has come, the code around a search takes another course than a resumed run would.
  void offer_to_save(std::optional<Stop> stop, double seconds) {
    const bool is_at_limit = stop == Stop::limit || budget_.is_spent();
    if (!stop || is_at_limit) checkpoint_->offer(seconds, budget_.boxes(), is_at_limit);
  }

  std::string summary() const { return encoded(policy_.state(), totals_, budget_.boxes(), open_, least_priority_); }

  template <class... More>
  void take_summary(std::string_view bytes, More&... more) {
    try {
      std::string state;
      std::uint64_t boxes = 0;
      decode_all(bytes, state, totals_ = {}, boxes, open_, least_priority_, more...);
      if (!bytes.empty()) throw IncompleteBytes();
      policy_.restore(state);
      budget_.set_boxes(boxes);
    } catch (const IncompleteBytes&) {
      checkpoint_->refuse_content();
    }
  }

  template <class Result>
  void record(const Result& result) {
    if (checkpoint_ != nullptr) checkpoint_->record(summary() + encoded(result));
  }

  template <class Result>
  bool replays(Result& result) {
    const std::optional<std::string_view> entry = checkpoint_ != nullptr ? checkpoint_->replay() : std::nullopt;
    if (entry) take_summary(*entry, result);
    return entry.has_value();
  }

  bool is_divided() const override { return is_divided_; }

  std::string snapshot() override {
    std::vector<Node> nodes = frontier_.take_in_order();
    std::string bytes = encoded(nodes);
    frontier_.restore(nodes);
    if (is_divided_) bytes = encoded(nodes_in(budget_.group()->tell_all(bytes)));
    return summary() + encoded(last_box_, is_running_) + bytes;
  }

  void resume(std::string_view bytes) override {
    std::vector<Node> nodes;
    take_summary(bytes, last_box_, is_resumed_, nodes);
    is_divided_ = false;
    frontier_.take_all();
    frontier_.restore(nodes);
  }

  // The rest is for several processes: see process_group.hpp.

  static std::vector<Node> nodes_in(const std::vector<std::string>& messages) {
    std::vector<Node> nodes;
    for (std::string_view message : messages) decode(message, nodes);
    return nodes;
  }

  // All must hold these nodes alike. False, with the budget spent, if another has met a limit.
  bool join(const std::vector<Node>& common) {
    const std::string state = encoded(common, least_priority_, budget_.boxes(), boxes_left(), policy_.cutoff());
    const bool has_joined = budget_.group()->join(std::hash<std::string>{}(state));
    if (!has_joined && checkpoint_ != nullptr) checkpoint_->close();
    if (!has_joined) budget_.set_spent();
    // Until now each process has gone by its own clock.
    if (has_joined && checkpoint_ != nullptr && !checkpoint_->has_divided_search()) checkpoint_->restart_clock();
    return has_joined;
  }

  // Deals out the nodes in their order.
  bool divide() {
    std::vector<Node> all, own;
    while (frontier_.size() > 0) all.push_back(frontier_.pop());
    is_divided_ = join(all);
    for (std::size_t k = 0; k < all.size(); ++k) {
      if (!is_divided_ || k % budget_.group()->count() == budget_.group()->rank()) own.push_back(std::move(all[k]));
    }
    frontier_.restore(own);
    return is_divided_;
  }

  Stop resume_divided(Scratch& scratch) {
    look_at_limits();
    if (const std::optional<Stop> stop = reason_to_stop(budget_.is_spent())) return *stop;
    return join({}) ? run_divided(scratch) : Stop::limit;
  }

  Stop run_divided(Scratch& scratch) {
    ProcessGroup& group = *budget_.group();
    for (;;) {
      const ProcessGroup::Report own = run_slice(scratch);
      std::vector<std::string> messages;
      const ProcessGroup::Report all = group.confer(own, encoded(std::exchange(scratch.results, {})), messages);
      for (std::string_view message : messages) decode(message, scratch.results);
      if (all.is_spent) budget_.set_spent();
      absorb(scratch.results);
      open_ = all.open, least_priority_ = all.least_priority;
      report();
      const std::optional<Stop> stop = reason_to_stop(all.is_spent);
      if (checkpoint_ != nullptr) offer_to_save(stop, all.age);
      if (stop) return *stop;
      const auto give = [this](double bound, std::uint64_t most) {
        return encoded(frontier_.take_alternate(bound, most));
      };
      std::vector<Node> received = nodes_in(group.balance(policy_.cutoff(), give));
      frontier_.restore(received);
    }
  }

  // Results wait for the end of the slice, to be absorbed in the same order everywhere.
  ProcessGroup::Report run_slice(Scratch& scratch) {
    const double deadline = std::min(options().timeout, budget_.seconds() + budget_.group()->slice_seconds());
    const std::uint64_t quota = budget_.group()->quota(boxes_left());
    const std::size_t threads = scratch.workers.pool.size();
    const std::size_t chunks =
        threads == 1 ? 1 : std::min(chunks_in_round(), tuning::slice_chunks_per_thread * threads);
    std::uint64_t processed = 0;
    do {
      scratch.round.take(frontier_, chunks, quota - processed);
      scratch.round.process(deadline);
      processed += scratch.round.collect(scratch.results);
      scratch.round.hand_back(frontier_);
      if (frontier_.least_priority() > policy_.cutoff()) frontier_.take_all();
    } while (processed < quota && frontier_.size() > 0 && budget_.seconds() < deadline && !budget_.is_spent());
    look_at_limits();
    const double age = budget_.seconds();
    return {processed,      frontier_.size(),   frontier_.least_priority(), age,
            age - deadline, budget_.is_spent(), frontier_.is_full()};
  }

  Policy<Node, Findings>& policy_;
  Budget& budget_;
  Checkpoint* checkpoint_;
  Frontier<Node> frontier_;
  bool is_running_ = false, is_resumed_ = false;  // Within advance(), now or when it was saved.
  bool is_divided_ = false;                       // The frontier holds only the share of this process.
  std::uint64_t open_ = 0, last_box_ = 0;
  double least_priority_ = infinity;
  SearchTotals totals_;
};

}  // namespace pincer::detail
