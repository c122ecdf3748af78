// The time, the memory and the cancellation of one call of the library, for every layer to consult.
//
// The limits of the call in progress belong to the thread, so a long loop needs no argument: it tells spend() of its
// work, and require_memory() of a large allocation. Both throw BudgetSpent, and do nothing outside such a call. Code
// that holds a result catches that with within_budget(), and goes on with what it had before.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <thread>
#include <utility>

namespace pincer::detail {

/// It never leaves the library, and is no std::exception, so that no handler of errors takes it.
struct BudgetSpent {};

/// Seconds for which work may go on past a limit before BudgetSpent is thrown. Most loops stop by themselves in that
/// time, and keep more than the exception would.
constexpr double usual_grace = 0.1;
/// The same for the steps that make an answer of what was found.
constexpr double final_grace = 0.5;

class Limits;

/// While it lasts, these are the limits of the thread. Null suspends all limits, as for a callback of the user.
class LimitsScope {
 public:
  explicit LimitsScope(Limits* limits) noexcept : outer_(std::exchange(current_, limits)) {}
  ~LimitsScope() { current_ = outer_; }
  LimitsScope(const LimitsScope&) = delete;
  LimitsScope& operator=(const LimitsScope&) = delete;

  static Limits* current() noexcept { return current_; }
  Limits* outer() const noexcept { return outer_; }

 private:
  static inline constinit thread_local Limits* current_ = nullptr;
  Limits* outer_;
};

/// They apply to the thread that makes them for as long as they last, together with those that applied before.
class Limits {
 public:
  /// `cancelled` may be empty, and is called on this thread only. Past a limit, `spare_work` is allowed however long it
  /// takes, so that the answer to a small problem does not depend on the load of the machine. Zero allows no grace at
  /// all.
  Limits(double timeout, std::size_t max_memory, std::function<bool()> cancelled, std::int64_t spare_work = 1 << 18);

  double seconds() const;
  /// The bytes that one structure may take. However low the limit is, it leaves room for a small problem.
  std::size_t memory() const noexcept { return memory_; }

  /// Looks at the clock and, on the calling thread, asks whether the user has cancelled. Then it is as is_spent().
  bool poll();
  /// Whether a limit has been found. Once true, always true.
  bool is_spent() const noexcept { return is_spent_.load(std::memory_order_relaxed); }
  void set_spent() noexcept;
  /// As poll(), but it neither asks the user nor changes is_spent().
  bool is_overdue() const { return is_spent() || seconds() >= timeout_; }
  /// Counts work that was done past a limit, and says whether it is time to give up.
  bool is_past_grace(std::int64_t work, double grace);

 private:
  LimitsScope scope_{this};
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::thread::id caller_ = std::this_thread::get_id();
  double timeout_;
  std::size_t memory_;
  std::function<bool()> cancelled_;
  std::int64_t spare_work_;
  std::atomic<bool> is_spent_ = false;
  std::atomic<double> spent_at_ = 0;
  std::atomic<std::int64_t> work_past_limit_ = 0;
};

inline constinit thread_local std::int64_t work_before_poll = 0;
inline constinit thread_local double current_grace = usual_grace;

/// The slow path of spend().
void poll_limits();

/// Counts work, in units of about one interval operation. Throws BudgetSpent once a limit and its grace have passed.
inline void spend(std::size_t work) {
  work_before_poll -= static_cast<std::int64_t>(work);
  if (work_before_poll < 0) [[unlikely]] {
    poll_limits();
  }
}

/// For so many operations on doubles.
inline void spend_flops(std::size_t count) { spend(1 + count / 16); }

/// For step `index` of a tight loop of `count` steps, which are each one unit of work.
inline void spend_step(std::size_t index, std::size_t count) {
  constexpr std::size_t stride = 1024;
  if (index % stride == 0) spend(std::min(stride, count - index));
}

/// Before a structure grows to this size. If that is too large, it spends the budget and throws BudgetSpent.
void require_memory(std::size_t bytes);

/// It is out of line because GCC 12, if it sees the handler, may drop the value that `x` had before `x = f()` threw.
bool run_within_budget(void (*task)(void*), void* data, double grace);

/// Calls body(). False if that was cut short, so many seconds past a limit.
template <class Body>
bool within_budget(Body body, double grace = current_grace) {
  return run_within_budget([](void* data) { (*static_cast<Body*>(data))(); }, &body, grace);
}

}  // namespace pincer::detail
