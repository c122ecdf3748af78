// Taylor models: a polynomial in the offsets x - c whose constant term holds the remainder (Lemma Taylor).
#include <algorithm>

#include "evaluate/methods.hpp"
#include "evaluate/polynomial.hpp"
#include "evaluate/series.hpp"
#include "evaluate/walk.hpp"
#include "interval/access.hpp"
#include "linearise/linearise.hpp"

namespace pincer::detail {
namespace {

// Both hold wherever the quantity is defined.
struct Model {
  Decorated whole;
  Polynomial polynomial;
};

class Modeller {
 public:
  Modeller(const Region& region, int order) : frame_(region), order_(order) {}

  static Model constant(Interval value) { return flat({value}); }

  Model side(std::size_t index) const {
    const Monomial offset{.side = static_cast<std::uint32_t>(index), .power = 1};
    return {{frame_.region.sides[index].outer()}, {frame_.centre[index], {{offset, 1}}}};
  }

  Model apply(Operation f, Model a, Model b = {}) const {
    // Sums skip this, so that they cost only the size of the shorter operand.
    if (f.op != Op::add && f.op != Op::sub) {
      tighten(a);
      tighten(b);
    }
    const Regularity inherited = std::min(a.whole.regularity, b.whole.regularity);
    const Regularity local = inherited == Regularity::nowhere ? inherited : regularity(f, a.whole.range, b.whole.range);
    if (local == Regularity::nowhere) return constant(Interval::empty());
    const Decorated whole{enclose(f, a.whole.range, b.whole.range), std::min(inherited, local)};
    if (a.polynomial.summands.empty() && b.polynomial.summands.empty()) return flat(whole);
    Polynomial polynomial = expand(f, std::move(a), std::move(b), local == Regularity::smooth);
    return polynomial.constant.is_bounded() ? Model{whole, std::move(polynomial)} : flat(whole);
  }

  Model select(Model condition, Model then, Model otherwise) const {
    for (Model* x : {&condition, &then, &otherwise}) tighten(*x);
    const Decorated whole = detail::select(condition.whole, then.whole, otherwise.whole);
    if (condition.whole.range.hi() < 0) return {whole, std::move(then.polynomial)};
    return condition.whole.range.lo() >= 0 ? Model{whole, std::move(otherwise.polynomial)} : flat(whole);
  }

  Estimate estimate(Model x) const {
    tighten(x);
    if (x.whole.regularity == Regularity::nowhere) return estimate_from(x.whole);
    return estimate_from(x.whole, at_corner(x.polynomial, false).hi(), at_corner(x.polynomial, true).lo());
  }

 private:
  static Model flat(const Decorated& whole) {
    if (whole.range.is_empty()) return {{whole.range, Regularity::nowhere}, {Interval::entire()}};
    return {whole, {whole.range}};
  }

  void tighten(Model& x) const {
    x.whole.range = meet(x.whole.range, bound_polynomial(x.polynomial, frame_.offsets));
    if (x.whole.range.is_empty()) x = flat(x.whole);
  }

  Polynomial product(const Model& a, const Model& b) const {
    return truncated_product(a.polynomial, b.polynomial, b.whole.range, frame_.offsets, order_);
  }

