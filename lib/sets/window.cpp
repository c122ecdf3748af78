#include "sets/window.hpp"

#include <algorithm>
#include <cmath>

#include "rounding/directed.hpp"
#include "sets/cut.hpp"

namespace pincer::detail::sets {
namespace {

// normal·y lies in slopes·α + the result, with y = lo + radius·(1 + α) on each side.
Interval on_cube(const Normal& normal, std::span<const Interval> window, Vector& slopes) {
  Interval rest;
  for (std::size_t i = 0; i < window.size(); ++i) {
    const Interval slope = normal[i] * ((Interval(window[i].hi()) - window[i].lo()) * 0.5);
    slopes[i] = slope.mid();
    rest += normal[i] * window[i].lo() + slope + (slope - slopes[i]) * Interval(-1, 1);
  }
  return rest;
}

}  // namespace

double most_share(const Normal& normal, std::span<const Interval> window, Interval extent) {
  Vector slopes{};
  const Interval band = extent - on_cube(normal, window, slopes);
  return Cut(slopes, 0).at_most(band.lo(), band.hi());
}

void Intersection::require(const Normal& normal, double sign, double bound) {
  HalfSpace half{};
  half.bound = sub_down(bound, (sign * on_cube(normal, window_, half.slopes)).hi());
  for (double& slope : half.slopes) slope *= sign;
  is_lost_ = is_lost_ || !std::isfinite(half.bound);
  for (std::size_t k = 0; k < count_ && !is_lost_; ++k) {
    if (absorb(halves_[k], half)) return;
  }
  is_lost_ = is_lost_ || count_ == halves_.size();
  if (!is_lost_) halves_[count_++] = half;
}

// Two that are nearly parallel would each be charged for what both cut off, so one moves in until it implies the other:
// b·α <= λ·a·α + Σ|b - λ·a| for any λ > 0.
bool Intersection::absorb(HalfSpace& kept, const HalfSpace& other) const {
  double own = 0, others = 0, skew = 0;
  for (std::size_t i = 0; i < window_.size(); ++i) {
    own += std::abs(kept.slopes[i]);
    others += std::abs(other.slopes[i]);
  }
  const double ratio = others / own;
  if (!(ratio > 0 && ratio < infinity)) return false;
  for (std::size_t i = 0; i < window_.size(); ++i)
    skew = add_up(skew, (other.slopes[i] - Interval(ratio) * kept.slopes[i]).magnitude());
  if (skew > 0.2 * others) return false;
  kept.bound = std::min(kept.bound, div_down(sub_down(other.bound, skew), ratio));
  return true;
}

double Intersection::least_share() const {
  if (is_lost_) return 0;
  double missed = count_ == 0 ? 0 : 0x1p-53;
  for (std::size_t k = 0; k < count_ && missed < 1; ++k)
    missed = add_up(missed, sub_up(1, Cut(halves_[k].slopes, 0).at_least(-infinity, halves_[k].bound)));
  return std::max(sub_down(1, missed), 0.0);
}

}  // namespace pincer::detail::sets
