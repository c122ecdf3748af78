#include "optimise/relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "interval/access.hpp"
#include "optimise/symbols.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::optimise {
namespace {

// The tableau is dense, so constraints beyond this many entries are left out of it.
constexpr std::size_t most_tableau_entries = 250'000;

double largest_magnitude(std::span<const double> numbers) {
  double most = 0;
  for (const double x : numbers) most = std::max(most, std::abs(x));
  return most;
}

void scatter(const Form& form, std::span<double> dense) {
  for (std::size_t k = 0; k < form.variables.size(); ++k) dense[form.variables[k]] = form.coefficients[k];
}

}  // namespace

void Relaxation::reset(std::span<Interval> symbols) {
  symbols_ = symbols;
  required_ = 0;
  rows_.clear();
  coefficients_.clear();
  simplex_.reset(symbols.size());
}

void Relaxation::require(const Form& form, Interval target) {
  const std::size_t n = symbols_.size();
  const std::size_t number = required_++;
  const double most = largest_magnitude(form.coefficients);
  if (!(most > 1e-300 && most < 1e300 && form.error < infinity) || coefficients_.size() + n > most_tableau_entries)
    return;
  Row row{.lo = sub_down(sub_down(target.lo(), form.centre), form.error),
          .hi = add_up(sub_up(target.hi(), form.centre), form.error),
          .norm = norm_of(form),
          .scale = 1 / most,
          .number = number};

  if (row.lo <= -row.norm && row.hi >= row.norm) return;
  rows_.push_back(row);
  coefficients_.resize(coefficients_.size() + n);
  const std::span<double> dense = std::span(coefficients_).last(n);
  scatter(form, dense);
  scaled_.resize(n);
  std::transform(dense.begin(), dense.end(), scaled_.begin(), [&](double x) { return x * row.scale; });
  simplex_.add_row(scaled_, row.lo * row.scale, row.hi * row.scale);
}

// Lemma Multipliers: for any y, c·α = Σ y_i (a_i·α) + r·α with r = c - Σ y_i a_i, and each part is bounded below. Here
// c is cost_weight (0 or 1) times the cost. It leaves r in residual_ .
double Relaxation::bound_from_multipliers(double cost_weight, double multiplier_weight) {
  const std::size_t n = symbols_.size();
  double bound = 0;
  double size = 0;
  residual_.resize(n);

  for (std::size_t j = 0; j < n; ++j) {
    residual_[j] = cost_weight * cost_[j];
    size += std::abs(residual_[j]);
  }
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const double y = simplex_.multipliers()[i] * rows_[i].scale * multiplier_weight;
    const double end = y > 0 ? rows_[i].lo : rows_[i].hi;
    if (y == 0 || std::isinf(end)) continue;

    bound += y * end;
    size += std::abs(y) * (std::abs(end) + rows_[i].norm);
    for (std::size_t j = 0; j < n; ++j) residual_[j] -= y * coefficients_[i * n + j];
  }
  for (std::size_t j = 0; j < n; ++j)
    bound += std::min(residual_[j] * symbols_[j].lo(), residual_[j] * symbols_[j].hi());
  return size < largest / 4 ? bound - rounding_allowance(2 * rows_.size() + n, size) : -infinity;
}

// A lower bound of cost·α, infinite if no point is left. Reduced costs cut off parts where cost·α > cap.
double Relaxation::least(double cap) {
  const std::size_t n = symbols_.size();
  const double most = std::max(largest_magnitude(cost_), 1e-300);
  scaled_.resize(n);
  for (std::size_t j = 0; j < n; ++j) {
    scaled_[j] = cost_[j] / most;
    simplex_.set_bounds(j, symbols_[j].lo(), symbols_[j].hi());
  }
  if (simplex_.solve(scaled_) == Simplex::Result::infeasible)
    return bound_from_multipliers(0, 1) > 0 ? infinity : -infinity;
  const double bound = bound_from_multipliers(1, most);
  if (bound > cap) return infinity;
  if (bound > -infinity && cap < infinity) {
    for (std::size_t j = 0; j < n; ++j) symbols_[j] = within_room(symbols_[j], residual_[j], cap - bound);
  }
  return bound;
}

double Relaxation::minimise(const Form& objective, double cutoff) {
  cost_.assign(symbols_.size(), 0);
  scatter(objective, cost_);
  const double offset = sub_down(objective.centre, objective.error);
  const double bound = least(offset > -infinity ? sub_up(cutoff, offset) : infinity);
  point_.assign(simplex_.point().begin(), simplex_.point().end());

  return std::isinf(bound) ? bound : add_down(offset, bound);
}

void Relaxation::multipliers(std::vector<double>& result) const {
  result.assign(required_, 0);
  const double most = largest_magnitude(cost_);
  for (std::size_t i = 0; i < rows_.size(); ++i)
    result[rows_[i].number] = -simplex_.multipliers()[i] * rows_[i].scale * most;
}

// An end that some solution has come near cannot be moved far.
void Relaxation::cross_off_reached_ends() {
  for (std::size_t j = 0; j < symbols_.size(); ++j) {
    if (simplex_.point()[j] <= symbols_[j].lo() + 0.02) untried_[2 * j] = false;
    if (simplex_.point()[j] >= symbols_[j].hi() - 0.02) untried_[2 * j + 1] = false;
  }
}

bool Relaxation::tighten(const std::vector<bool>& wanted) {
  if (rows_.size() < 2 || coefficients_.size() > most_tableau_entries / 16) return true;
  untried_.assign(2 * symbols_.size(), true);
  cross_off_reached_ends();
  for (std::size_t end = 0; end < untried_.size(); ++end) {
    const std::size_t j = end / 2;
    if (!wanted[j] || !untried_[end]) continue;
    const bool is_lower = end % 2 == 0;
    cost_.assign(symbols_.size(), 0);
    cost_[j] = is_lower ? 1 : -1;
    const double bound = least(infinity);
    if (bound == infinity) return false;
    symbols_[j] = meet(symbols_[j], is_lower ? unchecked(bound, infinity) : unchecked(-infinity, -bound));
    if (symbols_[j].is_empty()) return false;
    cross_off_reached_ends();
  }
  return true;
}

}  // namespace pincer::detail::optimise
