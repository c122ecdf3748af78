// Searches shared by several peers, which here are threads.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>
#include <barrier>
#include <thread>

#include "halving.hpp"
#include "pincer/peers.hpp"
#include "pincer/range.hpp"
#include "pincer/read.hpp"
#include "pincer/solve.hpp"

using namespace pincer;
using namespace pincer::detail;
using namespace pincer::test;

namespace {

struct Mailboxes {
  explicit Mailboxes(std::size_t count) : posted(count), barrier(static_cast<std::ptrdiff_t>(count)) {}
  std::vector<std::vector<std::string>> posted;
  std::barrier<> barrier;
};

class ThreadPeers final : public Peers {
 public:
  ThreadPeers(Mailboxes& mail, std::size_t rank) : mail_(mail), rank_(rank) {}

  std::size_t count() const override { return mail_.posted.size(); }
  std::size_t rank() const override { return rank_; }
  std::vector<std::string> exchange(const std::vector<std::string>& outgoing) override {
    ++exchanges;
    mail_.posted[rank_] = outgoing;
    mail_.barrier.arrive_and_wait();
    std::vector<std::string> incoming;
    for (const std::vector<std::string>& posted : mail_.posted) incoming.push_back(posted[rank_]);
    mail_.barrier.arrive_and_wait();
    return incoming;
  }

  int exchanges = 0;

 private:
  Mailboxes& mail_;
  std::size_t rank_;
};

// The result of `job` in each peer.
template <class Job>
auto on_peers(std::size_t count, const SearchOptions& options, Job job) {
  Mailboxes mail(count);
  std::vector<std::invoke_result_t<Job, SearchOptions&>> results(count);
  std::vector<std::thread> threads;
  threads.reserve(count);
  for (std::size_t rank = 0; rank < count; ++rank) {
    threads.emplace_back([&, rank] {
      ThreadPeers peers(mail, rank);
      SearchOptions own = options;
      own.peers = &peers;
      results[rank] = job(own);
    });
  }
  for (std::thread& thread : threads) thread.join();
  return results;
}

struct Outcome {
  Stop stop;
  std::uint64_t boxes;
  double measure;
  std::vector<double> pieces;
};

Outcome halve(Halving policy, const SearchOptions& options, std::uint64_t allowance = UINT64_MAX) {
  Budget budget(options);
  HalvingSearch search(policy, budget);
  const Stop stop = search->advance(allowance);
  return {stop, budget.boxes(), policy.measure(search->take_open()), policy.pieces};
}

bool are_distinct(std::vector<double> pieces) {
  std::sort(pieces.begin(), pieces.end());
  return std::adjacent_find(pieces.begin(), pieces.end()) == pieces.end();
}

// Counts the nodes within [0, 1] that this peer processes, on one thread.
struct Counting : Halving {
  using Halving::Halving;
  struct Counter : Processor {
    Counter(std::unique_ptr<Processor> halver, int& tally) : inner(std::move(halver)), count(tally) {}
    void process(std::span<const HalvingNode> nodes, std::vector<HalvingNode>& children, Pieces& findings) override {
      for (const HalvingNode& node : nodes) count += node.box[0].hi() <= 1 ? 1 : 0;
      std::this_thread::sleep_for(std::chrono::microseconds(20));
      inner->process(nodes, children, findings);
    }
    std::unique_ptr<Processor> inner;
    int& count;
  };
  std::unique_ptr<Processor> make_processor(Meter& meter) const override {
    return std::make_unique<Counter>(Halving::make_processor(meter), processed);
  }
  mutable int processed = 0;
};

}  // namespace

