#include "local/continuum.hpp"

#include <algorithm>
#include <cmath>

#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "limits/budget.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {

// Sets how far from zero each equation may be at the point, and tells whether all are that near.
bool ContinuumProbe::is_within_noise() {
  Box around = point_box(point_);
  for (std::size_t j = 0; j < around.size(); ++j) {
    around[j] =
        widened(around[j], 0x1p-50 * std::abs(point_[j]) + 1e-11 * std::min(scales_[j], 1 + std::abs(point_[j])));
  }
  evaluate_natural(system_->values(), around, values_);
  noise_.clear();
  bool is_within = true;
  for (const NodeId id : system_->values().outputs) {
    const Interval range = values_[id].range;
    // Affine forms have more rounding noise than intervals.
    noise_.push_back(range.is_bounded() || holds_zero(range) ? 32 * range.width() : 0);
    is_within = is_within && !range.is_empty() && range.mignitude() <= noise_.back();
  }
  return is_within;
}

// A Gauss-Newton step of least norm, in units of the box. Returns the distance that the equations ask for.
double ContinuumProbe::step(std::span<const Interval> region) {
  const std::size_t m = system_->equations();
  const std::size_t n = point_.size();
  spend(m * n);
  rows_.assign(iteration_.jacobian().begin(), iteration_.jacobian().end());
  multipliers_.resize(m);
  double distance = 0;
  for (std::size_t i = 0; i < m; ++i) {
    double norm = 0;
    for (std::size_t j = 0; j < n; ++j) norm += std::abs(rows_[i * n + j] *= scales_[j]);
    // An equation that is all noise would only pull the point off the others.
    const double scale = std::isnormal(norm) && norm > noise_[i] ? 1 / norm : 0;
    for (std::size_t j = 0; j < n; ++j) rows_[i * n + j] *= scale;
    multipliers_[i] = iteration_.residuals()[i] * scale;
    distance += std::abs(multipliers_[i]);
  }
  normal_.resize(m * m);
  for (std::size_t i = 0; i < m; ++i) {
    spend_flops(2 * i * system_->jacobian().row(i).size());
    for (std::size_t k = 0; k <= i; ++k) {
      double sum = 0;
      for (const Jacobian::Entry& entry : system_->jacobian().row(i))
        sum += rows_[i * n + entry.column] * rows_[k * n + entry.column];
      normal_[i * m + k] = normal_[k * m + i] = sum;
    }
    // Damping that fades with the distance keeps the convergence quick on a set of solutions that is not isolated.
    normal_[i * m + i] += std::clamp(1e-2 * distance * distance, 1e-14, 1e-3);
  }
  if (!std::isfinite(distance) || !lu_.factor(normal_, m)) return infinity;
  lu_.solve(multipliers_);
  for (std::size_t j = 0; j < n; ++j) {
    double change = 0;
    for (std::size_t i = 0; i < m; ++i) change += rows_[i * n + j] * multipliers_[i];
    if (std::isfinite(change)) point_[j] = std::clamp(point_[j] - change * scales_[j], region[j].lo(), region[j].hi());
  }
  return distance;
}

// With the coordinate of `side` held at a fraction of its width.
bool ContinuumProbe::finds_root(const Box& box, std::size_t side, double fraction) {
  Box region = box;
  point_.resize(box.size());
  scales_.resize(box.size());
  for (std::size_t j = 0; j < box.size(); ++j) {
    const bool is_bounded = box[j].width() < 1e300;
    // Off the middle, where symmetric problems have their singularities.
    const double offset = j == side ? fraction : 0.45 + 0.013 * static_cast<double>(j % 8);
    point_[j] = is_bounded ? box[j].lo() + offset * box[j].width() : std::clamp(offset, box[j].lo(), box[j].hi());
    scales_[j] = j == side ? 0 : is_bounded ? box[j].width() : 1 + std::abs(point_[j]);
    region[j] = meet(widened(box[j], scales_[j]), unchecked(-largest, largest));
  }
  if (is_within_noise()) return true;
  double least = infinity;
  for (int steps = 0, idle = 0; steps < 200 && idle < 2 && iteration_.evaluate(point_); ++steps) {
    const double distance = step(region);
    idle = distance < 0.9 * least ? 0 : idle + 1;
    least = std::min(least, distance);
    if (distance < 1e-13) break;
  }
  return is_within_noise();
}

bool ContinuumProbe::spans(const Box& box, std::size_t side) {
  return finds_root(box, side, 0.37) && finds_root(box, side, 0.61);
}

}  // namespace pincer::detail
