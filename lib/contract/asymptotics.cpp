#include "contract/asymptotics.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <vector>

#include "evaluate/natural.hpp"
#include "interval/access.hpp"
#include "limits/budget.hpp"
#include "rounding/directed.hpp"
#include "taylor/series.hpp"

namespace pincer::detail {
namespace {

// factor·t^order, where t >= 1 is the scale of a variable: |x| if it is large, a constant over |x| if it is small.
// Orders are multiples of 1/64, so their arithmetic is exact. A small sum such as 1 - x may count as a variable too.
struct Term {
  NodeId variable;
  double order;
  Interval factor;
};

// Wherever a node is defined, its value is in constant + Σ terms. No order is zero, and the terms are of different
// variables. Where a small variable is zero, so is its term.
struct Expansion {
  Interval constant;
  std::vector<Term> terms{};
};

constexpr std::size_t most_terms = 32;
constexpr double slow_order = 0.25;  // Of a logarithm.
constexpr double fast_order = 256;   // Of an exponential.

bool is_order(double order) { return std::abs(order) <= 0x1p20 && order * 64 == std::floor(order * 64); }
bool is_large(Interval side) { return side.mignitude() >= 2 && side.magnitude() >= 1024; }
bool is_small(Interval side) {
  return (side.lo() >= 0) != (side.hi() <= 0) && side.is_bounded() &&
         (side.magnitude() <= 0.125 || side.mignitude() <= 0x1p-10);
}

class Expander {
 public:
  /// Each variable has a scale of its own.
  Expander(const Graph& graph, std::span<const Interval> box)
      : graph_(graph), box_(box), scales_(graph.nodes.size() + 1) {}

  /// Some nodes have one scale, and no others have any.
  void share_scale(const CommonScale& scale) {
    shared_ = &scale;
    scales_.back() = scale.is_large ? scale.size : std::max(1.0, scale.size.hi()) / scale.size;
  }

  /// Each large exponential gets a scale of its own, so that it cancels against itself.
  void scale_exponentials() { scales_exponentials_ = true; }

  void run() {
    evaluate_natural(graph_, box_, naturals_);
    find_logarithms();
    for (NodeId id = 0; id < graph_.nodes.size(); ++id) {
      spend(16);
      std::optional<Expansion> expansion = naturals_[id].range.is_empty() ? std::nullopt : expand(id);
      expansion = with_own_scale(id, std::move(expansion));
      if (!expansion || expansion->terms.empty() || expansion->terms.size() > most_terms)
        expansion = {meet(naturals_[id].range, expansion ? range_of(*expansion) : Interval::entire())};
      expansions_.push_back(std::move(*expansion));
    }
  }

  Interval range_at(NodeId id) const { return meet(range_of(expansions_[id]), naturals_[id].range); }

  /// With a shared scale, which is finite at every point: whether a node is never in the target.
  bool misses(NodeId id, Interval target) const {
    const std::optional<Term> term = leading_term(expansions_[id]);
    return meet(meet(range_at(id), by_horner(id)), target).is_empty() ||
           (term && meet(term->factor, target * power(term->variable, -term->order)).is_empty());
  }

 private:
  // With a shared scale, Horner's rule on the summands of a node. It sees that [0, 1]·t^6 + t^4 - t² grows.
  Interval by_horner(NodeId sum) const {
    std::map<double, Interval, std::greater<>> factors{{0, {}}};
    std::vector<std::pair<NodeId, double>> pending{{sum, 1}};
    for (std::size_t visits = 0; !pending.empty(); ++visits) {
      const auto [id, sign] = pending.back();
      pending.pop_back();
      const Node& node = graph_.nodes[id];
      const bool is_sum = node.op == Op::add || node.op == Op::sub || node.op == Op::neg;
      if (is_sum && visits < 4 * most_terms && !expansions_[id].terms.empty()) {
        if (node.op != Op::neg) pending.emplace_back(node.operands[0], sign);
        pending.emplace_back(node.inputs().back(), node.op == Op::add ? sign : -sign);
        continue;
      }
      factors[0] += sign * expansions_[id].constant;
      for (const Term& term : expansions_[id].terms) factors[term.order] += sign * term.factor;
    }
    const auto scale = static_cast<NodeId>(scales_.size() - 1);
    Interval value;
    double above = factors.begin()->first;
    for (const auto& [order, factor] : factors)
      value = factor + value * power(scale, std::exchange(above, order) - order);
    return value * power(scale, above);
  }

  Interval power(NodeId variable, double order) const { return pow(scales_[variable], order); }

  Interval range_of(const Expansion& x) const {
    Interval sum = x.constant;
    for (const Term& term : x.terms) sum += term.factor * power(term.variable, term.order);
    return sum;
  }

