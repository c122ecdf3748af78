// The driver, on a policy that halves [0, 1] down to a depth and reports each piece.
#include "search/driver.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <thread>

using namespace pincer;
using namespace pincer::detail;

namespace {

class Halving : public Policy {
 public:
  explicit Halving(int depth) : depth_(depth) {}

  std::unique_ptr<Worker> make_worker() const override { return std::make_unique<Halver>(depth_); }
  void absorb(Cell finding) override { pieces.push_back(finding.box[0].lo()); }
  bool wants_open_cells() const override { return true; }

  std::vector<double> pieces;

 private:
  struct Halver : Worker {
    explicit Halver(int leaf_depth) : depth(leaf_depth) {}
    void examine(std::span<Cell> cells, Harvest& harvest) override {
      for (Cell& cell : cells) {
        const Interval x = cell.box[0];
        // Long enough for the driver to start its threads.
        if (cell.kind == 0) std::this_thread::sleep_for(std::chrono::milliseconds(15));
        if (cell.kind == depth) {
          harvest.findings.push_back(std::move(cell));
          continue;
        }
        for (const Interval half : {Interval(x.lo(), x.mid()), Interval(x.mid(), x.hi())}) {
          harvest.open.push_back({{half}, -half.width(), cell.kind + 1});
        }
      }
    }
    int depth;
  };
  int depth_;
};

const std::vector<Cell> whole{{{Interval(0, 1)}}};

double measure_of(const Halving& policy, int depth, const Outcome& outcome) {
  double total = std::ldexp(policy.pieces.size(), -depth);
  for (const Cell& cell : outcome.open) total += cell.box[0].width();
  return total;
}

}  // namespace

TEST_CASE("every cell is examined once, in an order that does not depend on the threads") {
  std::vector<std::vector<double>> orders;
  for (const unsigned threads : {1U, 2U, 0U}) {
    Halving policy(14);
    const SearchOptions options{.threads = threads};
    Budget budget(options);
    CHECK(drive(policy, whole, budget).stop == Stop::exhausted);
    CHECK(budget.boxes() == (1 << 15) - 1);
    orders.push_back(policy.pieces);
  }
  CHECK((orders[0] == orders[1] && orders[0] == orders[2]));
  std::sort(orders[0].begin(), orders[0].end());
  CHECK(std::unique(orders[0].begin(), orders[0].end()) - orders[0].begin() == 1 << 14);
}

TEST_CASE("at a limit no cell is lost") {
  int polls = 0;
  for (const SearchOptions& options : {SearchOptions{.max_boxes = 1000}, SearchOptions{.timeout = 0.02},
                                       SearchOptions{.cancelled = [&polls] { return ++polls > 20; }}}) {
    Halving policy(40);
    Budget budget(options);
    const Outcome outcome = drive(policy, whole, budget);
    CHECK(outcome.stop == Stop::limit);
    CHECK(budget.boxes() <= options.max_boxes);
    CHECK(measure_of(policy, 40, outcome) == 1);
  }
}

TEST_CASE("a paused search goes on where it stopped") {
  Halving policy(8);
  const SearchOptions options;
  Budget budget(options);
  Outcome first = drive(policy, whole, budget, 100);
  CHECK(first.stop == Stop::paused);
  CHECK(drive(policy, std::move(first.open), budget).stop == Stop::exhausted);
  CHECK(policy.pieces.size() == 256);
}

TEST_CASE("past its memory the search stops growing") {
  Halving policy(30);
  const SearchOptions options{.max_boxes = 100'000, .max_memory = 10'000};
  Budget budget(options);
  const Outcome outcome = drive(policy, whole, budget);
  CHECK(outcome.open.size() < 5000);
  CHECK(measure_of(policy, 30, outcome) == 1);
}

TEST_CASE("options out of range are refused") {
  for (const SearchOptions& options :
       {SearchOptions{.rel = -1}, SearchOptions{.abs = std::nan("")}, SearchOptions{.timeout = -1}}) {
    CHECK_THROWS_AS(Budget{options}, Error);
  }
}
