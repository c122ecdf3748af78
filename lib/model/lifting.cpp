#include "model/lifting.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <unordered_map>
#include <unordered_set>

#include "interval/access.hpp"
#include "interval/discrete.hpp"
#include "limits/budget.hpp"
#include "model/convexity.hpp"
#include "model/linear_structure.hpp"
#include "model/rows.hpp"

namespace pincer::detail {
namespace {

// A longer sum becomes a column of its own where it is an operand.
constexpr std::size_t longest_inline_operand = 3;
constexpr std::size_t most_variables_of_term = 64;

class Lifter {
 public:
  Lifter(const Model& model, Lifting& lifting) : model_(model), lifting_(lifting) {}

  void run() {
    for (std::size_t j = 0; j < model_.arity(); ++j) column_of(builder_.variable(j));
    std::vector<NodeId> outputs = builder_.insert(model_.analysis<SparseRows>().whole);
    outputs.resize(model_.outputs());
    for (const NodeId output : outputs) lifting_.outputs.push_back(linear(output));
    describe_new_columns();
    const Box targets = model_.targets(0);
    for (std::size_t i = 0; i < outputs.size(); ++i) {
      const Interval target = targets[i];
      mark_needs(lifting_.outputs[i], target);
      if (target.hi() < HUGE_VAL) add_convexity(lifting_.outputs[i], 1);
      if (target.lo() > -HUGE_VAL) add_convexity(lifting_.outputs[i], -1);
    }
    lifting_.columns = nodes_.size();
    outputs.insert(outputs.end(), nodes_.begin(), nodes_.end());
    for (Lifting::Term& term : lifting_.terms) {
      for (Lifting::Operand* operand : {&term.a, &term.b}) operand->output += outputs.size();
    }
    outputs.insert(outputs.end(), operands_.begin(), operands_.end());
    lifting_.graph = builder_.finish(model_.arity(), outputs);
    find_variables();
  }

 private:
  std::uint32_t column_of(NodeId id) {
    const auto [entry, is_new] = columns_.try_emplace(id, nodes_.size());
    if (is_new) nodes_.push_back(id);
    return entry->second;
  }

  Lifting::Linear linear(NodeId root) {
    const auto is_coefficient = [this](NodeId id) {
      return !holds_zero(builder_.constant_value(id).value_or(Interval()));
    };
    Lifting::Linear sum;
    for (const auto [term, weight_node] : linear_combination(builder_, root, is_coefficient)) {
      const Interval weight = builder_.constant_value(weight_node).value_or(Interval::entire());
      if (const std::optional<Interval> value = builder_.constant_value(term)) {
        sum.constant += weight * *value;
      } else if (!is_zero(weight)) {
        sum.entries.push_back({column_of(term), weight});
      }
    }
    return sum;
  }

  Lifting::Operand operand(NodeId id) {
    Lifting::Operand result{linear(id), static_cast<std::uint32_t>(operands_.size())};
    operands_.push_back(id);
    const auto is_whole = [](Interval x) { return x.is_point() && floor(x) == x; };
    result.is_whole =
        is_whole(result.value.constant) && std::ranges::all_of(result.value.entries, [&](const Lifting::Entry& entry) {
          const Members* members = entry.column < model_.arity() ? Members::of(model_.bounds[entry.column]) : nullptr;
          return members != nullptr && members->values.empty() && is_whole(entry.weight);
        });
    if (result.value.entries.size() <= longest_inline_operand) return result;
    const bool is_new = !columns_.contains(id);
    const std::uint32_t column = column_of(id);
    if (is_new) {
      sums_[column] = lifting_.implied.size();
      result.value.entries.push_back({column, -1});
      lifting_.implied.push_back({result.value, Interval()});
    }
    result.value = {{}, {{column, 1}}};
    return result;
  }

  // A branch is a column of which only the range is known, as its operands need not have values.
  void describe_new_columns() {
    for (described_ = std::max(described_, model_.arity()); described_ < nodes_.size(); ++described_) {
      spend(16);
      const auto column = static_cast<std::uint32_t>(described_);
      const Node node = builder_.node(nodes_[column]);
      if (sums_.contains(column)) continue;
      Lifting::Term term{node.operation(), column};
      if (node.op != Op::select && !node.inputs().empty()) {
        term.a = operand(node.inputs().front());
        if (node.inputs().size() == 2) term.b = operand(node.inputs().back());
      } else {
        term.a.output = term.b.output = operands_.size();
        operands_.push_back(nodes_[column]);
      }
      terms_[column] = lifting_.terms.size();
      lifting_.terms.push_back(std::move(term));
    }
  }

