// Every operation on Taylor forms (Lemma Taylor).
#pragma once

#include "functions/catalogue.hpp"
#include "functions/decorated.hpp"
#include "taylor/form.hpp"

namespace pincer::detail {

/// Wherever the quantity is defined, it lies in both. The range may be wider than that of the form.
struct TaylorValue {
  Decorated whole;
  TaylorForm form;
};

/// It serves walk_all(), given the sides, and GraphSeries. It holds scratch, so each thread needs its own.
class TaylorArithmetic {
 public:
  using Value = TaylorValue;

  explicit TaylorArithmetic(std::shared_ptr<const Monomials> monomials)
      : monomials_(std::move(monomials)), sum_(monomials_) {}

  const Monomials& monomials() const { return *monomials_; }

  static TaylorValue constant(Interval value) { return flat({value}); }
  /// A value of which only this is known.
  static TaylorValue flat(const Decorated& whole);
  /// centre + radius·symbol, for the range's mid() and radius(). An unbounded range gets no symbol.
  static TaylorValue variable(std::size_t symbol, Interval range);

  /// Readies a value to be copied, so that the copies share its error.
  static void share(TaylorValue& x);

  TaylorValue apply(Operation f, TaylorValue a, TaylorValue b = {});
  TaylorValue select(TaylorValue condition, TaylorValue then, TaylorValue otherwise);

  /// Sorts the terms, and cuts the range with that of the form.
  void tighten(TaylorValue& x) const;

  // For GraphSeries.
  void add(int factor, const TaylorValue& x) { sum_.add(factor, x.form); }
  void add(int factor, const TaylorValue& x, const TaylorValue& y) { sum_.add(factor, x.form, y.form); }
  TaylorValue take(int divisor) { return {{Interval::entire()}, sum_.take(divisor)}; }
  TaylorValue divisor(const TaylorValue& x) { return apply({Op::recip}, x); }
  TaylorValue divide(const TaylorValue& x, const TaylorValue& divisor) {
    add(1, x, divisor);
    return take(1);
  }
  Interval range(TaylorValue& x) const {
    tighten(x);
    return x.whole.range;
  }

 private:
  static TaylorValue either(TaylorValue a, TaylorValue b, const Decorated& whole);
  Interval range_where(const TaylorValue& x, const TaylorValue& condition, Interval part);
  TaylorForm product(const TaylorForm& a, const TaylorForm& b);
  TaylorForm expand(Operation f, TaylorValue& a, TaylorValue& b, bool is_smooth);
  TaylorForm line(Operation f, const TaylorValue& a, const TaylorValue& b);
  TaylorForm compose(Operation f, const TaylorValue& a, const TaylorValue& b);

  std::shared_ptr<const Monomials> monomials_;
  ProductSum sum_;
};

}  // namespace pincer::detail
