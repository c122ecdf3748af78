#include "search/crew.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>

#include "rounding/environment.hpp"

namespace pincer::detail {

struct Crew::Arena : tbb::task_arena {
  using tbb::task_arena::task_arena;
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
  // Tasks are claimed from a counter, which evens out their costs. Its operations also order the round's memory for
  // ThreadSanitizer, which cannot see into oneTBB.
  std::atomic<std::size_t> next;
  next.store(0);
  const auto work = [&next, &job, count](std::size_t member) {
    guarded([&] {
      for (std::size_t task = next++; task < count; task = next++) job(member, task);
    });
  };
  const std::size_t members = std::min(size(), count);
  if (members <= 1) return work(0);
  arena_->execute([&] { tbb::parallel_for(std::size_t{0}, members, work, tbb::simple_partitioner()); });
  next.load();
}

}  // namespace pincer::detail
