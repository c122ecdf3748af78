#include "search/statistics.hpp"

namespace pincer::detail {

const Tally* Meter::total(std::string_view name) const {
  const auto found = std::ranges::find(totals_->tallies, name, &Tally::name);
  return found == totals_->tallies.end() ? nullptr : &*found;
}

Meter::Stopwatch::Stopwatch(Meter& meter, std::string_view name) {
  if (name.empty()) return;
  meter_ = &meter;
  index_ = std::ranges::find(meter.tallies_, name, &Tally::name) - meter.tallies_.begin();
  if (index_ == meter.tallies_.size()) meter.tallies_.push_back({{std::string(name)}});
  start_ = std::chrono::steady_clock::now();
}

Meter::Stopwatch::~Stopwatch() {
  if (meter_ != nullptr)
    meter_->tallies_[index_].seconds +=
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Meter::Stopwatch::count(double share) const {
  if (meter_ == nullptr) return;
  Tally& tally = meter_->tallies_[index_];
  ++tally.calls;
  tally.discarded += share == 1 ? 1 : 0;
  tally.gain += share;
}

}  // namespace pincer::detail
