#include "support/bracket.hpp"

#include <algorithm>
#include <ostream>

#include "rounding/directed.hpp"

namespace pincer::test {

using detail::Op;

namespace {

Bracket between(const Real& lo, const Real& hi, bool is_defined) {
  Bracket x;
  x.lo = lo;
  x.hi = hi;
  x.is_defined = is_defined;
  return x;
}

Bracket no_value() { return between(detail::infinity, -detail::infinity, false); }
Bracket in_doubt() { return between(-detail::infinity, detail::infinity, false); }

bool is_finite(const Bracket& x) { return mpfr_number_p(x.lo.get()) != 0 && mpfr_number_p(x.hi.get()) != 0; }

Bracket rounded(const Real& nearest) {
  Bracket x(nearest);
  mpfr_nextbelow(x.lo.get());
  mpfr_nextabove(x.hi.get());
  return x;
}

// But for the periodic functions, extremes, poles and jumps lie at the ends or at zero.
std::vector<Real> turning_points(const Bracket& x) {
  if (x.lo == x.hi) return {x.lo};
  if (x.lo < 0 && x.hi > 0) return {x.lo, 0, x.hi};
  return {x.lo, x.hi};
}

Bracket at_turning_points(detail::Operation f, const Bracket& a, const Bracket& b) {
  Bracket result = no_value();
  bool has_gap = false;
  for (const Real& x : turning_points(a)) {
    for (const Real& y : turning_points(b)) {
      mpfr_clear_inexflag();
      const Real nearest = apply(f, x, y);
      has_gap = has_gap || !nearest.is_defined();
      if (!nearest.is_defined()) continue;
      const Bracket value = mpfr_inexflag_p() != 0 ? rounded(nearest) : Bracket(nearest);
      if (value.lo < result.lo) result.lo = value.lo;
      if (value.hi > result.hi) result.hi = value.hi;
    }
  }
  if (has_gap) return result.is_undefined() ? result : in_doubt();
  result.is_defined = a.is_defined && b.is_defined;
  return result;
}

Bracket periodic(Op op, const Bracket& x) {
  const Real width = 2 * (x.hi - x.lo);  // Whatever its rounding.
  // Reducing a huge angle takes MPFR as many bits of pi.
  if (width > 1 || abs(x.lo) > sqr(Real(detail::largest)))
    return op == Op::tan ? in_doubt() : between(-1, 1, x.is_defined);
  if (op == Op::tan) return periodic(Op::sin, x) / periodic(Op::cos, x);
  return at_turning_points({op}, x.lo, {}) + between(-width, width, x.is_defined);
}

Bracket constant(const detail::Constant& constant) {
  if (constant.literal.empty()) return between(constant.value.lo(), constant.value.hi(), true);
  return rounded(constant.literal == "pi" ? Real::pi() : Real(constant.literal));
}

}  // namespace

bool Bracket::may_be_in(Interval claim) const {
  return !claim.is_empty() && may_be_at_most(claim.hi()) && may_be_at_least(claim.lo());
}

std::ostream& operator<<(std::ostream& stream, const Bracket& x) { return stream << x.lo << " to " << x.hi; }

Bracket apply(detail::Operation f, const Bracket& a, const Bracket& b) {
  if (a.is_undefined() || b.is_undefined()) return no_value();
  if (!is_finite(a) || !is_finite(b)) return in_doubt();
  if (f.op == Op::sin || f.op == Op::cos || f.op == Op::tan) return periodic(f.op, a);
  if (f.op == Op::atan2 && a.lo < 0 && a.hi >= 0 && b.lo < 0) return in_doubt();
  return at_turning_points(f, a, b);
}

Bracket select(const Bracket& condition, const Bracket& then, const Bracket& otherwise) {
  if (condition.is_undefined()) return condition;
  const Bracket& first = condition.lo < 0 ? then : otherwise;
  const Bracket& last = condition.hi < 0 ? then : otherwise;
  return between(std::min(first.lo, last.lo), std::max(first.hi, last.hi),
                 condition.is_defined && first.is_defined && last.is_defined);
}

std::vector<Bracket> bracket(const detail::Graph& graph, std::span<const Real> point) {
  std::vector<Bracket> values;
  values.reserve(graph.nodes.size());
  for (const detail::Node& node : graph.nodes) {
    const auto [a, b, c] = node.operands;
    const Op op = node.op == Op::constant ? node.folded : node.op;
    if (op == Op::constant) {
      values.push_back(constant(graph.constants[node.index]));
    } else if (op == Op::variable || op == Op::parameter) {
      values.emplace_back(point[node.index + (op == Op::variable ? 0 : graph.arity)]);
    } else if (op == Op::select) {
      values.push_back(select(values[a], values[b], values[c]));
    } else {
      values.push_back(apply({op, node.exponent}, values[a], operand_count(op) == 2 ? values[b] : Bracket()));
    }
  }
  std::vector<Bracket> outputs;
  outputs.reserve(graph.outputs.size());
  for (const detail::NodeId output : graph.outputs) outputs.push_back(values[output]);
  return outputs;
}

Bracket bracket(const Function& f, std::span<const double> point) {
  return bracket(detail::graph_of(f), std::vector<Real>(point.begin(), point.end())).front();
}

Bracket symbol_at(Interval side, double x) {
  const Bracket lo(side.lo()), hi(side.hi()), t(x);
  return ((t - lo) + (t - hi)) / (hi - lo);
}

}  // namespace pincer::test
