#include "limits/budget.hpp"

#include "rounding/environment.hpp"

namespace pincer::detail {
namespace {

// Some tenths of a millisecond.
constexpr std::int64_t work_between_polls = 1 << 14;
constexpr std::size_t least_memory = std::size_t{16} << 20;

}  // namespace

Limits::Limits(double timeout, std::size_t max_memory, std::function<bool()> cancelled, std::int64_t spare_work)
    : timeout_(timeout),
      memory_(std::max(max_memory, least_memory)),
      cancelled_(std::move(cancelled)),
      spare_work_(spare_work) {
  if (const Limits* outer = scope_.outer()) {
    timeout_ = std::min(timeout_, outer->timeout_ - outer->seconds());
    memory_ = std::min(memory_, outer->memory_);
  } else {
    work_before_poll = work_between_polls;
  }
}

double Limits::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

bool Limits::poll() {
  if (is_spent()) return true;
  const auto is_cancelled = [this] {
    if (!cancelled_ || std::this_thread::get_id() != caller_) return false;
    const LimitsScope suspended(nullptr);
    return cancelled_();
  };
  if ((scope_.outer() != nullptr && scope_.outer()->poll()) || seconds() >= timeout_ || is_cancelled()) set_spent();
  return is_spent();
}

void Limits::set_spent() noexcept {
  if (is_spent()) return;
  spent_at_ = seconds();
  is_spent_ = true;
}

bool Limits::is_past_grace(std::int64_t work, double grace) {
  // The grace of the outer limits is not granted anew.
  if (Limits* outer = scope_.outer(); outer != nullptr && outer->is_spent()) return outer->is_past_grace(work, grace);
  return spare_work_ == 0 || ((work_past_limit_ += work) > spare_work_ && seconds() >= spent_at_ + grace);
}

void poll_limits() {
  const std::int64_t work = work_between_polls - std::exchange(work_before_poll, work_between_polls);
  Limits* const limits = LimitsScope::current();
  if (limits == nullptr) return;
  // A plan polls while it rounds upward, which the user's callback must not see.
  if (guarded([&] { return limits->poll() && limits->is_past_grace(work, current_grace); })) throw BudgetSpent{};
}

bool run_within_budget(void (*task)(void*), void* data, double grace) {
  struct Restore {
    double outer;
    ~Restore() { current_grace = outer; }
  } const restore{std::exchange(current_grace, grace)};
  try {
    task(data);
    return true;
  } catch (const BudgetSpent&) {
    work_before_poll = 0;
    return false;
  }
}

void require_memory(std::size_t bytes) {
  Limits* const limits = LimitsScope::current();
  if (limits == nullptr || bytes <= limits->memory()) return;
  limits->set_spent();
  throw BudgetSpent{};
}

}  // namespace pincer::detail
