#include "prove/dominance.hpp"

#include <algorithm>
#include <cmath>

#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "limits/budget.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {
namespace {

constexpr std::uint32_t no_place = -1;
// A variable that stands in only one open equation is taken for it, unless its entry is below this share of the
// largest.
constexpr double least_pivot_share = 1e-3;

}  // namespace

std::optional<Square> match_variables(const System& system, std::span<const std::size_t> rows,
                                      std::span<const double> point, std::span<const double> weights) {
  const Jacobian& jacobian = system.jacobian();
  Approximator slopes(jacobian.graph());
  slopes.evaluate(point);
  const auto size_of = [&](const Jacobian::Entry& entry) {
    const double size = std::abs(slopes.value(entry.output)) * weights[entry.column];
    return std::isfinite(size) ? size : 0;
  };
  std::vector<double> largest_of(jacobian.rows());  // Zero for a row that is not open.
  std::vector<int> open_rows(weights.size());       // Of each column; negative once it is taken.
  for (const std::size_t i : rows) {
    for (const Jacobian::Entry& entry : jacobian.row(i))
      largest_of[i] = std::max(largest_of[i], size_of(entry)), ++open_rows[entry.column];
  }
  Square square;
  std::vector<std::uint32_t> lone;
  const auto take = [&](const Jacobian::Entry& pivot) {
    square.rows.push_back(pivot.row);
    square.columns.push_back(pivot.column);
    largest_of[pivot.row] = 0;
    open_rows[pivot.column] = -1;
    for (const Jacobian::Entry& entry : jacobian.row(pivot.row)) {
      if (--open_rows[entry.column] == 1) lone.push_back(entry.column);
    }
  };
  for (std::uint32_t j = 0; j < open_rows.size(); ++j) {
    if (open_rows[j] == 1) lone.push_back(j);
  }
  while (!lone.empty()) {
    const std::uint32_t j = lone.back();
    lone.pop_back();
    for (const Jacobian::Entry& entry : jacobian.column(j)) {
      if (open_rows[j] == 1 && largest_of[entry.row] > 0 && size_of(entry) >= least_pivot_share * largest_of[entry.row])
        take(entry);
    }
  }
  for (const std::size_t i : rows) {
    const auto worth = [&](const Jacobian::Entry& entry) { return open_rows[entry.column] > 0 ? size_of(entry) : 0; };
    const auto best = std::ranges::max_element(jacobian.row(i), {}, worth);
    if (largest_of[i] > 0 && worth(*best) > 0) take(*best);
  }
  return square.size() == rows.size() ? std::optional(std::move(square)) : std::nullopt;
}

Dominance::Dominance(const System& system, Square square)
    : system_(system), square_(std::move(square)), places_(system.dimension(), no_place) {
  for (std::uint32_t k = 0; k < square_.size(); ++k) places_[square_.columns[k]] = k;
}

// The comparison matrix has the least sizes of the derivatives on its diagonal, and minus the greatest elsewhere.
bool Dominance::compare_on(std::span<const Interval> box) {
  const Graph& graph = system_.jacobian().graph();
  if (!is_bounded(box)) return false;
  evaluate_natural(graph, box, values_);
  comparison_.clear();
  for (std::uint32_t k = 0; k < square_.size(); ++k) {
    if (values_[graph.outputs[square_.rows[k]]].regularity < Regularity::lipschitz) return false;
    for (const Jacobian::Entry& entry : system_.jacobian().row(square_.rows[k])) {
      const Interval slope = values_[entry.node].range;
      const std::uint32_t place = places_[entry.column];
      if (place == no_place) continue;
      if (!slope.is_bounded()) return false;
      comparison_.push_back({k, place, place == k ? slope.mignitude() : -slope.magnitude()});
    }
  }
  return true;
}

bool Dominance::solve(std::vector<double>& vector) {
  if (!lu_.factor(comparison_, square_.size())) return false;
  lu_.solve(vector);
  return std::ranges::all_of(vector, [](double x) { return x > 0 && x < infinity; });
}

bool Dominance::exceeds(std::span<const double> scales, std::span<const double> least) const {
  spend(comparison_.size());
  std::vector<double> products(square_.size());
  for (const auto& [row, column, value] : comparison_)
    products[row] = add_down(products[row], mul_down(value, scales[column]));
  return std::ranges::equal(products, least, std::greater());
}

bool Dominance::is_injective(std::span<const Interval> box) {
  if (!compare_on(box)) return false;
  std::vector<double> scales(square_.size());
  for (const auto& [row, column, value] : comparison_) scales[row] += std::abs(value);
  return solve(scales) && exceeds(scales, std::vector<double>(square_.size()));
}

std::optional<Box> Dominance::enclose(const Box& seed) {
  Box centre = seed;
  for (const std::size_t j : square_.columns) centre[j] = seed[j].mid();
  if (!compare_on(centre)) return std::nullopt;
  std::vector<double> residuals, radii;
  for (const std::size_t i : square_.rows)
    residuals.push_back(values_[system_.jacobian().graph().outputs[i]].range.magnitude());
  // The floor keeps a row with no residual from being lost in the rounding of the others.
  radii.assign(square_.size(), 0x1p-1000 + 0x1p-30 * std::ranges::max(residuals));
  for (std::size_t k = 0; k < radii.size(); ++k) radii[k] += 2 * residuals[k];
  if (!solve(radii)) return std::nullopt;
  Box box = centre;
  for (std::size_t k = 0; k < radii.size(); ++k) box[square_.columns[k]] += unchecked(-radii[k], radii[k]);
  return compare_on(box) && exceeds(radii, residuals) ? std::optional(std::move(box)) : std::nullopt;
}

}  // namespace pincer::detail
