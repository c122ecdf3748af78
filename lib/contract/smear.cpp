#include "contract/smear.hpp"

#include <algorithm>
#include <cmath>

#include "interval/boxes.hpp"
#include "model/system.hpp"

namespace pincer::detail {

Smear::Smear(const Model& model)
    : jacobian_(!model.has_objective() && std::ranges::any_of(model.conditions, &Condition::is_exact_equality)
                    ? model.analysis<System>().jacobian()
                    : model.analysis<Jacobian>()) {
  for (const auto& parameter : model.graph.parameters) parameters_.push_back(parameter->bounds.outer());
}

std::span<const std::size_t> Smear::rank(const Box& box) {
  // A system has the parameters of the graph as further variables.
  sides_ = box;
  sides_.insert(sides_.end(), parameters_.begin(), parameters_.end());
  evaluate_natural(jacobian_.graph(), sides_, values_);
  scores_.assign(sides_.size(), 0);
  for (std::size_t i = 0; i < jacobian_.rows(); ++i) {
    const std::span<const Jacobian::Entry> row = jacobian_.row(i);
    shares_.clear();
    bool has_slopes = values_[jacobian_.graph().outputs[i]].regularity >= Regularity::continuous;
    double variation = 0;
    double bending = 0;
    for (const Jacobian::Entry& entry : row) {
      const Interval slope = values_[entry.node].range;
      shares_.push_back((0.3 * slope.magnitude() + slope.width()) * sides_[entry.column].width());
      variation += slope.magnitude() * sides_[entry.column].width();
      bending += slope.width() * sides_[entry.column].width();
      has_slopes = has_slopes && shares_.back() < 1e300;
    }
    double total = 0;
    for (std::size_t k = 0; k < row.size(); ++k) {
      // At a pole or a step, or on overflow, the slopes say nothing.
      const Interval side = sides_[row[k].column];
      if (!has_slopes) shares_[k] = std::min(side.width() / std::max(side.mignitude(), 1.0), 1e300);
      total += shares_[k];
    }
    // An equation that is all but linear on the box gains nothing from a division.
    const double weight = has_slopes ? std::sqrt(std::min(bending / variation, 1.0)) + 1e-9 : 1;
    for (std::size_t k = 0; k < row.size() && total > 0; ++k) scores_[row[k].column] += weight * shares_[k] / total;
  }
  order_.clear();
  for (std::size_t j = 0; j < box.size(); ++j) {
    if (!can_bisect(box[j]) || is_at_infinity(box[j])) continue;
    if (!box[j].is_bounded()) scores_[j] = 1e6 * (1 + 1 / (1 + box[j].mignitude()));
    order_.push_back(j);
  }
  std::sort(order_.begin(), order_.end(),
            [&](std::size_t a, std::size_t b) { return std::pair(-scores_[a], a) < std::pair(-scores_[b], b); });
  return order_;
}

}  // namespace pincer::detail
