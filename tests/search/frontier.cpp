#include "search/frontier.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <set>

TEST_CASE("the frontier yields the least priority, and the newest among equals") {
  for (const unsigned levels : {1U, 7U, 1'000'000U}) {
    std::mt19937 random(levels);
    pincer::detail::Frontier frontier(std::size_t{1} << 29);
    std::set<std::pair<double, int>> model;
    int serial = 0, wrong = 0;
    // It grows, holds its size, and runs dry.
    for (int step = 0; step < 40'000 || !model.empty(); ++step) {
      if (model.empty() || random() % 10 < (step < 20'000 ? 8U : step < 40'000 ? 5U : 1U)) {
        const auto priority = static_cast<double>(random() % levels);
        frontier.push({{}, priority, ++serial});
        model.emplace(priority, -serial);
        continue;
      }
      const double least = frontier.least_priority();
      wrong += std::pair(least, -frontier.pop().kind) == *model.begin() ? 0 : 1;
      model.erase(model.begin());
    }
    CHECK(wrong == 0);
    CHECK(frontier.size() == 0);
  }
}

TEST_CASE("a frontier that is taken and adopted keeps the cells within the cutoff, also past its memory") {
  for (const std::size_t bytes : {0, 5000, 1 << 29}) {
    pincer::detail::Frontier frontier(bytes);
    for (int k = 0; k < 100; ++k) frontier.push({{}, static_cast<double>(k), k});
    const int popped = frontier.pop().kind;
    frontier.adopt(frontier.take_all(), 79.5);
    CHECK(frontier.least_priority() == (popped == 0 ? 1 : 0));
    std::vector<int> kinds, expected;
    for (const pincer::detail::Cell& cell : frontier.take_in_order()) kinds.push_back(cell.kind);
    for (int k = 0; k < 80; ++k) expected.push_back(k);
    std::erase(expected, popped);
    CHECK(std::ranges::is_permutation(kinds, expected));
  }
}