  // The row lies in the target.
  void mark_needs(const Lifting::Linear& row, Interval target) {
    std::vector<std::pair<const Lifting::Linear*, Interval>> pending{{&row, target}};
    while (!pending.empty()) {
      const auto [sum, allowed] = pending.back();
      pending.pop_back();
      for (const auto& [column, weight] : sum->entries) {
        const bool is_capped = allowed.hi()<HUGE_VAL, is_floored = allowed.lo()> - HUGE_VAL;
        if (const auto own = sums_.find(column); own != sums_.end() && expanded_sums_.insert(column).second)
          pending.emplace_back(&lifting_.implied[own->second].value, Interval());
        const auto found = terms_.find(column);
        if (found == terms_.end()) continue;
        Lifting::Term& term = lifting_.terms[found->second];
        if (!term.needs_lower && !term.needs_upper)
          pending.insert(pending.end(), {{&term.a.value, Interval()}, {&term.b.value, Interval()}});
        term.needs_lower = term.needs_lower || (weight.hi() > 0 ? is_capped : is_floored);
        term.needs_upper = term.needs_upper || (weight.hi() > 0 ? is_floored : is_capped);
      }
    }
  }

  static std::optional<std::uint32_t> lone_column(const Lifting::Linear& x) {
    const bool is_lone = is_zero(x.constant) && x.entries.size() == 1 && x.entries[0].weight == Interval(1);
    return is_lone ? std::optional(x.entries[0].column) : std::nullopt;
  }

  // Where sign·row has a convex quadratic part, that is at least a sum of squares, whose tangents bound it far better
  // than the envelopes of its products do.
  void add_convexity(const Lifting::Linear& row, double sign) {
    std::vector<QuadraticEntry> entries;
    for (const auto& [column, weight] : row.entries) {
      const auto found = terms_.find(column);
      if (found == terms_.end()) continue;
      const Lifting::Term& term = lifting_.terms[found->second];
      const std::optional<std::uint32_t> a = lone_column(term.a.value),
                                         b = term.f.op == Op::sqr ? a : lone_column(term.b.value);
      if ((term.f.op == Op::sqr || term.f.op == Op::mul) && a && b) entries.push_back({*a, *b, column, weight * sign});
    }
    for (const SumOfSquares& block : convex_blocks(entries)) {
      Lifting::Linear excess;
      for (const QuadraticEntry& entry : block.entries) excess.entries.push_back({entry.column, entry.weight});
      std::map<std::uint32_t, Interval> squares;
      for (const auto& factor : block.factors) {
        NodeId sum = builder_.number(0);
        for (const auto& [column, weight] : factor)
          sum = builder_.apply(Op::add, sum, builder_.apply(Op::mul, builder_.number(weight), nodes_[column]));
        squares[column_of(builder_.apply(Op::sqr, sum))] -= 1;
      }
      for (Lifting::Entry& entry : excess.entries) {
        if (const auto same = squares.extract(entry.column)) entry.weight += same.mapped();
      }
      for (const auto& [column, weight] : squares) excess.entries.push_back({column, weight});
      describe_new_columns();
      for (const auto& [column, weight] : squares) lifting_.terms[terms_.at(column)].needs_lower = true;
      lifting_.implied.push_back({std::move(excess), unchecked(0, HUGE_VAL)});
    }
  }

  void find_variables() {
    std::vector<std::vector<std::uint32_t>> below(lifting_.graph.nodes.size());
    for (std::size_t id = 0; id < below.size(); ++id) {
      const Node& node = lifting_.graph.nodes[id];
      if (node.op == Op::variable) below[id] = {node.index};
      for (const NodeId input : node.inputs()) {
        std::vector<std::uint32_t> both;
        std::ranges::set_union(below[id], below[input], std::back_inserter(both));
        both.resize(std::min(both.size(), most_variables_of_term));
        spend(1 + both.size() / 4);
        below[id] = std::move(both);
      }
    }
    std::vector<bool> is_used(below.size());
    for (Lifting::Term& term : lifting_.terms) {
      const NodeId id = lifting_.graph.outputs[model_.outputs() + term.column];
      term.variables = below[id];
      is_used[id] = true;
    }
    for (std::size_t id = below.size(); id-- > 0;) {
      const Node& node = lifting_.graph.nodes[id];
      for (const NodeId input : node.inputs()) is_used[input] = is_used[input] || is_used[id];
      if (is_used[id] && node.op == Op::variable) lifting_.nonlinear_variables.push_back(node.index);
    }
    std::ranges::sort(lifting_.nonlinear_variables);
  }

  const Model& model_;
  Lifting& lifting_;
  Builder builder_;
  std::vector<NodeId> nodes_, operands_;  // Of each column, and of each operand.
  std::unordered_map<NodeId, std::uint32_t> columns_;
  std::unordered_map<std::uint32_t, std::size_t> terms_, sums_;  // By column.
  std::unordered_set<std::uint32_t> expanded_sums_;
  std::size_t described_ = 0;
};

}  // namespace

Lifting::Lifting(const Model& model) { Lifter(model, *this).run(); }

}  // namespace pincer::detail
