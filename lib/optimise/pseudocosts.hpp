// What branching on each variable has gained so far, for a unit of its distance from the relaxation's solution.
#pragma once

#include <array>
#include <cstdint>
#include <tuple>
#include <vector>

namespace pincer::detail {

struct BranchingGain {
  std::uint32_t variable = 0;
  bool is_upward = false;
  double gain = 0;

  static auto fields(auto& self) { return std::tie(self.variable, self.is_upward, self.gain); }
};

class Pseudocosts {
 public:
  void add(const BranchingGain& seen) {
    if (2 * seen.variable + 1 >= sums_.size()) sums_.resize(2 * seen.variable + 2), counts_.resize(sums_.size());
    sums_[place(seen.variable, seen.is_upward)] += seen.gain;
    ++counts_[place(seen.variable, seen.is_upward)];
    total_ += seen.gain;
    ++total_count_;
  }

  std::uint32_t count(std::size_t variable, bool is_upward) const {
    return place(variable, is_upward) < counts_.size() ? counts_[place(variable, is_upward)] : 0;
  }
  /// For a variable that has none yet, the mean of all.
  double mean(std::size_t variable, bool is_upward) const {
    const std::uint32_t own = count(variable, is_upward);
    return own > 0 ? sums_[place(variable, is_upward)] / own : total_count_ > 0 ? total_ / total_count_ : 1;
  }

  static auto fields(auto& self) { return std::tie(self.sums_, self.counts_, self.total_, self.total_count_); }

 private:
  static std::size_t place(std::size_t variable, bool is_upward) { return 2 * variable + (is_upward ? 1 : 0); }

  std::vector<double> sums_;
  std::vector<std::uint32_t> counts_;
  double total_ = 0, total_count_ = 0;
};

}  // namespace pincer::detail
