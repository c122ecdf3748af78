#include "solve/relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "interval/access.hpp"
#include "limits/budget.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::solving {

Relaxation::Relaxation(const Terms& terms, std::shared_ptr<const Program> program)
    : terms_(&terms), batch_(std::move(program)), linearised_(terms.terms.outputs.size()), alphas_(terms.terms.arity) {
  std::size_t count = terms.terms.arity;
  for (const NodeId id : terms.terms.outputs)
    columns_.push_back(terms.terms.nodes[id].op == Op::variable ? no_column : count++);
  row_.resize(count);
}

void Relaxation::add_output(const Terms::Row& row, Interval target) {
  spend_flops(4 * row_.size());
  std::fill(row_.begin(), row_.end(), 0);
  double centre = 0;
  double slack = 0;
  double size = 0;
  for (const auto& [term, weights] : row.entries) {
    const auto& [form, radius] = linearised_[term];
    const double weight = weights.lo();
    const double most = std::abs(form.centre) + radius;
    centre += weight * form.centre;
    for (std::size_t k = 0; k < form.variables.size(); ++k) row_[form.variables[k]] += weight * form.coefficients[k];
    if (columns_[term] != no_column) {
      row_[columns_[term]] = weight * form.error;
    } else {
      slack += std::abs(weight) * form.error;
    }
    slack += (weights.hi() - weight) * most;
    size += std::abs(weight) * most;
  }
  // Lemma Sums, for the centre and the entries, and then for the slack itself.
  slack += static_cast<double>(row.entries.size()) * 0x1p-52 * size + 0x1p-1000;
  slack *= 1 + 0x1p-20;
  if (slack < infinity) polytope_.add_row(row_, target - row.constant - centre + unchecked(-slack, slack));
}

bool Relaxation::contract(std::size_t index, std::span<Interval> box, std::span<const Interval> targets,
                          std::span<const Interval> ranges) {
  for (std::size_t term = 0; term < linearised_.size(); ++term) {
    auto& [form, radius] = linearised_[term];
    form = batch_.form(index, term);
    form.range = meet(form.range, ranges[term]);
    if (form.range.is_empty()) return false;
    // A constant is the better line where the range is narrower than the error.
    if (columns_[term] != no_column && form.range.hi() - form.range.lo() < 2 * form.error) {
      form = {form.range, form.regularity, form.range.mid(), form.range.radius(), {}, {}};
    }
    radius = form.error;
    for (const double coefficient : form.coefficients) radius += std::abs(coefficient);
  }
  polytope_.clear(row_.size());
  for (std::size_t i = 0; i < targets.size(); ++i) add_output(terms_->rows[i], targets[i]);
  if (!polytope_.enclose(alphas_)) return false;
  for (std::size_t j = 0; j < box.size(); ++j) {
    if ((alphas_[j].lo() > -1 || alphas_[j].hi() < 1) && box[j].is_bounded()) box[j] = part_of(box[j], alphas_[j]);
    if (box[j].is_empty()) return false;
  }
  return true;
}

}  // namespace pincer::detail::solving
