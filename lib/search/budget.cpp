// The options of a search: their checks, and what they mean.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "rounding/directed.hpp"
#include "search/driver.hpp"
#include "search/team.hpp"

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
    case Status::unproved: break;
  }
  return "unproved";
}

namespace detail {

Budget::Budget(const SearchOptions& options)
    : Limits(options.timeout, options.max_memory, options.cancelled), options_(&options) {
  for (const auto& [name, value] : {std::pair{"rel", options.rel}, {"abs", options.abs}, {"eq_tol", options.eq_tol}}) {
    if (value < 0 || !std::isfinite(value))
      throw Error(fmt::format("{} must be finite and at least 0, not {}", name, value));
  }
  if (!(options.timeout >= 0)) throw Error(fmt::format("timeout must be at least 0, not {}", options.timeout));
  if (options.peers != nullptr && options.peers->count() > 1) team_ = std::make_unique<Team>(*options.peers);
}

Budget::~Budget() {
  if (team_) team_->leave(is_overdue());
}

bool is_narrow(Interval enclosure, const SearchOptions& options) {
  return enclosure.is_bounded() &&
         enclosure.width() <= std::max(options.abs, mul_down(options.rel, enclosure.mignitude()));
}

}  // namespace detail
}  // namespace pincer