  // Terms of one variable merge at the higher order.
  void add(Expansion& sum, Term term) const {
    if (is_zero(term.factor)) return;
    if (term.order == 0 || !is_order(term.order)) {
      sum.constant += term.factor * power(term.variable, term.order);
      return;
    }
    const auto same = std::find_if(sum.terms.begin(), sum.terms.end(),
                                   [&](const Term& other) { return other.variable == term.variable; });
    if (same == sum.terms.end()) return sum.terms.push_back(term);
    if (same->order < term.order) std::swap(*same, term);
    same->factor += term.factor * power(term.variable, term.order - same->order);
    if (is_zero(same->factor)) sum.terms.erase(same);
  }

  Expansion single(Term term) const {
    Expansion result;
    add(result, term);
    return result;
  }

  Expansion combine(Expansion sum, const Expansion& x, Interval weight) const {
    sum.constant += weight * x.constant;
    for (const Term& term : x.terms) add(sum, {term.variable, term.order, weight * term.factor});
    return sum;
  }

  // The whole as one term, if it is one: the constant goes into a term that grows.
  std::optional<Term> leading_term(const Expansion& x) const {
    if (x.terms.size() != 1 || (x.terms[0].order < 0 && !is_zero(x.constant))) return std::nullopt;
    Term term = x.terms[0];
    term.factor += x.constant * power(term.variable, -term.order);
    return term;
  }

  std::optional<Expansion> expand_variable(NodeId j, Interval side) {
    if (!is_large(side) && !is_small(side)) return std::nullopt;
    const double unit = is_large(side) ? 1 : std::max(1.0, side.magnitude());
    scales_[j] = is_large(side) ? abs(side) : unit / abs(side);
    return single({j, is_large(side) ? 1.0 : -1.0, side.hi() > 0 ? unit : -unit});
  }

  std::optional<Expansion> in_shared_scale(NodeId id) const {
    const auto place = std::ranges::find(shared_->coordinates, id);
    if (place == shared_->coordinates.end()) return std::nullopt;
    const Interval direction = shared_->direction[place - shared_->coordinates.begin()];
    const auto scale = static_cast<NodeId>(scales_.size() - 1);
    if (!shared_->is_large) return single({scale, -1, direction * std::max(1.0, shared_->size.hi())});
    if (direction.mignitude() < 1 && naturals_[id].range.magnitude() <= shared_->size.lo()) return std::nullopt;
    return single({scale, 1, direction});
  }

  // Where the outputs have values, the operands of the logarithms that they need are positive.
  void find_logarithms() {
    const std::vector<bool> is_needed = needed_nodes(graph_);
    is_positive_.assign(graph_.nodes.size(), false);
    for (NodeId id = 0; id < graph_.nodes.size(); ++id) {
      const Op op = graph_.nodes[id].op;
      if (is_needed[id] && (op == Op::log || op == Op::log2 || op == Op::log10))
        is_positive_[graph_.nodes[id].operands[0]] = true;
    }
  }

  // A node that is better seen as a variable than by its operands.
  std::optional<Expansion> with_own_scale(NodeId id, std::optional<Expansion> expansion) {
    Interval& range = naturals_[id].range;
    if (is_positive_[id] && range.hi() > 0) range = meet(range, unchecked(0, infinity));
    if (shared_ != nullptr || range.is_empty()) return expansion;
    const std::optional<Term> term = expansion ? leading_term(*expansion) : std::nullopt;
    const Op op = graph_.nodes[id].op;
    const bool grows =
        op == Op::exp || op == Op::exp2 || op == Op::expm1 || op == Op::pow || op == Op::cosh || op == Op::sinh;
    const bool is_own = (is_positive_[id] && is_small(range) && !(term && term->factor.lo() > 0)) ||
                        (scales_exponentials_ && grows && range.mignitude() >= 1);
    if (!is_own) return expansion;
    if (range.mignitude() < 1) return expand_variable(id, range);
    scales_[id] = abs(range);
    return single({id, 1, range.hi() > 0 ? 1 : -1});
  }

  // For min, max and hypot: f(a·t^d, b·t^d) = f(a, b)·t^d, with d the higher order.
  std::optional<Expansion> homogeneous(Operation f, const Expansion& x, const Expansion& y) const {
    if (x.terms.size() > 1 || y.terms.size() > 1) return std::nullopt;
    const Term& a = x.terms.empty() ? y.terms[0] : x.terms[0];
    const Term& b = y.terms.empty() ? a : y.terms[0];
    const double order = std::max(a.order, b.order);
    if (a.variable != b.variable || (order < 0 && !(is_zero(x.constant) && is_zero(y.constant)))) return std::nullopt;
    const auto factor_of = [&](const Expansion& z) {
      const Interval factor = z.constant * power(a.variable, -order);
      return z.terms.empty() ? factor : factor + z.terms[0].factor * power(a.variable, z.terms[0].order - order);
    };
    return single({a.variable, order, enclose(f, factor_of(x), factor_of(y))});
  }

