#include "search/thread_pool.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <thread>

#include "limits/budget.hpp"
#include "rounding/environment.hpp"

namespace pincer::detail {

// Tasks are claimed from a counter, which evens out their costs. Its operations also order a round's memory for
// ThreadSanitizer, which cannot see into oneTBB; so all else that a member reads lasts as long as the pool.
struct ThreadPool::Arena : tbb::task_arena {
  using tbb::task_arena::task_arena;

  void operator()(std::size_t member) const {
    guarded([this, member] {
      next.load();
      const LimitsScope scope(limits);
      const bool is_caller = limits != nullptr && std::this_thread::get_id() == caller;
      ++busy;
      try {
        for (std::size_t end = count, task = next++; task < end; task = next++) (*job)(member, task);
      } catch (...) {
        --busy;
        throw;
      }
      if (--busy > 0 && is_caller) poll_while_busy();
    });
  }

  // Only the calling thread can learn that the user has cancelled, so it must not just wait for a long task of another.
  void poll_while_busy() const {
    constexpr double long_wait = 0.02;
    for (const double start = limits->seconds(); busy > 0;) {
      if (limits->seconds() < start + long_wait) {
        std::this_thread::yield();
      } else {
        limits->poll();
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
      }
    }
  }

  Limits* limits = nullptr;
  std::thread::id caller = std::this_thread::get_id();
  mutable std::atomic<std::size_t> busy = 0;
  mutable std::atomic<std::size_t> next = 0;
  std::size_t count = 0;
  const std::function<void(std::size_t, std::size_t)>* job = nullptr;
};

ThreadPool::ThreadPool(unsigned threads) : threads_(threads) {}
ThreadPool::~ThreadPool() = default;

std::size_t ThreadPool::size() {
  if (threads_ == 1) return 1;
  if (!arena_) {
    const auto cores = static_cast<unsigned>(tbb::this_task_arena::max_concurrency());
    threads_ = threads_ == 0 ? cores : std::min(threads_, cores);
    arena_ = std::make_unique<Arena>(static_cast<int>(threads_));
  }
  return threads_;
}

void ThreadPool::share(std::size_t count, const std::function<void(std::size_t, std::size_t)>& job) {
  const std::size_t members = std::min(size(), count);
  if (members <= 1) {
    for (std::size_t task = 0; task < count; ++task) job(0, task);
    return;
  }
  arena_->job = &job;
  arena_->limits = LimitsScope::current();
  arena_->count = count;
  arena_->next = 0;
  arena_->execute([&] { tbb::parallel_for(std::size_t{0}, members, *arena_, tbb::simple_partitioner()); });
  arena_->next.load();
  arena_->busy.load();
}

}  // namespace pincer::detail
