#include "search/crew.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>

#include "rounding/environment.hpp"

namespace pincer::detail {

// Tasks are claimed from a counter, which evens out their costs. Its operations also order a round's memory for
// ThreadSanitizer, which cannot see into oneTBB; so all else that a member reads lasts as long as the crew.
struct Crew::Arena : tbb::task_arena {
  using tbb::task_arena::task_arena;

  void operator()(std::size_t member) const {
    guarded([this, member] {
      next.load();
      for (std::size_t end = count, task = next++; task < end; task = next++) (*job)(member, task);
    });
  }

  mutable std::atomic<std::size_t> next = 0;
  std::size_t count = 0;
  const std::function<void(std::size_t, std::size_t)>* job = nullptr;
};

Crew::Crew(unsigned threads) : threads_(threads) {}
Crew::~Crew() = default;

std::size_t Crew::size() {
  if (threads_ == 1) return 1;
  if (!arena_) {
    const auto cores = static_cast<unsigned>(tbb::this_task_arena::max_concurrency());
    threads_ = threads_ == 0 ? cores : std::min(threads_, cores);
    arena_ = std::make_unique<Arena>(static_cast<int>(threads_));
  }
  return threads_;
}

void Crew::share(std::size_t count, const std::function<void(std::size_t, std::size_t)>& job) {
  const std::size_t members = std::min(size(), count);
  if (members <= 1) {
    for (std::size_t task = 0; task < count; ++task) job(0, task);
    return;
  }
  arena_->job = &job;
  arena_->count = count;
  arena_->next = 0;
  arena_->execute([&] { tbb::parallel_for(std::size_t{0}, members, *arena_, tbb::simple_partitioner()); });
  arena_->next.load();
}

}  // namespace pincer::detail