  Expansion product(const Expansion& x, const Expansion& y) const {
    Expansion result = combine({}, x, y.constant);
    for (const Term& b : y.terms) {
      add(result, {b.variable, b.order, x.constant * b.factor});
      for (const Term& a : x.terms) {
        add(result, a.variable == b.variable
                        ? Term{a.variable, a.order + b.order, a.factor * b.factor}
                        : Term{a.variable, a.order, a.factor * b.factor * power(b.variable, b.order)});
      }
    }
    return result;
  }

  // (c·t^d)^p = c^p·t^(d·p), with the same domain, since t > 0.
  std::optional<Expansion> raised(const Expansion& x, Operation f, double exponent) const {
    const std::optional<Term> term = leading_term(x);
    if (!term || !is_order(exponent) || !is_order(term->order * exponent)) return std::nullopt;
    const Interval factor = enclose(f, term->factor, exponent);
    if (factor.is_empty()) return std::nullopt;  // There may still be a value where the variable is zero.
    return single({term->variable, term->order * exponent, factor});
  }

  // log(c·t^d) = log c + d·log t, and 0 <= log t <= t^s/(e·s).
  std::optional<Expansion> logarithm(const Expansion& x) const {
    const std::optional<Term> term = leading_term(x);
    if (!term || !(shared_ != nullptr ? term->factor.hi() > 0 : term->factor.lo() > 0)) return std::nullopt;
    Expansion result = single({term->variable, slow_order, term->order * unchecked(0, 1.5)});
    result.constant = log(term->factor);
    return result;
  }

  // For d > 0, and k of the sign of c: exp(c·t^d) = t^k·exp(c·t^d - k·log t). The last exponent moves in the direction
  // of that sign from where |c|·d·t^d >= |k|.
  std::optional<Expansion> exponential(const Expansion& x) const {
    const std::optional<Term> term = leading_term(x);
    if (!term || term->order < 0 || !(term->factor.mignitude() > 0)) return std::nullopt;
    const Interval least(scales_[term->variable].lo());
    const Interval growth = term->factor.mignitude() * pow(least, term->order);
    if ((growth * term->order).lo() < fast_order) return std::nullopt;
    const Interval beyond = unchecked((growth - fast_order * log(least)).lo(), infinity);
    const double sign = term->factor.lo() > 0 ? 1 : -1;
    return single({term->variable, sign * fast_order, exp(sign * beyond)});
  }

  // f(c + r) = f(c) + f'(between)·r, for terms r that vanish.
  std::optional<Expansion> mean_value(Operation f, const Expansion& x) const {
    if (std::any_of(x.terms.begin(), x.terms.end(), [](const Term& term) { return term.order > 0; }))
      return std::nullopt;
    const Interval between = join(x.constant, range_of(x));
    if (regularity(f, between) < Regularity::lipschitz) return std::nullopt;
    // Where f'(c) = 0, the rest is f''(between)·r²/2.
    if (regularity(f, between) == Regularity::smooth && x.terms.size() == 1 &&
        is_zero(derivatives(f, x.constant, x.constant, enclose(f, x.constant))[0])) {
      const Term& r = x.terms[0];
      return combine({enclose(f, x.constant)}, single({r.variable, 2 * r.order, sqr(r.factor)}),
                     series(f, between, {}, 2)[2]);
    }
    return combine({enclose(f, x.constant)}, {Interval(), x.terms},
                   derivatives(f, between, between, enclose(f, between))[0]);
  }

  std::optional<Expansion> expand_unary(Operation f, const Expansion& x) const {
    std::optional<Expansion> result;
    if (f.op == Op::neg) return combine({}, x, -1);
    if (f.op == Op::sqr) result = raised(x, f, 2);
    if (f.op == Op::pown) result = raised(x, f, f.exponent);
    if (f.op == Op::recip) result = raised(x, f, -1);
    if (f.op == Op::sqrt) result = raised(x, f, 0.5);
    if (f.op == Op::abs) result = raised(x, f, 1);
    if (f.op == Op::log) result = logarithm(x);
    if (f.op == Op::log2 || f.op == Op::log10) {
      result = logarithm(x);
      if (result) result = combine({}, *result, 1 / log(Interval(f.op == Op::log2 ? 2 : 10)));
    }
    if (f.op == Op::exp) result = exponential(x);
    return result ? result : mean_value(f, x);
  }

