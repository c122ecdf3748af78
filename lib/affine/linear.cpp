// Sums, differences and multiples, which add no error but that of rounding.
#include "affine/combination.hpp"
#include "interval/products.hpp"

namespace pincer::detail {
namespace {

/// ±x + offset ± error.
template <class Path, class Sign>
SparseForm& translate(Path path, Sign sign, SparseForm& x, double offset, double error) {
  const double centre = sign * x.centre + offset, radius = x.radius;
  error = padded(path.mul_add(unit_roundoff, std::abs(centre), x.error + error));
  SparseForm& z = scaled_terms(path, sign, x);
  z.centre = centre;
  z.radius = radius;
  z.error = error;
  return z;
}

/// ±x + y, where x may have no form.
template <class Sign>
[[gnu::noinline]] EndPair sum_with_constant(Handle* result, SparseForm* x, EndPair x_range, Interval y) {
  Affine owner = adopt(x);
  const Interval range = Sign{} * as_interval(x_range) + y;
  if (x == nullptr || range.is_empty()) return hand_over(result, interval_only(range, result->regularity));
  make_ready(take_form(owner));
  const Ball constant(y);
  const PortablePath path;
  return finish<Finish{.cuts = true}>(path, result, translate(path, Sign{}, *x, constant.centre, constant.radius),
                                      range);
}

/// ±x + y.
template <class Sign>
struct Shift {
  static EndPair compute(auto path, Handle* result, SparseForm& x, EndPair x_range, double y) {
    const Interval range = rounded_sum(outward(Sign{}, as_interval(x_range)), outward(Plus{}, y));
    return finish(path, result, translate(path, Sign{}, x, y, -0.0), range);
  }

  static EndPair quick(auto otherwise, Handle* result, SparseForm* x, EndPair x_range, double y) {
    if (!is_short(x) || bits_of(y) << 1 >= bits_of(HUGE_VAL) << 1) return otherwise();
    reload();
    return compute(ShortPath{}, result, *x, x_range, y);
  }

  static EndPair general(auto path, Handle* result, SparseForm* x, EndPair x_range, double y) {
    if (x == nullptr || !std::isfinite(y)) {
      const Affine owner = adopt(x);
      return hand_over(result, interval_only(Sign{} * as_interval(x_range) + y, result->regularity));
    }
    make_ready(*x);
    return compute(path, result, *x, x_range, y);
  }
};

/// Whether adding y's terms to x's in place beats a merge.
bool dwarfs(const SparseForm& x, const SparseForm& y) { return x.blocks() > 2 * y.blocks() + 4 && x.owners == 1; }

/// Adds ±y's terms to z's. Returns at least the magnitude of the coefficients that this changed.
template <class Path, class Sign>
double accumulate(Path path, SparseForm& z, Sign sign, SparseForm& y) {
  Change change;
  z.signature |= y.signature;
  if constexpr (Path::is_short) {
    accumulate(z.range_terms.several()[z.range_terms.size() - 1], sign * y.range_terms.single(), change);
  } else {
    accumulate(z.range_terms, sign, y.range_terms, change);
    accumulate(z.error_terms, sign, y.error_terms, change);
  }
  // Lemma Accumulation.
  const double slack = summation_error(blocks_of(path, y));
  const double after = lane_sum(path.folded(change.after)) * (1 + slack);
  z.radius = path.mul_add(slack, z.radius + after, (z.radius - lane_sum(path.folded(change.before))) + after);
  drop<Path>(y);
  return after;
}

/// x ± y.
template <class Sign>
struct Sum {
  template <bool accumulates>
  static EndPair compute(auto path, Handle* result, SparseForm& x, EndPair x_range, SparseForm& y, EndPair y_range) {
    const Interval range = rounded_sum(outward(as_interval(x_range)), outward(Sign{}, as_interval(y_range)));
    const double centre = x.centre + Sign{} * y.centre;
    const double error = path.mul_add(unit_roundoff, std::abs(centre), x.error + y.error);
    const bool is_correlated = may_correlate(x, y);
    SparseForm& z = accumulates ? x : merged_terms(path, Plus{}, x, Sign{}, y);
    const double rounded = accumulates ? accumulate(path, x, Sign{}, y) : z.radius;
    // Lemma Combination: a sum cannot underflow.
    z.centre = centre;
    z.error = padded(path.mul_add(unit_roundoff, rounded, error));
    return is_correlated ? finish<Finish{.cuts = true}>(path, result, z, range) : finish(path, result, z, range);
  }

