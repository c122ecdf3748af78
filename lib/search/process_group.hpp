// The processes that share a search, and all that passes between them.
//
// Each runs the same deterministic code on the same input, so a search starts out replicated and needs no messages. If
// it lasts, they join: they check that they are in step, and deal out the open nodes. From then on they work in slices
// of time. After each, all learn every report and every finding, so that their policies stay equal and they take the
// same decision; if that is to go on, nodes move to those who are short of good ones. No node is under way at a stop.
//
// Only a limit can put them out of step, as each has its own clock and signals. One that has met a limit never joins
// again: its next message says that it leaves, and the others, if they meant to join, stop too with what they have.
#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <string>
#include <vector>

#include "pincer/peers.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail {

class ProcessGroup {
 public:
  /// The state of one process after a slice, or of all together.
  struct Report {
    std::uint64_t processed = 0;  ///< In the slice.
    std::uint64_t open = 0;
    double least_priority = 0;
    double age = 0;         ///< Of the search, in seconds.
    double overrun = 0;     ///< Seconds by which the slice was longer than it should be.
    bool is_spent = false;  ///< Its time is up, or it was cancelled.
    bool is_full = false;   ///< Its frontier is past the memory limit.

    static auto fields(auto& self) {
      return std::tie(self.processed, self.open, self.least_priority, self.age, self.overrun, self.is_spent,
                      self.is_full);
    }
  };

  explicit ProcessGroup(Peers& peers) : peers_(peers) {}

  std::size_t count() const { return peers_.count(); }
  std::size_t rank() const { return peers_.rank(); }
  /// Sends the bytes to all, and returns what each has sent, in the order of their ranks.
  std::vector<std::string> tell_all(const std::string& bytes);

  /// False if another process has met a limit. Throws if the fingerprints of their searches differ.
  bool join(std::uint64_t fingerprint);
  /// The last message of a call of the library.
  void leave(bool is_spent) noexcept;

  /// How many of so many boxes this process may process in the next slice. The quotas add up to `boxes`.
  std::uint64_t quota(std::uint64_t boxes) const;
  double slice_seconds() const { return slice_seconds_; }

  /// Ends a slice. `all_results` gets the encoded results of all, in the order of their ranks.
  Report confer(const Report& own, const std::string& results, std::vector<std::string>& all_results);
  /// Moves nodes as the last reports call for, and returns the encoded lists of those that come here.
  /// give(bound, most) takes that many at the most, of a priority up to the bound, and encodes them.
  std::vector<std::string> balance(double cutoff, const std::function<std::string(double, std::uint64_t)>& give);

 private:
  void adapt_slice(const Report& total);

  Peers& peers_;
  std::vector<Report> reports_;
  std::uint64_t slices_ = 0;
  double slice_seconds_ = tuning::shortest_slice;
  bool has_parted_ = false;
  int exceptions_at_start_ = std::uncaught_exceptions();
};

}  // namespace pincer::detail