  // x^y = exp(y·log x), unless it is 0^y with y > 0. That cannot be if y is zero wherever x is.
  std::optional<Expansion> variable_power(NodeId base, const Expansion& y) const {
    const Expansion& x = expansions_[base];
    const std::optional<Term> a = leading_term(x);
    const std::optional<Term> b = leading_term(y);
    const bool vanish_together = a && b && a->variable == b->variable && a->factor.lo() > 0 && b->order < 0;
    if (!(range_at(base).lo() > 0) && !vanish_together) return std::nullopt;
    const Expansion exponent = product(y, expand_unary({Op::log}, x).value_or(of_operands({Op::log}, base, base)));
    const std::optional<Expansion> result = exponent.terms.empty() ? std::nullopt : expand_unary({Op::exp}, exponent);
    return result ? result : Expansion{exp(range_of(exponent))};
  }

  Expansion of_operands(Operation f, NodeId a, NodeId b) const { return {enclose(f, range_at(a), range_at(b))}; }

  std::optional<Expansion> expand(NodeId id) {
    const Node& node = graph_.nodes[id];
    if (std::optional<Expansion> own = shared_ != nullptr ? in_shared_scale(id) : std::nullopt) return own;
    if (node.op == Op::variable && shared_ == nullptr) return expand_variable(id, box_[node.index]);
    if (node.inputs().empty() || node.op == Op::select) return std::nullopt;
    const NodeId a = node.inputs().front();
    const NodeId b = node.inputs().back();
    const Expansion& x = expansions_[a];
    const Expansion& y = expansions_[b];
    std::optional<Expansion> result;
    const bool is_sum = node.op == Op::add || node.op == Op::sub;
    if (x.terms.empty() && y.terms.empty()) {
      const Expansion plain = of_operands(node.operation(), a, b);
      return is_sum && shared_ == nullptr && is_small(plain.constant) ? expand_variable(id, plain.constant) : plain;
    }
    if (is_sum) return combine(x, y, node.op == Op::add ? 1 : -1);
    if (node.op == Op::mul) return product(x, y);
    if (node.op == Op::div) return product(x, expand_unary({Op::recip}, y).value_or(of_operands({Op::recip}, b, b)));
    if (node.op == Op::pow && y.terms.empty() && y.constant.is_point())
      result = raised(x, node.operation(), y.constant.lo());
    if (node.op == Op::pow && !y.terms.empty()) result = variable_power(a, y);
    if (const Interval gap = range_at(a) - range_at(b);
        (node.op == Op::min || node.op == Op::max) && !gap.contains(0.0))
      return (gap.hi() < 0) == (node.op == Op::min) ? x : y;
    if (node.op == Op::min || node.op == Op::max || node.op == Op::hypot) result = homogeneous(node.operation(), x, y);
    if (node.inputs().size() == 1) result = expand_unary(node.operation(), x);
    return result ? result : of_operands(node.operation(), a, b);
  }

  const Graph& graph_;
  std::span<const Interval> box_;
  std::vector<Interval> scales_;  // By node, and last the shared one.
  const CommonScale* shared_ = nullptr;
  bool scales_exponentials_ = false;
  std::vector<bool> is_positive_;
  std::vector<Decorated> naturals_;
  std::vector<Expansion> expansions_;
};

}  // namespace

Box enclose_asymptotically(const Graph& graph, std::span<const Interval> box) {
  Box ranges(graph.outputs.size(), Interval::entire());
  const bool divides = std::ranges::any_of(graph.nodes, [](const Node& node) { return node.op == Op::div; });
  for (int pass = 0; pass < (divides ? 2 : 1); ++pass) {
    Expander expander(graph, box);
    if (pass == 1) expander.scale_exponentials();
    expander.run();
    for (std::size_t i = 0; i < ranges.size(); ++i) ranges[i] = meet(ranges[i], expander.range_at(graph.outputs[i]));
  }
  return ranges;
}

double bound_at_scale(const Graph& graph, std::span<const Interval> targets, std::span<const Interval> box,
                      const CommonScale& scale) {
  Expander expander(graph, box);
  expander.share_scale(scale);
  expander.run();
  const auto may_meet = [&](Interval target, NodeId output) { return !expander.misses(output, target); };
  if (!std::equal(targets.begin(), targets.end(), graph.outputs.begin(), may_meet)) return infinity;
  return graph.outputs.empty() ? -infinity : expander.range_at(graph.outputs[0]).lo();
}

}  // namespace pincer::detail
