// The search in one process.
#include "search/search.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "halving.hpp"

using namespace pincer;
using namespace pincer::detail;
using namespace pincer::test;

TEST_CASE("every node is processed once, in an order that does not depend on the threads") {
  std::vector<std::vector<double>> orders;
  for (const unsigned threads : {1U, 2U, 0U}) {
    Halving policy(14);
    const SearchOptions options{.threads = threads};
    Budget budget(options);
    CHECK(HalvingSearch(policy, budget)->advance() == Stop::exhausted);
    CHECK(budget.boxes() == (1 << 15) - 1);
    orders.push_back(policy.pieces);
  }
  CHECK((orders[0] == orders[1] && orders[0] == orders[2]));
  std::sort(orders[0].begin(), orders[0].end());
  CHECK(std::unique(orders[0].begin(), orders[0].end()) - orders[0].begin() == 1 << 14);
}

TEST_CASE("at a limit no node is lost") {
  int polls = 0, late_polls = 0;
  for (const SearchOptions& options :
       {SearchOptions{.max_boxes = 1000}, SearchOptions{.max_boxes = 30'001}, SearchOptions{.timeout = 0.02},
        SearchOptions{.timeout = 0.1}, SearchOptions{.cancelled = [&late_polls] { return ++late_polls > 300; }},
        SearchOptions{.cancelled = [&polls] { return ++polls > 20; }}}) {
    Halving policy(40);
    Budget budget(options);
    HalvingSearch search(policy, budget);
    CHECK(search->advance() == Stop::limit);
    CHECK(budget.boxes() <= options.max_boxes);
    CHECK(policy.measure(search->take_open()) == 1);
  }
}

TEST_CASE("a paused search goes on where it stopped") {
  Halving policy(8);
  const SearchOptions options;
  Budget budget(options);
  HalvingSearch search(policy, budget);
  CHECK(search->advance(100) == Stop::paused);
  CHECK(search->advance() == Stop::exhausted);
  CHECK(policy.pieces.size() == 256);
}

TEST_CASE("past its memory the search stops growing") {
  Halving policy(30);
  const SearchOptions options{.max_boxes = 100'000, .max_memory = 10'000};
  Budget budget(options);
  HalvingSearch search(policy, budget);
  search->advance();
  const std::vector<HalvingNode> open = search->take_open();
  CHECK(open.size() < 5000);
  CHECK(policy.measure(open) == 1);
}

TEST_CASE("options out of range are refused") {
  for (const SearchOptions& options :
       {SearchOptions{.rel = -1}, SearchOptions{.abs = std::nan("")}, SearchOptions{.timeout = -1}}) {
    CHECK_THROWS_AS(Budget{options}, Error);
  }
}
