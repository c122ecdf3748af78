// The functions that have a kernel, as curves for tangents-inl.hpp. One without a kernel, or without a curvature in
// the catalogue, takes the cold path, and needs nothing here.
#if defined(PINCER_LINEARISE_CURVES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_LINEARISE_CURVES_INL
#undef PINCER_LINEARISE_CURVES_INL
#else
#define PINCER_LINEARISE_CURVES_INL
#endif

#include <numbers>

#include "functions/shape.hpp"
#include "linearise/tangents-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::lines::HWY_NAMESPACE {

struct KernelCurve {
  Op op;
  Kernels kernels;
  Bend bend;

  static constexpr double ln2 = std::numbers::ln2;
  static constexpr double ln10 = std::numbers::ln10;
  static constexpr double erf_slope = 2 * std::numbers::inv_sqrtpi;

  static int rounds() { return 3; }
  Ends ends(Range x) const { return kernels.ends(op, x); }
  Range value(V t) const { return kernels.at(op, t); }

  // No formula has more than eight roundings, or subtracts rounded numbers.
  HWY_NOINLINE Range slope(V t, Range y) const {
    switch (op) {
      case Op::sqrt: return {0.5 / y.hi, 0.5 / y.lo};
      case Op::cbrt: return {1 / (3 * magnitude(y) * magnitude(y)), 1 / (3 * mignitude(y) * mignitude(y))};
      case Op::exp: return y;
      case Op::expm1: return {1 + y.lo, 1 + y.hi};
      case Op::exp2: return {ln2 * y.lo, ln2 * y.hi};
      case Op::log: return just(1 / t);
      case Op::log1p: return just(1 / (1 + t));
      case Op::log2: return just(1 / ln2 / t);
      case Op::log10: return just(1 / ln10 / t);
      case Op::tan: return {1 + y.lo * y.lo, 1 + y.hi * y.hi};
      case Op::asin: return just(1 / hn::Sqrt((1 - t) * (1 + t)));
      case Op::acos: return just(-1 / hn::Sqrt((1 - t) * (1 + t)));
      case Op::atan: return just(1 / (1 + t * t));
      case Op::sinh: return kernels.at(Op::cosh, t);
      case Op::cosh: return kernels.at(Op::sinh, t);
      case Op::tanh: return {(1 - y.lo) * (1 + y.lo), (1 - y.hi) * (1 + y.hi)};
      case Op::asinh: return just(1 / hn::Sqrt(1 + t * t));
      case Op::acosh: return just(1 / hn::Sqrt((t - 1) * (t + 1)));
      case Op::atanh: return just(1 / ((1 - t) * (1 + t)));
      case Op::erf: return bell(erf_slope, t);
      case Op::erfc: return bell(-erf_slope, t);
      default: return {all(-infinity), all(infinity)};
    }
  }

  HWY_NOINLINE V tangent_point(V p, V side) const {
    switch (op) {
      case Op::sqrt: return 0.25 / (p * p);
      case Op::cbrt: return side / (3 * p * root(3 * p));
      case Op::exp:
      case Op::expm1: return kernels.near(Op::log, p, 0);
      case Op::exp2: return kernels.near(Op::log2, 1 / ln2 * p, 0);
      case Op::log: return 1 / p;
      case Op::log1p: return 1 / p - 1;
      case Op::log2: return 1 / ln2 / p;
      case Op::log10: return 1 / ln10 / p;
      case Op::tan: return bend.centre + side * kernels.near(Op::atan, root(p - 1), 0);
      case Op::asin:
      case Op::acos: return side * root(1 - 1 / (p * p));
      case Op::atan: return side * root(1 / p - 1);
      case Op::sinh: return side * kernels.near(Op::acosh, p, 1);
      case Op::cosh: return side * kernels.near(Op::asinh, hn::Abs(p), 0);
      case Op::tanh: return side * kernels.near(Op::acosh, 1 / root(p), 1);
      case Op::asinh: return side * root(1 / (p * p) - 1);
      case Op::acosh: return root(1 + 1 / (p * p));
      case Op::atanh: return side * root(1 - 1 / p);
      case Op::erf:
      case Op::erfc: return side * root(-kernels.near(Op::log, 1 / erf_slope * hn::Abs(p), 0));
      default: return bend.centre;
    }
  }

 private:
  static HWY_INLINE Range just(V x) { return {x, x}; }

  // height·exp(-t²).
  Range bell(double height, V t) const {
    const Ends y = kernels.ends(Op::exp, {-(1 + 0x1p-51) * t * t, -(1 - 0x1p-51) * t * t});
    return {height * y.first.lo, height * y.second.hi};
  }
};

HWY_INLINE Lines kernel_line(Op op, Kernels kernels, Slope slope, Range operand) {
  const Shape shape = shape_of(op);
  const Curvature curvature = shape.curvature;
  Bend bend{everywhere(curvature != Curvature::concave && curvature != Curvature::concave_above_zero),
            curvature == Curvature::convex_above_zero || curvature == Curvature::concave_above_zero,
            curvature == Curvature::valley};
  // An operand that reaches an open edge gets an infinite range, and so is not done.
  Mask is_fit = within(operand, -huge, huge) & (operand.hi >= shape.lo) & (operand.lo <= shape.hi);
  const Range x = clamp(operand, std::max(shape.lo, -huge), std::min(shape.hi, huge));
  if (op == Op::tan) {
    // Lemma Branch.
    constexpr double clear_of_poles = std::numbers::pi / 2 - 0x1p-28;
    bend.centre = std::numbers::pi * hn::Floor(std::numbers::inv_pi * x.lo + 0.5);
    is_fit = within(x, -periodic_reach, periodic_reach) &
             within({x.lo - bend.centre, x.hi - bend.centre}, -clear_of_poles, clear_of_poles);
  }
  if (!any(is_fit) || curvature == Curvature::unknown || !has_kernel(op))
    return only_where(everywhere(false), constant(x));
  Lines lines = tangent_line(KernelCurve{op, kernels, bend}, slope, x);
  lines.regularity = near_edge(hn::Min(operand.lo - shape.lo, shape.hi - operand.hi));
  if (op == Op::cbrt) lines.regularity = near_edge(mignitude(x));
  return only_where(is_fit, lines);
}

}  // namespace pincer::detail::lines::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
