#include <limits>

#include "limits/budget.hpp"
#include "pincer/read.hpp"

namespace pincer::detail {

bool read_within_limits(const SearchOptions& options, const std::function<void()>& read) {
  // Nothing at all is known of a problem that was not read, so reading gets more grace than a search. Its memory is
  // bounded by the limits on the size of the input.
  constexpr double grace = 0.3;
  constexpr std::int64_t spare_work = 1 << 21;
  const Limits limits(options.timeout, std::numeric_limits<std::size_t>::max(), options.cancelled, spare_work);
  return within_budget(read, grace);
}

}  // namespace pincer::detail
