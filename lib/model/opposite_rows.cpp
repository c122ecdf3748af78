#include "model/opposite_rows.hpp"

#include <algorithm>
#include <map>

#include "interval/access.hpp"
#include "limits/budget.hpp"
#include "model/rows.hpp"

namespace pincer::detail {

OppositeRows::OppositeRows(const Model& model) {
  // Of the rows with the same continuous part, so many are paired with each later one.
  constexpr std::size_t most_partners = 8;
  const auto& sparse = model.analysis<SparseRows>();
  std::map<std::vector<std::pair<std::size_t, double>>, std::vector<Pair>> seen;
  for (std::size_t k = 0; k < model.conditions.size(); ++k) {
    const SparseRows::Row& row = sparse.rows[model.formulas() + k];
    spend(16 + 4 * row.entries.size());
    Pair own{{k, k}, row.constant, {}};
    std::vector<std::pair<std::size_t, double>> rest;
    bool is_exact = true;
    for (const auto& [term, weight] : row.entries) {
      const Node& node = sparse.terms.nodes[sparse.terms.outputs[term]];
      const bool is_discrete = node.op == Op::variable && model.bounds[node.index].is_discrete();
      if (is_discrete) own.weights.emplace_back(node.index, weight);
      if (!is_discrete) rest.emplace_back(term, weight.lo());
      is_exact = is_exact && (is_discrete || weight.is_point());
    }
    if (!is_exact || rest.empty() || model.conditions[k].target != unchecked(-HUGE_VAL, 0) ||
        model.conditions[k].is_strict)
      continue;
    std::ranges::sort(rest);
    if (std::vector<Pair>& same = seen[rest]; same.size() < most_partners) same.push_back(own);
    for (auto& [term, weight] : rest) weight = -weight;
    for (const Pair& other : seen[rest]) {
      Pair& pair = pairs_.emplace_back(Pair{{other.conditions[0], k}, own.constant + other.constant, own.weights});
      pair.weights.insert(pair.weights.end(), other.weights.begin(), other.weights.end());
    }
  }
}

std::vector<std::array<std::size_t, 2>> OppositeRows::on(std::span<const Interval> box) const {
  std::vector<std::array<std::size_t, 2>> found;
  for (const Pair& pair : pairs_) {
    Interval sum = pair.constant;
    for (const auto& [variable, weight] : pair.weights) sum += weight * box[variable];
    if (is_zero(sum)) found.push_back(pair.conditions);
  }
  return found;
}

}  // namespace pincer::detail
