// Union-find over the whole numbers. Each starts in a set of its own.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace pincer::detail {

class DisjointSets {
 public:
  /// The least member of its set.
  std::uint32_t root_of(std::uint32_t x) {
    while (parents_.size() <= x) parents_.push_back(parents_.size());
    while (parents_[x] != x) x = parents_[x] = parents_[parents_[x]];
    return x;
  }
  void unite(std::uint32_t x, std::uint32_t y) {
    const std::uint32_t first = root_of(x), second = root_of(y);
    parents_[std::max(first, second)] = std::min(first, second);
  }

 private:
  std::vector<std::uint32_t> parents_;
};

}  // namespace pincer::detail
