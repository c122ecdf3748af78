#pragma once

#include "search/driver.hpp"

namespace pincer::detail::linear {

/// The time limit and the cancellation of a computation that runs on the calling thread, without the driver.
class Deadline {
 public:
  /// Throws Error for an option out of range. The options must outlive it.
  explicit Deadline(const SearchOptions& options) : budget_(options) {}

  const SearchOptions& options() const { return budget_.options(); }

  /// Once true, always true.
  bool has_passed() {
    passed_ = passed_ || budget_.is_overdue() || (options().cancelled && options().cancelled());
    return passed_;
  }

 private:
  Budget budget_;
  bool passed_ = false;
};

}  // namespace pincer::detail::linear
