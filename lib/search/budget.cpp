// The options of a search: their checks, and what they mean.
#include <fmt/format.h>

#include <cmath>

#include "search/budget.hpp"
#include "search/checkpoint.hpp"
#include "search/process_group.hpp"
#include "tuning/tuning.hpp"

namespace pincer {

std::string_view to_string(Status status) {
  switch (status) {
    case Status::converged: return "converged";
    case Status::complete: return "complete";
    case Status::proved: return "proved";
    case Status::empty: return "empty";
    case Status::infeasible: return "infeasible";
    case Status::stalled: return "stalled";
    case Status::limit: return "limit";
    case Status::refuted: return "refuted";
    case Status::unproved: break;
  }
  return "unproved";
}

namespace detail {

Budget::Budget(const SearchOptions& options)
    : Limits(options.timeout, options.max_memory, options.cancelled),
      options_(&options),
      max_boxes_(options.max_boxes),
      next_report_(tuning::seconds_between_reports) {
  for (const auto& [name, value] : {std::pair{"rel", options.rel}, {"abs", options.abs}, {"eq_tol", options.eq_tol}}) {
    if (value < 0 || !std::isfinite(value))
      throw Error(fmt::format("{} must be finite and at least 0, not {}", name, value));
  }
  if (!(options.timeout >= 0)) throw Error(fmt::format("timeout must be at least 0, not {}", options.timeout));
  if (options.peers != nullptr && options.peers->count() > 1) group_ = std::make_unique<ProcessGroup>(*options.peers);
}

Budget::~Budget() {
  if (group_) group_->leave(is_overdue());
}

void Budget::open_checkpoint(std::uint64_t question) {
  checkpoint_ = std::make_unique<Checkpoint>(options_->checkpoint, options_->checkpoint_interval, question, group());
  max_boxes_ += std::min(checkpoint_->boxes_before(), std::numeric_limits<std::uint64_t>::max() - max_boxes_);
}

void Budget::report(const Progress& progress) {
  const LimitsScope suspended(nullptr);
  options_->progress(progress);
  next_report_ = progress.seconds + tuning::seconds_between_reports;
}

}  // namespace detail
}  // namespace pincer
