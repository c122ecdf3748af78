#include "local/iteration.hpp"

#include <algorithm>
#include <cmath>

#include "limits/budget.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {

bool Iteration::evaluate(std::span<const double> point) {
  const std::size_t m = system_->equations();
  approximator_.evaluate(point);
  residuals_.resize(m);
  require_memory(m * point.size() * sizeof(double));
  jacobian_.resize(m * point.size());
  for (std::size_t i = 0; i < m; ++i) {
    residuals_[i] = approximator_.value(i);
    for (const Jacobian::Entry& entry : system_->jacobian().row(i)) {
      const double slope = approximator_.value(entry.output);
      jacobian_[i * point.size() + entry.column] = std::isfinite(slope) ? slope : 0;
    }
  }
  return std::all_of(residuals_.begin(), residuals_.end(), [](double x) { return std::isfinite(x); });
}

const DenseLu* Iteration::factor(const Square& square) {
  spend_flops(8 * square.size() * square.size());
  block_.clear();
  for (const std::size_t i : square.rows) {
    for (const std::size_t j : square.columns) block_.push_back(jacobian_[i * system_->dimension() + j]);
  }
  return lu_.factor(block_, square.size()) ? &lu_ : nullptr;
}

double Iteration::misfit(const Square& square) const {
  double sum = 0;
  for (const std::size_t i : square.rows) sum += std::abs(residuals_[i]);
  return sum;
}

bool Iteration::converge(std::span<double> point, const Square& square, std::span<const Interval> region, int steps) {
  if (!evaluate(point)) return false;
  double last_length = infinity;
  for (; steps > 0 && factor(square) != nullptr; --steps) {
    step_.clear();
    for (const std::size_t i : square.rows) step_.push_back(residuals_[i]);
    lu_.solve(step_);
    double length = 0;
    double size = 0;
    bool is_settled = true;
    for (std::size_t k = 0; k < square.size(); ++k) {
      length += std::abs(step_[k]);
      size += std::abs(point[square.columns[k]]);
      is_settled = is_settled && std::abs(step_[k]) <= 0x1p-51 * std::abs(point[square.columns[k]]);
    }
    const bool is_near = length <= 1e-9 * size;
    if (is_settled || !std::isfinite(length + size) ||
        (is_near && (length > 0.9 * last_length || length < 1e-25 * size)))
      break;
    last_length = length;

    start_.assign(point.begin(), point.end());
    const double before = misfit(square);
    for (int halvings = 0;; ++halvings) {
      for (std::size_t k = 0; k < square.size(); ++k) {
        const std::size_t j = square.columns[k];
        point[j] = start_[j] - std::ldexp(step_[k], -halvings);
        if (!region[j].contains(point[j])) return false;
      }
      // Badly scaled equations make a good step look worse, so in the end any step within the domain is taken.
      if (evaluate(point) && (is_near || halvings >= 3 || misfit(square) < 2 * before)) break;
      if (halvings == 12) return false;
    }
  }
  return true;
}

}  // namespace pincer::detail
