#include "model/opposite_rows.hpp"

#include <algorithm>
#include <map>

#include "interval/access.hpp"
#include "limits/budget.hpp"
#include "model/rows.hpp"

namespace pincer::detail {

OppositeRows::OppositeRows(const Model& model) {
  constexpr std::size_t most_members = 64;
  const auto& sparse = model.analysis<SparseRows>();
  std::map<std::vector<std::pair<std::size_t, double>>, std::vector<Member>> seen;
  for (std::size_t k = 0; k < model.conditions.size(); ++k) {
    const Condition& condition = model.conditions[k];
    const SparseRows::Row& row = sparse.rows[model.formulas() + k];
    spend(16 + 4 * row.entries.size());
    Member own{k, 1, row.constant, {}};
    std::vector<std::pair<std::size_t, double>> common;
    bool is_exact = true;
    for (const auto& [term, weight] : row.entries) {
      const Node& node = sparse.terms.nodes[sparse.terms.outputs[term]];
      const bool is_discrete = node.op == Op::variable && model.bounds[node.index].is_discrete();
      if (is_discrete) own.weights.emplace_back(node.index, weight);
      if (!is_discrete) common.emplace_back(term, weight.lo());
      is_exact = is_exact && (is_discrete || weight.is_point());
    }
    const bool is_weak_inequality = condition.target == unchecked(-HUGE_VAL, 0) && !condition.is_strict;
    if (!is_exact || common.empty() || !(is_weak_inequality || condition.is_exact_equality())) continue;
    std::ranges::sort(common, {}, &std::pair<std::size_t, double>::first);
    own.sign = common[0].second < 0 ? -1 : 1;
    for (auto& [term, weight] : common) weight *= own.sign;
    if (std::vector<Member>& group = seen[common]; group.size() < most_members) group.push_back(std::move(own));
  }
  for (auto& [common, group] : seen) {
    if (group.size() > 1) groups_.push_back(std::move(group));
  }
}

Interval OppositeRows::Member::offset_on(std::span<const Interval> box) const {
  Interval sum = constant;
  for (const auto& [variable, weight] : weights) sum += weight * box[variable];
  return sum;
}

// Where member e is zero, g = -sign_e·offset_e, and so member k has the value offset_k - sign_k·sign_e·offset_e.
std::vector<std::size_t> OppositeRows::merge(std::span<const Interval> box, std::span<Condition> conditions) const {
  std::vector<std::size_t> equalities;
  for (const std::vector<Member>& group : groups_) {
    spend(group.size() * group.size());
    const auto value_of = [box](const Member& member, const Member& zero) {
      return member.offset_on(box) - member.sign * zero.sign * zero.offset_on(box);
    };
    const auto must_vanish = [&](const Member& member) {
      return conditions[member.condition].is_equality() || std::ranges::any_of(group, [&](const Member& other) {
               return other.sign != member.sign && is_zero(value_of(other, member));
             });
    };
    const auto zero = std::ranges::find_if(group, must_vanish);
    if (zero == group.end()) continue;
    bool has_merged = false;
    for (const Member& member : group) {
      Condition& condition = conditions[member.condition];
      const Interval value = value_of(member, *zero);
      if (&member == &*zero || !condition.holds_for_all(value)) continue;
      condition.target = Interval::entire();
      has_merged = has_merged || holds_zero(value);
    }
    conditions[zero->condition].target = Interval();
    if (has_merged) equalities.push_back(zero->condition);
  }
  return equalities;
}

}  // namespace pincer::detail
