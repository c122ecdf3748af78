#include "solve/branching.hpp"

#include <algorithm>
#include <cmath>

#include "rounding/directed.hpp"

namespace pincer::detail::solving {
namespace {

constexpr double horizon = 1e100;

}  // namespace

bool is_vast(Interval side) { return side.magnitude() / 16 > std::max(side.mignitude(), 1.0); }

std::optional<double> dividing_point(Interval side) {
  const double near = side.mignitude();
  const double far = side.magnitude();
  const double sign = side.hi() > -side.lo() ? 1 : -1;
  // Off the middle, where roots like to lie and would have to be found from both sides.
  double point = 0.51 * side.lo() + 0.49 * side.hi();
  if (far == infinity) {
    if (near >= horizon) return std::nullopt;
    point = side.is_entire() ? 0 : sign * std::max(8.0, near * near);
  } else if (is_vast(side)) {
    point = std::min(side.hi(), -side.lo()) > 1 ? 0 : sign * std::sqrt(far) * std::sqrt(std::max(near, 1.0));
  }
  if (!(side.lo() < point && point < side.hi())) point = side.mid();
  return side.lo() < point && point < side.hi() ? std::optional(point) : std::nullopt;
}

std::span<const std::size_t> Smear::rank(const Box& box) {
  evaluate_natural(system_->with_jacobian(), box, values_);
  scores_.assign(box.size(), 0);
  for (std::size_t i = 0; i < system_->equations(); ++i) {
    const std::span<const System::Entry> row = system_->row(i);
    shares_.clear();
    bool has_slopes = values_[system_->with_jacobian().outputs[i]].regularity >= Regularity::continuous;
    double variation = 0;
    double bending = 0;
    for (const System::Entry entry : row) {
      const Interval slope = values_[entry.node].range;
      shares_.push_back((0.3 * slope.magnitude() + slope.width()) * box[entry.column].width());
      variation += slope.magnitude() * box[entry.column].width();
      bending += slope.width() * box[entry.column].width();
      has_slopes = has_slopes && shares_.back() < 1e300;
    }
    double total = 0;
    for (std::size_t k = 0; k < row.size(); ++k) {
      // At a pole or a step, or on overflow, the slopes say nothing.
      const Interval side = box[row[k].column];
      if (!has_slopes) shares_[k] = std::min(side.width() / std::max(side.mignitude(), 1.0), 1e300);
      total += shares_[k];
    }
    // An equation that is all but linear on the box gains nothing from a division.
    const double weight = has_slopes ? std::sqrt(std::min(bending / variation, 1.0)) + 1e-9 : 1;
    for (std::size_t k = 0; k < row.size() && total > 0; ++k) scores_[row[k].column] += weight * shares_[k] / total;
  }
  order_.clear();
  for (std::size_t j = 0; j < box.size(); ++j) {
    if (!dividing_point(box[j])) continue;
    if (!box[j].is_bounded()) scores_[j] = 1e6 * (1 + 1 / (1 + box[j].mignitude()));
    order_.push_back(j);
  }
  std::sort(order_.begin(), order_.end(),
            [&](std::size_t a, std::size_t b) { return std::pair(-scores_[a], a) < std::pair(-scores_[b], b); });
  return order_;
}

}  // namespace pincer::detail::solving
