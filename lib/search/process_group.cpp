#include "search/process_group.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <tuple>

#include "rounding/directed.hpp"
#include "search/encoding.hpp"

namespace pincer::detail {
namespace {

enum class Intent : char { join, leave_finished, leave_spent };

std::string greeting(Intent intent, std::uint64_t fingerprint) { return encoded(intent, fingerprint); }

}  // namespace

std::vector<std::string> ProcessGroup::tell_all(const std::string& bytes) {
  return peers_.exchange(std::vector<std::string>(count(), bytes));
}

bool ProcessGroup::join(std::uint64_t fingerprint) {
  const std::string own = greeting(Intent::join, fingerprint);
  const std::vector<std::string> all = tell_all(own);
  if (std::ranges::all_of(all, [&own](const std::string& other) { return other == own; })) return true;
  has_parted_ = true;
  if (std::ranges::count(all, greeting(Intent::leave_spent, 0)) > 0) return false;
  throw std::runtime_error("the processes are out of step: they need the same input, program and kind of processor");
}

void ProcessGroup::leave(bool is_spent) noexcept {
  if (has_parted_ || std::uncaught_exceptions() > exceptions_at_start_) return;
  try {
    tell_all(greeting(is_spent ? Intent::leave_spent : Intent::leave_finished, 0));
  } catch (const std::exception&) {
    has_parted_ = true;  // The answer is complete without the others.
  }
}

std::uint64_t ProcessGroup::quota(std::uint64_t boxes) const {
  // The remainder goes round, so that it comes to a process that has nodes.
  return boxes / count() + ((peers_.rank() + slices_) % count() < boxes % count() ? 1 : 0);
}

ProcessGroup::Report ProcessGroup::confer(const Report& own, const std::string& results,
                                          std::vector<std::string>& all_results) {
  reports_.clear();
  Report total{.least_priority = infinity};
  for (std::string_view received : tell_all(encoded(own) + results)) {
    Report& report = reports_.emplace_back();
    decode(received, report);
    all_results.emplace_back(received);
    total.processed += report.processed;
    total.open += report.open;
    total.least_priority = std::min(total.least_priority, report.least_priority);
    total.age = std::max(total.age, report.age);
    total.overrun = std::max(total.overrun, report.overrun);
    total.is_spent = total.is_spent || report.is_spent;
  }
  ++slices_;
  adapt_slice(total);
  return total;
}

// All wait for the last to end its slice, which calls for long slices. Those that run dry wait for the rest of theirs,
// which calls for short ones.
void ProcessGroup::adapt_slice(const Report& total) {
  const auto dry = static_cast<std::size_t>(std::ranges::count(reports_, 0U, &Report::open));
  const bool is_short = slice_seconds_ < std::max(tuning::usual_slice, tuning::overruns_in_slice * total.overrun);
  const double wanted = slice_seconds_ * (8 * dry > count() ? 0.5 : is_short ? 1.25 : 0.9);
  slice_seconds_ =
      std::max(tuning::shortest_slice, std::min({wanted, tuning::longest_slice, total.age / tuning::slices_in_age}));
}

std::vector<std::string> ProcessGroup::balance(double cutoff,
                                               const std::function<std::string(double, std::uint64_t)>& give) {
  std::uint64_t wanted = tuning::fewest_nodes_moved;  // Enough for a slice.
  for (Report& report : reports_) {
    if (report.least_priority > cutoff) report.open = 0;
    wanted = std::max(wanted, report.processed);
  }
  // The best placed gives to the worst, the second to the last but one, and so on. A single node cannot be shared.
  const auto standing = [this](std::size_t rank) {
    const Report& report = reports_[rank];
    return std::tuple(report.open < 2, report.open == 0, report.least_priority, ~report.open, rank);
  };
  std::vector<std::size_t> order(count());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, standing);

  std::vector<std::string> outgoing(count(), encoded(std::vector<int>()));
  bool is_any_moving = false;
  for (std::size_t k = 0; k < count() / 2; ++k) {
    const std::size_t to = order[count() - 1 - k];
    const Report &giver = reports_[order[k]], &taker = reports_[to];
    const bool has_few = taker.open < std::min(wanted, giver.open / 2);
    const bool has_worse = giver.open >= 2 && giver.least_priority < taker.least_priority && !taker.is_full;
    if (!has_few && !has_worse) continue;
    is_any_moving = true;
    if (order[k] != peers_.rank()) continue;
    const double bound = has_few ? cutoff : std::nextafter(taker.least_priority, -infinity);
    outgoing[to] = give(bound, wanted);
  }
  return is_any_moving ? peers_.exchange(outgoing) : std::vector<std::string>();
}

}  // namespace pincer::detail
