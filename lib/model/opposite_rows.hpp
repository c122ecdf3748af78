// Pairs of inequalities that can leave no room between them, as a·x <= M·b and a·x >= -M·b do where b is zero.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "model/model.hpp"

namespace pincer::detail {

class OppositeRows {
 public:
  explicit OppositeRows(const Model& model);

  /// The pairs of conditions whose functions are exactly opposite where the discrete variables have the sides of this
  /// box. Each pair then holds just where its first function is zero.
  std::vector<std::array<std::size_t, 2>> on(std::span<const Interval> box) const;

 private:
  // The sum of the two functions is constant + Σ weight·(discrete variable).
  struct Pair {
    std::array<std::size_t, 2> conditions;
    Interval constant;
    std::vector<std::pair<std::uint32_t, Interval>> weights;
  };
  std::vector<Pair> pairs_;
};

}  // namespace pincer::detail
