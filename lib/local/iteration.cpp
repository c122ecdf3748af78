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
  for (std::size_t i = 0; i < m; ++i) residuals_[i] = approximator_.value(i);
  return std::all_of(residuals_.begin(), residuals_.end(), [](double x) { return std::isfinite(x); });
}

double Iteration::slope(const Jacobian::Entry& entry) const {
  const double value = approximator_.value(entry.output);
  return std::isfinite(value) ? value : 0;
}

std::span<const double> Iteration::jacobian() {
  const std::size_t m = system_->equations(), n = system_->dimension();
  require_memory(m * n * sizeof(double));
  jacobian_.resize(m * n);
  for (std::size_t i = 0; i < m; ++i) {
    for (const Jacobian::Entry& entry : system_->jacobian().row(i)) jacobian_[i * n + entry.column] = slope(entry);
  }
  return jacobian_;
}

void Iteration::gather(const Square& square) {
  constexpr std::uint32_t held = -1;
  places_.assign(system_->dimension(), held);
  for (std::uint32_t k = 0; k < square.size(); ++k) places_[square.columns[k]] = k;
  entries_.clear();
  for (std::uint32_t k = 0; k < square.size(); ++k) {
    for (const Jacobian::Entry& entry : system_->jacobian().row(square.rows[k])) {
      if (places_[entry.column] != held) entries_.push_back({k, places_[entry.column], slope(entry)});
    }
  }
  spend(entries_.size());
}

const DenseLu* Iteration::factor(const Square& square) {
  const std::size_t n = square.size();
  require_memory(n * n * sizeof(double));
  gather(square);
  block_.assign(n * n, 0);
  for (const auto& [row, column, value] : entries_) block_[row * n + column] = value;
  return lu_.factor(block_, n) ? &lu_ : nullptr;
}

bool Iteration::factor_sparsely(const Square& square) {
  gather(square);
  return sparse_lu_.factor(entries_, square.size());
}

double Iteration::misfit(const Square& square) const {
  double sum = 0;
  for (const std::size_t i : square.rows) sum += std::abs(residuals_[i]);
  return sum;
}

bool Iteration::converge(std::span<double> point, const Square& square, std::span<const Interval> region, int steps) {
  if (!evaluate(point)) return false;
  double last_length = infinity;
  for (; steps > 0 && factor_sparsely(square); --steps) {
    step_.clear();
    for (const std::size_t i : square.rows) step_.push_back(residuals_[i]);
    sparse_lu_.solve(step_);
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
