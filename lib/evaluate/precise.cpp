#include "evaluate/precise.hpp"

#include <algorithm>
#include <vector>

#include "evaluate/long_interval.hpp"
#include "evaluate/methods.hpp"
#include "interval/access.hpp"
#include "interval/multiprecision.hpp"
#include "limits/budget.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {
namespace {

constexpr mpfr_prec_t first_precision = 128;
// Operations times bits: it keeps a pass over a large graph to seconds and megabytes.
constexpr std::size_t max_total_bits = std::size_t{1} << 25;

bool is_settled(const Decorated& x) {
  if (x.regularity == Regularity::nowhere) return true;
  return x.regularity >= Regularity::defined && x.range.hi() <= next_up(next_up(next_up(x.range.lo())));
}

// A folded constant is computed again from its operands.
Operation origin(const Node& node) { return {node.origin(), node.exponent}; }

LongDecorated select(const LongDecorated& condition, const LongDecorated& then, const LongDecorated& otherwise) {
  // Rounding outward could lose the sign of a tiny condition, and only the signs matter.
  const auto sign = [](mpfr_srcptr t) { return static_cast<double>((mpfr_sgn(t) > 0) - (mpfr_sgn(t) < 0)); };
  const Interval signs = unchecked(sign(condition.range.lo()), sign(condition.range.hi()));
  const auto marker = [](const LongDecorated& x, double mark) {
    return Decorated{x.regularity == Regularity::nowhere ? Interval::empty() : unchecked(mark, mark), x.regularity};
  };
  const Decorated taken = detail::select({signs, condition.regularity}, marker(then, 0), marker(otherwise, 1));
  LongDecorated result{taken.range.lo() == 0 ? then.range : otherwise.range, taken.regularity};
  if (taken.range.lo() < taken.range.hi()) mpfi_put(result.range.get(), otherwise.range.get());
  return result;
}

class Evaluator {
 public:
  Evaluator(const Graph& graph, NodeId output, std::span<const Interval> box)
      : graph_(graph), box_(box), slots_(output + 1) {
    std::vector<bool> is_needed(output + 1);
    is_needed[output] = true;
    for (NodeId id = output + 1; id-- > 0;) {
      if (!is_needed[id]) continue;
      const Node& node = graph.nodes[id];
      for (int k = 0; k < operand_count(origin(node).op); ++k) is_needed[node.operands[k]] = true;
    }
    for (NodeId id = 0; id <= output; ++id) {
      if (!is_needed[id]) continue;
      slots_[id] = steps_.size();
      steps_.push_back({id, has_wide_input(graph.nodes[id])});
    }
  }

  std::size_t size() const { return steps_.size(); }
  /// Whether the last pass left an enclosure that more bits may narrow.
  bool may_narrow() const { return may_narrow_; }

  Decorated run(mpfr_prec_t precision) {
    values_.clear();
    values_.reserve(size());
    may_narrow_ = false;
    for (Step& step : steps_) {
      spend(precision);
      const LongDecorated& value = values_.emplace_back(evaluate(graph_.nodes[step.id], precision));
      if (is_settled(rounded(value))) continue;
      const double log_width = value.range.log_width();
      may_narrow_ = may_narrow_ || !step.is_wide || log_width < step.log_width - 1e-6;
      step.log_width = log_width;
    }
    return rounded(values_.back());
  }

 private:
  struct Step {
    NodeId id;
    bool is_wide;  // It depends on an input whose width no precision removes.
    double log_width = infinity;
  };

  static Decorated rounded(const LongDecorated& x) {
    return {x.regularity == Regularity::nowhere ? Interval::empty() : x.range.rounded(), x.regularity};
  }

  Interval input(const Node& node) const {
    return node.op == Op::variable ? box_[node.index] : graph_.parameters[node.index]->bounds.outer();
  }

  bool has_wide_input(const Node& node) const {
    const Op op = origin(node).op;
    if (op == Op::variable || op == Op::parameter) return !input(node).is_point();
    if (op == Op::constant)
      return graph_.constants[node.index].literal.empty() && !graph_.constants[node.index].value.is_point();
    return std::any_of(node.operands.begin(), node.operands.begin() + operand_count(op),
                       [this](NodeId id) { return steps_[slots_[id]].is_wide; });
  }

  LongDecorated evaluate(const Node& node, mpfr_prec_t precision) const {
    const Operation f = origin(node);
    const auto operand = [&](int k) -> const LongDecorated& { return values_[slots_[node.operands[k]]]; };
    if (f.op == Op::constant) return {LongInterval::of(graph_.constants[node.index], precision)};
    if (f.op == Op::select) return select(operand(0), operand(1), operand(2));
    if (operand_count(f.op) == 0) {
      if (input(node).is_empty()) return {{{}, precision}, Regularity::nowhere};
      return {{input(node), precision}};
    }
    const LongDecorated& a = operand(0);
    const LongDecorated& b = operand(operand_count(f.op) - 1);
    const Regularity inherited = std::min(a.regularity, b.regularity);
    if (inherited == Regularity::nowhere) return {a.range, inherited};
    LongDecorated result = enclose(f, a.range, b.range);
    result.regularity = node.op == Op::constant ? Regularity::smooth : std::min(inherited, result.regularity);
    return result;
  }

  const Graph& graph_;
  std::span<const Interval> box_;
  std::vector<std::uint32_t> slots_;  // A node's place among the steps.
  std::vector<Step> steps_;
  std::vector<LongDecorated> values_;
  bool may_narrow_ = true;
};

}  // namespace

Decorated evaluate_precisely(const Graph& graph, std::size_t output, std::span<const Interval> box) {
  std::vector<Decorated> natural;
  evaluate_natural(graph, box, natural);
  Decorated result = natural[graph.outputs[output]];
  if (is_settled(result)) return result;

  const MpfrScope scope;
  Evaluator evaluator(graph, graph.outputs[output], box);
  for (mpfr_prec_t precision = first_precision; precision <= max_precision; precision *= 2) {
    const Decorated pass = evaluator.run(precision);
    const Interval range = meet(result.range, pass.range);
    result = {range, range.is_empty() ? Regularity::nowhere : std::max(result.regularity, pass.regularity)};
    if (is_settled(result) || !evaluator.may_narrow() || 2 * precision * evaluator.size() > max_total_bits) break;
  }
  return result;
}

Decorated evaluate_closely(const Graph& graph, std::span<const Interval> box,
                           const std::function<bool(Interval)>& suffices) {
  constexpr std::size_t long_graph = 256;
  if (graph.nodes.size() >= long_graph) {
    Region region{{box.begin(), box.end()}, 0};
    for (const auto& parameter : graph.parameters) region.sides.push_back(parameter->bounds);
    const Affine form = affine_forms(graph, region, {.symbol_budget = 64}).front();
    if (form.is_continuous() && suffices(form.outer())) return {form.outer(), Regularity::continuous};
  }
  return evaluate_precisely(graph, 0, box);
}

}  // namespace pincer::detail
