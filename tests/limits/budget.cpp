// The limits themselves: scopes, nesting, memory and threads.
#include "limits/budget.hpp"

#include <doctest/doctest.h>

#include <atomic>
#include <limits>
#include <thread>

#include "search/thread_pool.hpp"

using namespace pincer::detail;

namespace {

constexpr double never = std::numeric_limits<double>::infinity();
constexpr std::size_t much_work = 1 << 20, mebibyte = 1 << 20;

bool can_work() {
  return within_budget([] { spend(much_work); }, 0);
}

}  // namespace

TEST_CASE("limits apply while they last, to inner limits too, and not to the callback") {
  CHECK(can_work());
  {
    bool is_cancelled = false;
    const Limits outer(never, 0, [&] { return can_work() && is_cancelled; });
    CHECK(can_work());
    const Limits inner(never, 100 * mebibyte, {});
    CHECK(inner.memory() == outer.memory());
    is_cancelled = true;
    CHECK(!can_work());
    is_cancelled = false;
    CHECK(!can_work());
  }
  CHECK(can_work());
}

TEST_CASE("a little work is allowed past a limit") {
  const Limits limits(0, 0, {});
  CHECK(within_budget([] { spend(much_work / 8); }, 0));
  CHECK(limits.is_spent());
  CHECK(!can_work());
}

TEST_CASE("an allocation past the limit spends the budget") {
  const Limits limits(never, 100 * mebibyte, {});
  CHECK(within_budget([] { require_memory(100 * mebibyte); }));
  CHECK(!limits.is_spent());
  CHECK(!within_budget([] { require_memory(100 * mebibyte + 1); }));
  CHECK(limits.is_spent());
}

TEST_CASE("the calling thread alone asks the user, and the others stop too") {
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<int> polls = 0, foreign_polls = 0, stopped = 0;
  const auto cancelled = [&] {
    foreign_polls += std::this_thread::get_id() == caller ? 0 : 1;
    return ++polls > 50;
  };
  const Limits limits(never, 0, cancelled, 0);
  ThreadPool(2).share(8, [&](std::size_t /*member*/, std::size_t /*task*/) {
    while (can_work()) std::this_thread::yield();
    ++stopped;
  });
  CHECK(stopped == 8);
  CHECK(foreign_polls == 0);
}
