// Many small searches under the limits of one call, each on one thread.
#pragma once

#include <atomic>
#include <functional>
#include <span>
#include <vector>

#include "pincer/range.hpp"
#include "search/budget.hpp"
#include "search/thread_pool.hpp"

namespace pincer::detail {

class Searches {
 public:
  /// The options must outlive it.
  explicit Searches(const SearchOptions& options);

  /// Calls job(index, options) for each index below `count`. The options have what is left of the time. Well past a
  /// limit, the remaining jobs are left out.
  void share(std::size_t count, const std::function<void(std::size_t, SearchOptions)>& job);
  /// search(index, options) for each index. All get a few boxes before any gets many, so that one hard range does not
  /// take the time of the others.
  std::vector<Range> ranges(std::size_t count, const std::function<Range(std::size_t, const SearchOptions&)>& search);

  /// For one search on the calling thread, with all threads.
  SearchOptions whole() const;
  double seconds() const { return budget_.seconds(); }
  bool is_overdue() const { return budget_.is_overdue(); }

 private:
  const SearchOptions& options_;
  SearchOptions own_;  // Without peers, as each search meets them itself.
  Budget budget_;
  ThreadPool pool_;
  std::atomic<std::uint64_t> boxes_ = 0;
};

/// The problem with only one of its formulas.
Problem with_formula(const Problem& problem, const Function& formula);

}  // namespace pincer::detail
