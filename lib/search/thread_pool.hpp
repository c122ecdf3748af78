// The threads of a search. The only code that knows about oneTBB.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace pincer::detail {

class ThreadPool {
 public:
  /// 0 means every core. No thread starts until the first share().
  explicit ThreadPool(unsigned threads);
  ~ThreadPool();

  /// Calls job(member, task) for each task below `count`, in the standard environment and under the caller's limits.
  /// Calls that overlap in time have
  /// different members, which are below size(). An exception from a job comes out here.
  void share(std::size_t count, const std::function<void(std::size_t, std::size_t)>& job);
  std::size_t size();

 private:
  struct Arena;
  unsigned threads_;
  std::unique_ptr<Arena> arena_;
};

}  // namespace pincer::detail
