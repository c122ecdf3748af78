#include "search/frontier.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <set>

namespace {

struct NumberedNode : pincer::detail::SearchNode {
  int number = 0;
};

}  // namespace

TEST_CASE("the frontier yields the least priority, and the newest among equals") {
  for (const unsigned levels : {1U, 7U, 1'000'000U}) {
    std::mt19937 random(levels);
    pincer::detail::Frontier<NumberedNode> frontier(std::size_t{1} << 29);
    std::set<std::pair<double, int>> model;
    int serial = 0, wrong = 0;
    // It grows, holds its size, and runs dry.
    for (int step = 0; step < 40'000 || !model.empty(); ++step) {
      if (model.empty() || random() % 10 < (step < 20'000 ? 8U : step < 40'000 ? 5U : 1U)) {
        const auto priority = static_cast<double>(random() % levels);
        frontier.push({{{}, priority}, ++serial});
        model.emplace(priority, -serial);
        continue;
      }
      const double least = frontier.least_priority();
      wrong += std::pair(least, -frontier.pop().number) == *model.begin() ? 0 : 1;
      model.erase(model.begin());
    }
    CHECK(wrong == 0);
    CHECK(frontier.size() == 0);
  }
}

TEST_CASE("a frontier that is emptied and filled again keeps the nodes within the cutoff, also past its memory") {
  for (const std::size_t bytes : {0, 5000, 1 << 29}) {
    pincer::detail::Frontier<NumberedNode> frontier(bytes);
    for (int k = 0; k < 100; ++k) frontier.push({{{}, static_cast<double>(k)}, k});
    const int popped = frontier.pop().number;
    std::vector<NumberedNode> nodes = frontier.take_all();
    frontier.admit(nodes, 79.5);
    CHECK(frontier.least_priority() == (popped == 0 ? 1 : 0));
    std::vector<int> numbers, expected;
    while (frontier.size() > 0) numbers.push_back(frontier.pop().number);
    for (int k = 0; k < 80; ++k) expected.push_back(k);
    std::erase(expected, popped);
    CHECK(std::ranges::is_permutation(numbers, expected));
  }
}
