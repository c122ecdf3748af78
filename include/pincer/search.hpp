#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pincer/function.hpp"
#include "pincer/interval.hpp"

namespace pincer {

/// How a computation ended. Whatever it is, the bounds returned are valid.
enum class Status {
  converged,   ///< The enclosures are as narrow as was asked.
  complete,    ///< The whole box was searched for solutions.
  proved,      ///< A solution exists in the enclosure, or the claims hold.
  empty,       ///< The function has no value anywhere.
  infeasible,  ///< No point meets the constraints.
  stalled,     ///< Something keeps the enclosures from narrowing; the obstacles of the answer say what.
  limit,       ///< Time, boxes or memory ran out, or the search was cancelled.
  unproved,    ///< No proof was found.
  refuted,     ///< A counterexample is proved.
};

std::string_view to_string(Status status);

struct Progress {
  std::uint64_t boxes = 0;  ///< Examined so far.
  std::uint64_t open = 0;   ///< Waiting to be examined.
  double seconds = 0;
  std::string_view quantity{};              ///< What is being enclosed, such as "min"; may be empty.
  Interval enclosure = Interval::entire();  ///< Its enclosure so far.
};

/// What one technique of a search has cost and gained.
struct TechniqueStatistics {
  std::string name;
  std::uint64_t calls = 0;      ///< The boxes that it worked on.
  std::uint64_t discarded = 0;  ///< Those of them that it settled.
  double gain = 0;              ///< The sum over the calls of the share of the box that it removed.
  double seconds = 0;           ///< Of all threads together.
};

class Peers;

/// The absolute tolerance where none is given. It stands for 1e-9, and on a problem whose scale is below 1e-3 it asks
/// for 1e-9 of that scale, as far as a limited effort reaches. It is a little less than 1e-9, which means just that.
inline constexpr double default_abs = 9.99999999999999e-10;

/// An enclosure is narrow enough when its width is at most max(abs, rel times its smallest magnitude).
struct SearchOptions {
  double rel = 1e-6;
  double abs = default_abs;
  double timeout = 60;  ///< Seconds; may be infinite.
  std::uint64_t max_boxes = std::numeric_limits<std::uint64_t>::max();
  unsigned threads = 0;  ///< 0 means every core. The answer does not depend on it.
  double eq_tol = 0;     ///< Equality constraints need hold only within this.
  /// Bytes for the open boxes, and for each other large structure. Near it the search goes depth first; past it, and
  /// past 16 MiB, the call ends as at the time limit.
  std::size_t max_memory = std::size_t{1} << 29;
  /// Polled often, on the calling thread; true ends the call as the time limit does.
  std::function<bool()> cancelled{};
  /// Called on the calling thread, about ten times a second.
  std::function<void(const Progress&)> progress{};
  /// The processes that share the search, if there are several (peers.hpp).
  Peers* peers = nullptr;
  /// A constant that takes the place of `eq_tol`, for a tolerance that no double is: Function::parse("0.1", {}).
  std::optional<Function> exact_eq_tol{};
  /// If given, each technique adds to its entry here. That takes a little time, and does not change the answer.
  std::vector<TechniqueStatistics>* statistics = nullptr;
  /// A file in which the search is saved as it goes, and from which it resumes if that is there (docs/checkpoints.md).
  std::string checkpoint{};
  double checkpoint_interval = 30;  ///< Seconds between two saves.
};

}  // namespace pincer
