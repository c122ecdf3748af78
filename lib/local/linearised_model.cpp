#include "local/linearised_model.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "interval/access.hpp"

namespace pincer::detail {

LinearisedModel::LinearisedModel(const Model& model, std::span<const Interval> bounds)
    : model_(model),
      bounds_(bounds),
      has_exact_equality_(
          std::any_of(model.conditions.begin(), model.conditions.end(), std::mem_fn(&Condition::is_exact_equality))),
      approximator_(model.graph) {}

double LinearisedModel::Gradient::along(std::span<const double> step) const {
  double sum = 0;
  for (std::size_t k = 0; k < columns.size(); ++k) sum += values[k] * step[columns[k]];
  return sum;
}

LinearisedModel::Gradient LinearisedModel::gradient(std::size_t function) const {
  const std::size_t first = starts_[function], count = starts_[function + 1] - first;
  return {std::span(columns_).subspan(first, count), std::span(gradients_).subspan(first, count)};
}

bool LinearisedModel::move_to(std::span<const double> point) {
  const std::size_t n = point.size();
  const std::size_t functions = model_.graph.outputs.size();
  if (!slopes_) {
    jacobian_ = &model_.analysis<Jacobian>();
    slopes_.emplace(jacobian_->graph());
  }
  point_.assign(point.begin(), point.end());
  box_.resize(n);
  units_.resize(n);
  for (std::size_t j = 0; j < n; ++j) {
    box_[j] = unchecked(point[j], point[j]);
    units_[j] = std::min(bounds_[j].hi() - bounds_[j].lo(), std::max(std::abs(point[j]), 1.0));
  }
  evaluate_natural(model_.graph, box_, ranges_);
  slopes_->evaluate(point);
  value_ = slopes_->value(0);
  starts_.assign(1, 0);
  columns_.clear();
  gradients_.clear();
  norms_.assign(functions, 1e-300);
  sizes_.assign(functions, 0);
  for (std::size_t i = 0; i < functions; ++i) {
    if (!ranges_[model_.graph.outputs[i]].range.is_bounded()) return false;
    for (const Jacobian::Entry& entry : jacobian_->row(i)) {
      const double slope = slopes_->value(entry.output), scaled = slope * units_[entry.column];
      if (!std::isfinite(scaled)) continue;
      sizes_[i] += std::abs(slope * point[entry.column]);
      if (scaled == 0) continue;
      columns_.push_back(entry.column);
      gradients_.push_back(scaled);
      norms_[i] = std::max(norms_[i], std::abs(scaled));
    }
    for (std::size_t k = starts_.back(); k < gradients_.size(); ++k) gradients_[k] /= norms_[i];
    starts_.push_back(gradients_.size());
  }
  objective_gradient_.assign(n, 0);
  for (std::size_t k = 0; k < starts_[1]; ++k) objective_gradient_[columns_[k]] = gradients_[k];
  return true;
}

Interval LinearisedModel::room(std::size_t j) const {
  if (units_[j] == 0) return {};
  const double unit = keeps_off_bounds_ ? units_[j] * 1.0625 : units_[j];
  return unchecked((bounds_[j].lo() - point_[j]) / unit, (bounds_[j].hi() - point_[j]) / unit);
}

bool LinearisedModel::step(std::span<const double> step, double length, std::span<double> point) const {
  for (std::size_t j = 0; j < point.size(); ++j) {
    const double moved = point_[j] + step[j] * length * units_[j];
    if (!std::isfinite(moved)) return false;
    // What is left after a step onto zero is rounding.
    const bool has_vanished = std::abs(moved) < 0x1p-50 * std::abs(point_[j]);
    point[j] = std::clamp(has_vanished ? 0 : moved, bounds_[j].lo(), bounds_[j].hi());
  }
  return true;
}

LinearisedModel::Need LinearisedModel::need(std::size_t k, bool is_cautious) const {
  const Condition& condition = model_.conditions[k];
  const Interval value = ranges_[model_.graph.outputs[k + 1]].range;
  const double size = sizes_[k + 1];
  const double norm = norms_[k + 1];
  const double noise = 0x1p-51 * size + std::min(value.hi() - value.lo(), 0x1p-40 * (size + norm));
  if (condition.needs_exact_solution(value)) {
    const double middle = value.mid();
    const double slack = is_cautious ? noise : 0;
    return {(-middle - slack) / norm, (-middle + slack) / norm, std::abs(middle) <= 4 * noise + 0x1p-60 * norm};
  }
  // A proof for exact equalities gives a small box, on all of which the inequalities must hold.
  const double clearance = is_cautious && has_exact_equality_ ? 0x1p-44 * (size + norm) : 0;
  const double quarter = (condition.target.hi() - condition.target.lo()) / 4;
  const double margin = is_cautious ? std::min(noise + 2 * clearance + 0x1p-70 * norm, quarter) : 0;
  return {(condition.target.lo() + margin - value.lo()) / norm, (condition.target.hi() - margin - value.hi()) / norm,
          condition.holds_for_all(unchecked(value.lo(), value.hi() + clearance))};
}

void LinearisedModel::weigh(std::span<const double> weights) {
  seed_.resize(weights.size());
  std::transform(weights.begin(), weights.end(), norms_.begin(), seed_.begin(), std::divides<>());
  weighted_gradient_.resize(point_.size());
  approximator_.evaluate(point_);
  approximator_.gradient(seed_, weighted_gradient_);
}

void LinearisedModel::hessian_column(std::size_t j, std::span<double> column) {
  const double x = point_[j];
  const double nudge = (room(j).hi() > -room(j).lo() ? 0x1p-26 : -0x1p-26) *
                       (x == 0 ? 1 : std::clamp(std::abs(x) / units_[j], 1e-4, 1.0));
  point_[j] += nudge * units_[j];
  approximator_.evaluate(point_);
  point_[j] = x;
  approximator_.gradient(seed_, column);
  for (std::size_t l = 0; l < column.size(); ++l) {
    const double change = (column[l] - weighted_gradient_[l]) * units_[l] / nudge;
    column[l] = std::isfinite(change) ? change : 0;
  }
}

}  // namespace pincer::detail