  // Operations of two operands are written with those of one, by identities that hold where they are used.
  Polynomial expand(Operation f, Model a, Model b, bool is_smooth) const {
    const auto of = [this](Op op, Model x, Model y = {}) { return apply({op}, std::move(x), std::move(y)); };
    switch (f.op) {
      case Op::neg: return linear_combination(-1, std::move(a.polynomial), 0, {});
      case Op::add:
      case Op::sub:
        return linear_combination(1, std::move(a.polynomial), f.op == Op::add ? 1 : -1, std::move(b.polynomial));
      case Op::mul: return product(a, b);
      case Op::div: return of(Op::mul, std::move(a), of(Op::recip, std::move(b))).polynomial;
      case Op::min:
      case Op::max: {
        const Model distance = of(Op::abs, of(Op::sub, a, b));
        return linear_combination(0.5, of(Op::add, std::move(a), std::move(b)).polynomial, f.op == Op::max ? 0.5 : -0.5,
                                  distance.polynomial);
      }
      default: break;
    }
    if (!is_smooth) return line(f, std::move(a), std::move(b));
    if (b.polynomial.summands.empty() && has_series(f.op)) return compose(f, std::move(a), b.whole.range);
    if (f.op == Op::pow) return of(Op::exp, of(Op::mul, std::move(b), of(Op::log, std::move(a)))).polynomial;
    if (f.op == Op::hypot)
      return of(Op::sqrt, of(Op::add, of(Op::sqr, std::move(a)), of(Op::sqr, std::move(b)))).polynomial;
    // What is left is atan2(a, b), smooth where b > 0 or a is not zero.
    if (b.whole.range.lo() > 0) return of(Op::atan, of(Op::div, std::move(a), std::move(b))).polynomial;
    const Interval quarter_turn = Interval::pi() * (a.whole.range.lo() > 0 ? 0.5 : -0.5);
    return of(Op::sub, constant(quarter_turn), of(Op::atan, of(Op::div, std::move(b), std::move(a)))).polynomial;
  }

  // At a kink, a step or an edge of the domain there is no series, but there is an enclosing line.
  static Polynomial line(Operation f, Model a, Model b) {
    const Line line = linearise(f, Slope::chebyshev, a.whole.range, b.whole.range);
    Polynomial result =
        linear_combination(line.slope_a, std::move(a.polynomial), line.slope_b, std::move(b.polynomial));
    result.constant += unchecked(-line.error, line.error) + line.offset;
    return result;
  }

  // f(t + h) = Σ f_k(t)·h^k + R, with R in both f_(n+1)(A)·h^(n+1) and (f_n(A) - f_n(t))·h^n.
  Polynomial compose(Operation f, Model a, Interval b) const {
    const Interval range = a.whole.range;
    const double t = std::clamp(a.polynomial.constant.mid(), range.lo(), range.hi());
    const std::vector<Interval> at_centre = series(f, t, b, order_);
    const std::vector<Interval> throughout = series(f, range, b, order_ + 1);
    Model h{{range - t}, std::move(a.polynomial)};
    h.polynomial.constant = h.polynomial.constant - t;
    const Interval remainder = meet(throughout[order_ + 1] * pow(h.whole.range, order_ + 1),
                                    (throughout[order_] - at_centre[order_]) * pow(h.whole.range, order_));
    if (!(remainder.width() <= throughout[0].width())) return {throughout[0]};

    Polynomial sum = linear_combination(at_centre[1], h.polynomial, 1, {at_centre[0] + remainder});
    Model power;
    for (int k = 2; k <= order_; ++k) {
      power.polynomial = product(k == 2 ? h : power, h);
      sum = linear_combination(1, std::move(sum), at_centre[k], power.polynomial);
    }
    return sum;
  }

  // The value at the corner that the linear terms point to.
  Interval at_corner(const Polynomial& x, bool is_highest) const {
    Box corner(frame_.offsets.size());
    for (std::size_t side = 0; side < corner.size(); ++side) corner[side] = frame_.end_offset(side, is_highest);
    for (const auto& [key, coefficient] : x.summands) {
      if (key.degree() == 1 && coefficient.mid() < 0) corner[key.side] = frame_.end_offset(key.side, !is_highest);
    }
    return bound_polynomial(x, corner);
  }

  CentredRegion frame_;
  int order_;
};

}  // namespace

Estimate estimate_by_taylor(const Graph& graph, const Region& region, int order) {
  const Modeller modeller(region, order);
  return modeller.estimate(walk(graph, modeller));
}

}  // namespace pincer::detail
