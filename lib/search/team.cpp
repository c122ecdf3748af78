#include "search/team.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <tuple>

#include "rounding/directed.hpp"
#include "search/message.hpp"

namespace pincer::detail {
namespace {

// Longer slices lose less time in waiting, and more on incumbents that others have bettered.
constexpr double usual_slice = 0.05, longest_slice = 1;
constexpr double overruns_in_slice = 20;
constexpr double slices_in_age = 50;
constexpr std::uint64_t fewest_cells_wanted = 32;

enum class Intent : char { join, leave_finished, leave_spent };

std::string greeting(Intent intent, std::uint64_t fingerprint) {
  std::string bytes;
  message::put(bytes, intent);
  message::put(bytes, fingerprint);
  return bytes;
}

// Every other one of the best cells that lie below `bound`, and `most` of them at the most.
std::vector<Cell> skim(Frontier& frontier, double bound, std::uint64_t most) {
  std::vector<Cell> kept, given;
  while (frontier.size() > 0 && frontier.least_priority() <= bound && given.size() < most) {
    (kept.size() == given.size() ? kept : given).push_back(frontier.pop());
  }
  frontier.restore(kept);
  return given;
}

}  // namespace

std::vector<std::string> Team::tell_all(const std::string& bytes) {
  return peers_.exchange(std::vector<std::string>(count(), bytes));
}

bool Team::join(std::uint64_t fingerprint) {
  const std::string own = greeting(Intent::join, fingerprint);
  const std::vector<std::string> all = tell_all(own);
  if (std::ranges::all_of(all, [&own](const std::string& other) { return other == own; })) return true;
  has_parted_ = true;
  if (std::ranges::count(all, greeting(Intent::leave_spent, 0)) > 0) return false;
  throw std::runtime_error("the processes are out of step: they need the same input, program and kind of processor");
}

void Team::leave(bool is_spent) noexcept {
  if (has_parted_ || std::uncaught_exceptions() > exceptions_at_start_) return;
  try {
    tell_all(greeting(is_spent ? Intent::leave_spent : Intent::leave_finished, 0));
  } catch (const std::exception&) {
    has_parted_ = true;  // The answer is complete without the others.
  }
}

void Team::deal(std::vector<Cell>& cells) const {
  std::vector<Cell> own;
  for (std::size_t k = peers_.rank(); k < cells.size(); k += count()) own.push_back(std::move(cells[k]));
  cells = std::move(own);
}

std::uint64_t Team::quota(std::uint64_t boxes) const {
  // The remainder goes round, so that it comes to a process that has cells.
  return boxes / count() + ((peers_.rank() + slices_) % count() < boxes % count() ? 1 : 0);
}

Team::Report Team::confer(const Report& own, std::vector<Cell>& findings) {
  std::string bytes;
  const auto fields = [](auto& report, auto visit) {
    visit(report.examined), visit(report.open), visit(report.least_priority);
    visit(report.age), visit(report.overrun), visit(report.is_spent), visit(report.is_full);
  };
  fields(own, [&bytes](const auto& field) { message::put(bytes, field); });
  bytes += message::of_cells(findings);
  findings.clear();
  reports_.clear();
  Report total{.least_priority = infinity};
  for (const std::string& received : tell_all(bytes)) {
    message::Reader reader(received);
    Report& report = reports_.emplace_back();
    fields(report, [&reader](auto& field) { reader.get(field); });
    reader.get(findings);
    total.examined += report.examined;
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
void Team::adapt_slice(const Report& total) {
  const auto dry = static_cast<std::size_t>(std::ranges::count(reports_, 0U, &Report::open));
  const bool is_short = slice_seconds_ < std::max(usual_slice, overruns_in_slice * total.overrun);
  const double wanted = slice_seconds_ * (8 * dry > count() ? 0.5 : is_short ? 1.25 : 0.9);
  slice_seconds_ = std::max(shortest_slice, std::min({wanted, longest_slice, total.age / slices_in_age}));
}

void Team::balance(Frontier& frontier, double cutoff) {
  std::uint64_t wanted = fewest_cells_wanted;  // Enough for a slice.
  for (Report& report : reports_) {
    if (report.least_priority > cutoff) report.open = 0;
    wanted = std::max(wanted, report.examined);
  }
  // The best placed gives to the worst, the second to the last but one, and so on. A single cell cannot be shared.
  const auto standing = [this](std::size_t rank) {
    const Report& report = reports_[rank];
    return std::tuple(report.open < 2, report.open == 0, report.least_priority, ~report.open, rank);
  };
  std::vector<std::size_t> order(count());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, standing);

  std::vector<std::string> outgoing(count(), message::of_cells({}));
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
    outgoing[to] = message::of_cells(skim(frontier, bound, wanted));
  }
  if (!is_any_moving) return;
  std::vector<Cell> cells;
  for (const std::string& received : peers_.exchange(outgoing)) message::Reader(received).get(cells);
  frontier.restore(cells);
}

std::vector<Cell> Team::gather(const std::vector<Cell>& own) {
  std::vector<Cell> cells;
  for (const std::string& received : tell_all(message::of_cells(own))) message::Reader(received).get(cells);
  return cells;
}

}  // namespace pincer::detail