  static EndPair quick(auto otherwise, Handle* result, SparseForm* x, EndPair x_range, SparseForm* y, EndPair y_range) {
    if (!is_short(y) || x == nullptr) return otherwise();
    if (are_short(x, y)) {
      reload();
      return compute<false>(ShortPath{}, result, *x, x_range, *y, y_range);
    }
    // A long sum, and a term that changes only its last block.
    if (x->range_terms.size() > 6 && x->owners == 1 && y->error_terms.empty() && x->arena == y->arena &&
        x->range_terms.several()[x->range_terms.size() - 1].key == y->range_terms.single().key) {
      return compute<true>(ShortPath{}, result, *x, x_range, *y, y_range);
    }
    return otherwise();
  }

  static EndPair general(auto path, Handle* result, SparseForm* x, EndPair x_range, SparseForm* y, EndPair y_range) {
    if (y == nullptr) return sum_with_constant<Plus>(result, x, x_range, Sign{} * as_interval(y_range));
    if (x == nullptr) return sum_with_constant<Sign>(result, y, y_range, as_interval(x_range));
    const bool in_place = dwarfs(*x, *y);
    make_ready(*x, *y, in_place);
    return in_place ? compute<true>(path, result, *x, x_range, *y, y_range)
                    : compute<false>(path, result, *x, x_range, *y, y_range);
  }
};

/// x·y.
struct Multiple {
  static EndPair compute(auto path, Handle* result, SparseForm& x, double y, Interval range) {
    const double centre = x.centre * y;
    return finish(path, result, rescale(path, x, y, centre, unit_roundoff * std::abs(centre)), range);
  }

  static EndPair quick(auto otherwise, Handle* result, SparseForm* x, EndPair x_range, double y) {
    Interval range;
    if (!is_short(x) || !plain::product(as_interval(x_range), y, range)) return otherwise();
    reload();
    return compute(ShortPath{}, result, *x, y, range);
  }

  static EndPair general(auto path, Handle* result, SparseForm* x, EndPair x_range, double y) {
    Affine owner = adopt(x);
    const Interval range = times(as_interval(x_range), y);
    if (x == nullptr) return hand_over(result, interval_only(range, result->regularity));
    make_ready(take_form(owner));
    return compute(path, result, *x, y, range);
  }
};

}  // namespace

EndPair affine_sum(Handle* result, SharedForm* x, EndPair x_range, SharedForm* y, EndPair y_range) {
  return dispatch<Sum<Plus>>(result, as_sparse(x), x_range, as_sparse(y), y_range);
}
EndPair affine_difference(Handle* result, SharedForm* x, EndPair x_range, SharedForm* y, EndPair y_range) {
  return dispatch<Sum<Minus>>(result, as_sparse(x), x_range, as_sparse(y), y_range);
}
EndPair affine_shift(Handle* result, SharedForm* x, EndPair x_range, double y) {
  return dispatch<Shift<Plus>>(result, as_sparse(x), x_range, y);
}
EndPair affine_reflection(Handle* result, SharedForm* x, EndPair x_range, double y) {
  return dispatch<Shift<Minus>>(result, as_sparse(x), x_range, y);
}
EndPair affine_multiple(Handle* result, SharedForm* x, EndPair x_range, double y) {
  return dispatch<Multiple>(result, as_sparse(x), x_range, y);
}

}  // namespace pincer::detail