TEST_CASE("peers process every node once, and absorb the findings in the same order") {
  for (const std::size_t count : {1, 2, 5}) {
    for (const bool is_broad : {true, false}) {
      const SearchOptions options{.threads = count == 2 ? 2U : 1U, .max_memory = count == 5 ? 20'000U : 1U << 29};
      const auto all = on_peers(count, options, [&](SearchOptions& own) { return halve(Halving(13, is_broad), own); });
      for (const Outcome& outcome : all) {
        CHECK(outcome.stop == Stop::exhausted);
        CHECK(outcome.boxes == (1 << 14) - 1);
        CHECK(outcome.pieces == all[0].pieces);
      }
      CHECK(all[0].pieces.size() == 1 << 13);
      CHECK(are_distinct(all[0].pieces));
    }
  }
}

TEST_CASE("a limit that one peer meets, early or late, stops all and loses no node") {
  for (const std::size_t unlucky : {0, 2}) {
    for (const int moment : {0, 5, 18, 25}) {
      const auto cancelled = on_peers(3, {.threads = 1}, [&](SearchOptions& own) {
        if (own.peers->rank() == unlucky) own.cancelled = [polls = 0, moment]() mutable { return polls++ == moment; };
        return halve(Halving(40, false), own);
      });
      const auto overdue = on_peers(3, {.threads = 1}, [&](SearchOptions& own) {
        if (own.peers->rank() == unlucky) own.timeout = moment * 1e-3;
        return halve(Halving(40, false), own);
      });
      for (const auto& all : {cancelled, overdue}) {
        for (const Outcome& outcome : all) CHECK((outcome.stop == Stop::limit && outcome.measure == 1));
      }
    }
  }
}

TEST_CASE("peers keep to the number of boxes") {
  for (const Outcome& outcome :
       on_peers(5, {.max_boxes = 3001}, [](SearchOptions& own) { return halve(Halving(40, false), own); })) {
    CHECK((outcome.stop == Stop::limit && outcome.boxes == 3001 && outcome.measure == 1));
  }
}

TEST_CASE("at a pause the peers together hold every node") {
  for (const Outcome& outcome :
       on_peers(3, {.threads = 1}, [](SearchOptions& own) { return halve(Halving(12), own, 1000); })) {
    CHECK((outcome.stop == Stop::paused && outcome.measure == 1));
  }
}

TEST_CASE("between pauses the nodes stay with their peers") {
  const auto all = on_peers(3, {.threads = 1}, [](SearchOptions& own) {
    Counting policy(12);
    Budget budget(own);
    HalvingSearch search(policy, budget);
    Stop stop = search->advance(1000);
    const int before = policy.processed;
    while (search->open() > 0) stop = search->advance(777);
    return std::pair(Outcome{stop, budget.boxes(), policy.measure({}), policy.pieces}, policy.processed - before);
  });
  // No node is processed twice after the first pause, as it would be if the peers had pooled them.
  CHECK(all[0].second + all[1].second + all[2].second == (1 << 13) - 1 - 1000);
  for (const auto& [outcome, processed] : all) {
    CHECK((outcome.stop == Stop::exhausted && outcome.boxes == (1 << 13) - 1 && processed > 0));
    CHECK((outcome.pieces.size() == 1 << 12 && are_distinct(outcome.pieces)));
  }
}

TEST_CASE("nodes that are elsewhere hold the bound down when a limit falls in a pause") {
  const auto all = on_peers(2, {.threads = 1}, [](SearchOptions& own) {
    Halving policy(40);
    bool is_cancelled = false;
    own.cancelled = [&is_cancelled] { return is_cancelled; };
    Budget budget(own);
    HalvingSearch search(policy, budget);
    search->advance(1000);
    const double paused = search->least_priority();
    is_cancelled = own.peers->rank() == 1;
    const bool holds = search->advance() == Stop::limit && search->least_priority() == paused && search->open() > 0;
    return std::pair(holds, search->least_priority());
  });
  CHECK((all[0].first && all[0] == all[1]));
}

TEST_CASE("work moves to peers that have none") {
  // Of the first nodes, one has descendants and the others are finished at once.
  const auto all = on_peers(4, {.threads = 1}, [](SearchOptions& own) {
    Counting policy(15, false);
    Budget budget(own);
    std::vector<HalvingNode> nodes(200, {{{Interval(2, 3)}, -1}, 15});
    nodes.push_back({{{Interval(0, 1)}, 0}, 2});
    HalvingSearch(policy, budget, std::move(nodes))->advance();
    return policy.processed;
  });
  CHECK(all[0] + all[1] + all[2] + all[3] == (1 << 14) - 1);
  CHECK(std::ranges::min(all) > 0);
}

TEST_CASE("a short search costs one exchange") {
  for (const int exchanges : on_peers(2, {}, [](SearchOptions& own) {
         halve(Halving(4), own);
         return dynamic_cast<ThreadPeers&>(*own.peers).exchanges;
       })) {
    CHECK(exchanges == 1);
  }
}

TEST_CASE("peers that are out of step give no answer") {
  for (const int other_depth : {3, 40}) {
    const auto all = on_peers(2, {}, [other_depth](SearchOptions& own) {
      try {
        halve(own.peers->rank() == 0 ? Halving(40, false) : Halving(other_depth), own);
        return std::string();
      } catch (const std::runtime_error& error) {
        return std::string(error.what());
      }
    });
    CHECK(all[0].find("out of step") != std::string::npos);
  }
}

TEST_CASE("peers find the ranges and the roots that one process finds") {
  std::vector<std::string> statements{"0"};
  for (int k = 0; k < 5; ++k) {
    statements.push_back(fmt::format("x{} in [-3, 3]", k));
    for (int j = 0; j < k; ++j) statements[0] += fmt::format(" + sin(x{}*x{} + {})", j, k, j + 2 * k);
  }
  const Problem wavy = read_statements(statements);
  const Range alone = range(wavy);
  REQUIRE(alone.boxes > 1000);
  const auto ranges = on_peers(3, {.threads = 1}, [&](SearchOptions& own) { return range(wavy, own); });
  for (const Range& shared : ranges) {
    CHECK(shared.status == Status::converged);
    CHECK((shared.min.lo() <= alone.min.hi() && alone.min.lo() <= shared.min.hi()));
    CHECK((shared.max.lo() <= alone.max.hi() && alone.max.lo() <= shared.max.hi()));
    CHECK((shared.min == ranges[0].min && shared.max == ranges[0].max && shared.boxes == ranges[0].boxes));
  }

  // One clock runs out before, in or between the searches.
  for (const double timeout : {0.0, 1e-4, 1e-3, 4e-3, 1e-2}) {
    for (const Range& shared : on_peers(3, {.threads = 1}, [&](SearchOptions& own) {
           if (own.peers->rank() == 1) own.timeout = timeout;
           return range(wavy, own);
         })) {
      CHECK((shared.min.lo() <= alone.min.hi() && alone.min.lo() <= shared.min.hi()));
      CHECK((shared.max.lo() <= alone.max.hi() && alone.max.lo() <= shared.max.hi()));
    }
  }

  // The roots are the 17 * 17 points with whole coordinates, many of them on seams between boxes.
  const Problem grid =
      read_statements({"sin(pi*x) = 0", "sin(pi*y) = sin(pi*x)/3", "x in [-8.5, 8.5]", "y in [-8.5, 8.5]"});
  for (const Solutions& found : on_peers(3, {.threads = 1}, [&](SearchOptions& own) { return solve(grid, own); })) {
    CHECK((found.status == Status::complete && found.boxes > 300));
    CHECK(found.solutions.size() == 17 * 17);
    CHECK(std::ranges::count(found.solutions, Proof::unique, &Solution::proof) == 17 * 17);
  }
}
