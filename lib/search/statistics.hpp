// Counts of what each technique of a search costs and gains.
#pragma once

#include <algorithm>
#include <chrono>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "pincer/search.hpp"

namespace pincer::detail {

struct Tally : TechniqueStatistics {
  static auto fields(auto& self) { return std::tie(self.name, self.calls, self.discarded, self.gain, self.seconds); }
};
using Tallies = std::vector<Tally>;

/// Adds each tally to the entry of its name, which is appended if there is none.
template <class Entry>
void accumulate(std::vector<Entry>& totals, const Tallies& tallies) {
  for (const Tally& tally : tallies) {
    auto total = std::ranges::find(totals, tally.name, &TechniqueStatistics::name);
    if (total == totals.end()) total = totals.insert(total, Entry{TechniqueStatistics{tally.name}});
    total->calls += tally.calls;
    total->discarded += tally.discarded;
    total->gain += tally.gain;
    total->seconds += tally.seconds;
  }
}

/// What all threads have reported up to the last round of one search.
struct SearchTotals {
  std::uint64_t boxes = 0;
  Tallies tallies;

  static auto fields(auto& self) { return std::tie(self.boxes, self.tallies); }
};

/// The tallies of one thread.
class Meter {
 public:
  /// Outside a search.
  Meter() = default;
  Meter(const SearchTotals& totals, bool is_on) : totals_(&totals), is_on_(is_on) {}

  /// Whether the user has asked for statistics.
  bool is_on() const { return is_on_; }
  bool is_in_search() const { return totals_ != nullptr; }
  /// These two are for a meter in a search.
  std::uint64_t boxes() const { return totals_->boxes; }
  const Tally* total(std::string_view name) const;

  Tallies take() { return std::exchange(tallies_, {}); }

  /// Adds the time for which it lasts to a tally. With an empty name it does nothing.
  class Stopwatch {
   public:
    Stopwatch(Meter& meter, std::string_view name);
    ~Stopwatch();
    /// Counts a call on one box, which removed this share of it.
    void count(double share) const;

   private:
    Meter* meter_ = nullptr;
    std::size_t index_ = 0;
    std::chrono::steady_clock::time_point start_;
  };
  /// One that runs only if the user has asked for statistics.
  Stopwatch time(std::string_view name) { return {*this, is_on_ ? name : ""}; }

 private:
  const SearchTotals* totals_ = nullptr;
  bool is_on_ = false;
  Tallies tallies_;
};

}  // namespace pincer::detail
