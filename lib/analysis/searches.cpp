#include "analysis/searches.hpp"

#include <algorithm>

namespace pincer::detail {
namespace {

constexpr std::uint64_t first_pass_boxes = 1000;
// Progress is reported between batches of so many jobs for each thread.
constexpr std::size_t jobs_in_batch = 16;
// Past a limit a job still gives the bound of one pass, but thousands of those would take seconds.
constexpr std::size_t most_late_jobs = 2000;

SearchOptions without_peers(SearchOptions options) {
  if (!options.checkpoint.empty())
    throw Error("a checkpoint holds one search, so it cannot be used with several formulas, a sweep or sensitivity");
  options.peers = nullptr;
  return options;
}

}  // namespace

Searches::Searches(const SearchOptions& options)
    : options_(options), own_(without_peers(options)), budget_(own_), pool_(options.threads) {}

SearchOptions Searches::whole() const {
  SearchOptions options = options_;
  options.timeout = budget_.is_spent() ? 0 : std::max(options.timeout - budget_.seconds(), 0.0);
  return options;
}

void Searches::share(std::size_t count, const std::function<void(std::size_t, SearchOptions)>& job) {
  // Statistics are gathered on one thread, and processes go through the searches together.
  const bool is_serial = count == 1 || options_.statistics != nullptr || options_.peers != nullptr;
  for (std::size_t first = 0, late = 0; first < count && late < most_late_jobs;) {
    const std::size_t size = is_serial ? 1 : std::min(count - first, jobs_in_batch * pool_.size());
    if (is_serial) {
      job(first, whole());
    } else {
      pool_.share(size, [&](std::size_t /*member*/, std::size_t task) {
        SearchOptions options = whole();
        options.threads = 1;
        options.cancelled = {};
        options.progress = {};
        job(first + task, std::move(options));
      });
    }
    first += size;
    budget_.poll();
    if (options_.peers == nullptr && budget_.is_spent()) late += size;
    if (budget_.is_report_due()) budget_.report({boxes_, count - first, budget_.seconds()});
  }
}

std::vector<Range> Searches::ranges(std::size_t count,
                                    const std::function<Range(std::size_t, const SearchOptions&)>& search) {
  std::vector<Range> results(count);
  const bool has_two_passes = count > 1 && options_.max_boxes > first_pass_boxes;
  share(count, [&](std::size_t index, SearchOptions options) {
    if (has_two_passes) options.max_boxes = first_pass_boxes;
    results[index] = search(index, options);
    boxes_ += results[index].boxes;
  });
  for (std::size_t index = 0; has_two_passes && index < count; ++index) {
    if (results[index].boxes < first_pass_boxes || (options_.peers == nullptr && is_overdue())) continue;
    Range again = search(index, whole());
    if (again.status != Status::limit || results[index].outer.contains(again.outer)) results[index] = std::move(again);
  }
  return results;
}

Problem with_formula(const Problem& problem, const Function& formula) {
  return {problem.variables, {formula}, problem.constraints};
}

}  // namespace pincer::detail
