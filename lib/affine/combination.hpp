// The steps that every operation ends in: a linear combination of its operands' terms, with the rounding errors
// counted, in the storage of an operand that no one else owns. An `error` that is passed in may have been
// computed with up to ten roundings in a row, and these may have underflowed.
#pragma once

#include <cmath>

#include "affine/form.hpp"
#include "interval/outward.hpp"
#include "rounding/environment.hpp"

namespace pincer::detail {

/// A quantity of which only the range is known.
inline Affine interval_only(Interval range, Regularity regularity) noexcept {
  return AffineAccess::make(range, nullptr, range.is_empty() ? Regularity::nowhere : regularity);
}

template <auto operation, class... Operands>
[[gnu::flatten]] PINCER_WITH_FMA Affine compiled_for_vectors(Operands... operands) {
  return operation(operands...);
}

template <auto operation, class... Operands>
[[gnu::noinline]] Affine compiled_for_all(Operands... operands) {
  return guarded(operation, operands...);
}

/// guarded() for the hot operations. They are also compiled for the vector target, whose encoding takes a sixth fewer
/// instructions for the same results.
template <auto operation, class... Operands>
[[gnu::always_inline]] inline Affine dispatch(Operands... operands) {
  if (has_fma() && environment_is_standard()) [[likely]] {
    return compiled_for_vectors<operation>(operands...);
  }
  return compiled_for_all<operation>(operands...);
}

/// Call this on an operand before reading it. A form that has other owners may be used again, and its private error can
/// cancel then only if it has an error symbol. An error as small as rounding is not given one.
inline void prepare(SparseForm& x) {
  if (x.owners > 1 && x.error > 0x1p-40 * x.radius) x.arena->name_error(x);
}

[[noreturn]] void refuse_mixed_contexts();

inline void prepare(SparseForm& x, SparseForm& y) {
  if (x.arena != y.arena) refuse_mixed_contexts();
  prepare(x);
  prepare(y);
}

/// Gives up x's share of its form, as its destructor would.
inline void drop_form(Affine& x) noexcept {
  SparseForm* form = AffineAccess::release(x);
  if (--form->owners == 0) form->arena->give_back(form);
}

/// Gives x a form to write the result to: its own, unless that has other owners, who then keep it alive and unchanged.
[[gnu::always_inline]] inline SparseForm& writable(Affine& x) {
  SparseForm& old = *form_of(x);
  if (old.owners == 1) return old;
  SparseForm* const fresh = old.arena->take();
  fresh->signature = old.signature;
  --old.owners;
  AffineAccess::adopt(x, fresh);
  return *fresh;
}

/// False after an overflow, whether that left an infinity or a NaN. One in the centre shows in its rounding error.
inline bool fits(const SparseForm& z) noexcept { return z.radius + z.error <= 0x1p1020; }

/// The result whose form x holds, and whose range is no wider than the form's.
[[gnu::always_inline]] inline Affine finish_with_range(Affine& x, Interval range, Regularity regularity) noexcept {
  if (!fits(*form_of(x))) [[unlikely]] {
    drop_form(x);
  }
  return AffineAccess::make(range, AffineAccess::release(x), regularity);
}

/// The result whose form x holds, with `range` cut to the form's own.
[[gnu::always_inline]] inline Affine finish(Affine& x, Interval range, Regularity regularity) noexcept {
  const SparseForm& z = *form_of(x);
  if (fits(z)) [[likely]] {
    // Lemma Reach.
    const double reach = padded((z.radius + z.error) + 0x1p-52 * std::abs(z.centre));
    const Pair own = negate_first(both(z.centre)) + reach;
    range = from_outward(lesser(own, outward(range)));
    if (regularity >= Regularity::defined || !range.is_empty()) [[likely]] {
      return AffineAccess::make(range, AffineAccess::release(x), regularity);
    }
    range = Interval::empty();
  }
  drop_form(x);
  return interval_only(range, regularity);
}

/// Makes x's form centre + a·(x - x.centre) ± error (Lemma Combination).
[[gnu::always_inline]] inline void rescale(Affine& x, double a, double centre, double error) {
  const SparseForm& old = *form_of(x);
  const double radius = std::abs(a) * old.radius;
  const double inherited = std::abs(a) * old.error;
  SparseForm& z = writable(x);
  z.centre = centre;
  z.radius = padded(radius + underflow);
  z.error = padded((inherited + error) + (unit_roundoff * radius + underflow));
  scale(z.range_terms, both(a), old.range_terms);
  scale(z.error_terms, both(a), old.error_terms);
}

/// Makes x's terms a·x + b·y, and drops y's form. Returns the sum of their magnitudes, which the compiler leaves out if
/// it is not used.
template <class A, class B>
[[gnu::always_inline]] inline Pair merge(A a, Affine& x, B b, Affine& y) {
  const SparseForm& old = *form_of(x);
  const SparseForm& other = *form_of(y);
  SparseForm& z = writable(x);
  z.signature |= other.signature;
  Pair magnitude = merge(z.range_terms, a, old.range_terms, b, other.range_terms);
  if (old.error_terms.empty() && other.error_terms.empty()) {
    z.error_terms.clear();
  } else {
    magnitude += merge(z.error_terms, a, old.error_terms, b, other.error_terms);
  }
  drop_form(y);
  return magnitude;
}

/// Whether y's storage is of more use than x's.
inline bool has_better_storage(const SparseForm& y, const SparseForm& x) noexcept {
  return y.owners == 1 && x.owners > 1;
}

/// Swaps only the forms.
inline void swap_forms(Affine& x, Affine& y) noexcept {
  SparseForm* const first = form_of(x);
  AffineAccess::adopt(x, form_of(y));
  AffineAccess::adopt(y, first);
}

/// Makes x's form centre + a·(x - x.centre) + b·(y - y.centre) ± error (Lemma Combination).
template <bool may_cancel>
[[gnu::always_inline]] inline void combine_linearly(Affine& x, double a, Affine& y, double b, double centre,
                                                    double error) {
  const SparseForm& p = *form_of(x);
  const SparseForm& q = *form_of(y);
  const double inherited = std::abs(a) * p.error + std::abs(b) * q.error;
  const double products = std::abs(a) * p.radius + std::abs(b) * q.radius;
  const double total = padded((inherited + (2 * unit_roundoff * products + underflow)) + error);
  if (has_better_storage(q, p)) {
    swap_forms(x, y);
    std::swap(a, b);
  }
  const Pair magnitude = merge(both(a), x, both(b), y);
  SparseForm& z = *form_of(x);
  if (may_cancel) {
    z.set_radius(magnitude);
  } else {
    z.radius = padded(products + underflow);
  }
  z.centre = centre;
  z.error = total;
}

/// A midpoint and a radius that hold a nonempty interval. Both are of no use if it is unbounded, but then one is not
/// finite.
struct Ball {
  explicit Ball(Interval x) noexcept
      : centre(x.lo() / 2 + x.hi() / 2), radius(padded(std::max(x.hi() - centre, centre - x.lo()))) {}

  double centre, radius;
};

/// Makes the form the midpoint and radius of the range, with no terms.
void reset_to_interval(SparseForm& z, Interval range) noexcept;

/// Replaces a form by the midpoint and radius of its range, if its private error alone is wider than that.
inline void reset_if_wider_than(const Affine& x, Interval range) noexcept {
  SparseForm* const form = form_of(x);
  if (form != nullptr && form->error > (range.hi() - range.lo()) * 0.5) [[unlikely]] {
    reset_to_interval(*form, range);
  }
}

}  // namespace pincer::detail
