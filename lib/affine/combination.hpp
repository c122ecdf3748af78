// The steps that every operation ends in: a linear combination of its operands' terms, with the rounding errors
// counted, in the storage of an operand that no one else owns. An `error` that is passed in may have been
// computed with up to ten roundings in a row, and these may have underflowed.
//
// An operation first does all that can fail, in make_ready(). The steps that follow take over
// its shares of the operands' forms, and cannot fail.
#pragma once

#include <bit>
#include <cmath>

#include "affine/form.hpp"

namespace pincer::detail {

/// A quantity of which only the range is known.
inline Affine interval_only(Interval range, Regularity regularity) noexcept {
  return AffineAccess::make(range, nullptr, range.is_empty() ? Regularity::nowhere : regularity);
}

inline Interval as_interval(EndPair x) noexcept { return IntervalAccess::make(x); }

/// Owns the share of a form, if there is one, until it is taken back.
inline Affine adopt(SparseForm* x) noexcept { return AffineAccess::make({}, x, Regularity::smooth); }

/// Returns x in parts.
inline EndPair hand_over(Handle* result, Affine x) noexcept {
  *result = {AffineAccess::release(x), AffineAccess::regularity(x)};
  return IntervalAccess::ends(x.outer());
}

/// The result of steps(&handle), which returns it in parts.
template <class Steps>
Affine assembled(Regularity regularity, Steps steps) {
  Handle result{nullptr, regularity};
  const EndPair range = steps(&result);
  return AffineAccess::make(as_interval(range), as_sparse(result.form), result.regularity);
}

/// Takes x's share of its form.
inline SparseForm& take_form(Affine& x) noexcept { return *AffineAccess::release(x); }

/// A form that has other owners may be used again, and its private error can cancel then only if it has an error
/// symbol. An error as small as rounding is not given one.
inline bool needs_symbol(const SparseForm& x) noexcept { return x.owners > 1 && x.error > 0x1p-40 * x.radius; }

/// Call this on an operand before reading it.
inline void prepare(SparseForm& x) {
  if (needs_symbol(x)) x.arena->name_error(x);
}

[[noreturn]] void refuse_mixed_contexts();

inline void prepare(SparseForm& x, SparseForm& y) {
  if (x.arena != y.arena) refuse_mixed_contexts();
  prepare(x);
  prepare(y);
}

/// make_ready() where there may be something to do.
void make_ready_slowly(SparseForm& x);
void make_ready_slowly(SparseForm& x, SparseForm& y, bool in_place);

/// Prepares the operands, and makes room for the result in the form that it will be written to. If that fails, it gives
/// up their shares.
inline void make_ready(SparseForm& x) {
  if (x.owners == 1) return;
  const SparseForm* const z = x.arena->spare();
  if (z == nullptr || needs_symbol(x) || x.range_terms.size() > z->range_terms.capacity() ||
      x.error_terms.size() > z->error_terms.capacity()) [[unlikely]] {
    make_ready_slowly(x);
  }
}

inline void make_ready(SparseForm& x, SparseForm& y, bool in_place = false) {
  const SparseForm* const z = in_place ? &x : x.arena->spare();
  if (z == nullptr || x.arena != y.arena || needs_symbol(x) || needs_symbol(y) ||
      x.range_terms.size() + y.range_terms.size() > z->range_terms.capacity() ||
      x.error_terms.size() + y.error_terms.size() > z->error_terms.capacity()) [[unlikely]] {
    make_ready_slowly(x, y, in_place);
  }
}

/// Doubles that are not negative are in the order of their bits, with NaN last. Tests on these leave the floating-point
/// units to the arithmetic.
inline std::uint64_t bits_of(double x) noexcept { return std::bit_cast<std::uint64_t>(x); }

/// Only if needs_symbol() is false whatever the owners are.
inline bool has_tiny_error(const SparseForm& x) noexcept {
  return bits_of(x.error) + (std::uint64_t{40} << 52) <= bits_of(x.radius);
}

/// Whether the operands suit the short path, and need no make_ready().
inline bool is_short(const SparseForm* x) noexcept {
  return x != nullptr && x->range_terms.size() == 1 && x->error_terms.size() <= 1 &&
         (x->owners == 1 || (x->arena->spare() != nullptr && has_tiny_error(*x)));
}

inline bool are_short(const SparseForm* x, const SparseForm* y) noexcept {
  return is_short(x) && is_short(y) && x->arena == y->arena &&
         x->range_terms.single().key == y->range_terms.single().key &&
         (x->error_terms.size() + y->error_terms.size() < 2 ||
          x->error_terms.single().key == y->error_terms.single().key);
}

/// Makes the compiler read the forms again after this point. To keep what it has read, it would run out of registers.
inline void reload() noexcept { asm volatile("" ::: "memory"); }

/// The form to write the result to: x, unless that has other owners, who then keep it alive and unchanged.
inline SparseForm& writable(SparseForm& x) noexcept {
  if (x.owners == 1) return x;
  SparseForm& z = x.arena->take_spare();
  z.signature = x.signature;
  --x.owners;
  return z;
}

/// Gives up a share of x, while another form of its arena lives.
template <class Path = PortablePath>
void drop(SparseForm& x) noexcept {
  if (--x.owners == 0) x.arena->keep_spare<Path::is_short>(x);
}

/// The terms a·x, in a writable form.
template <class Path, class Weight>
SparseForm& scaled_terms(Path path, Weight a, SparseForm& x) noexcept {
  SparseForm& z = writable(x);
  if (std::is_same_v<Weight, Plus> && &z == &x) return z;
  if constexpr (Path::is_short) {
    z.range_terms.assign(a * x.range_terms.single());
  } else {
    scale(path, z.range_terms, a, x.range_terms);
  }
  scale(path, z.error_terms, a, x.error_terms);
  return z;
}

/// The terms a·x + b·y and their radius, in a writable form.
template <class Path, class A, class B>
SparseForm& merged_terms(Path path, A a, SparseForm& x, B b, SparseForm& y) noexcept {
  SparseForm *lender = &x, *other = &y;
  if constexpr (!Path::is_short) {
    lender = &x.arena->take_spare();
  } else if (x.owners != 1) {
    if (y.owners == 1) {
      std::swap(lender, other);
    } else {
      lender = &writable(x);
    }
  }
  SparseForm& z = *lender;
  z.signature = x.signature | y.signature;
  Block sizes = Block::zero();
  if constexpr (Path::is_short) {
    const Block block = a * x.range_terms.single() + b * y.range_terms.single();
    z.range_terms.assign(block);
    sizes = block.sizes();
  } else {
    merge(path, z.range_terms, a, x.range_terms, b, y.range_terms, sizes);
  }
  merge(path, z.error_terms, a, x.error_terms, b, y.error_terms, sizes);
  if (!Path::is_short) drop(x);
  drop<Path>(*other);
  z.radius = lane_sum(path.folded(sizes)) * (1 + summation_error(blocks_of(path, z)));
  return z;
}

/// centre + a·(x - x.centre) ± error (Lemma Combination).
template <class Path>
SparseForm& rescale(Path path, SparseForm& x, double a, double centre, double error) noexcept {
  const double radius = std::abs(a) * x.radius;
  const double inherited = path.mul_add(unit_roundoff, radius, std::abs(a) * x.error);
  SparseForm& z = scaled_terms(path, a, x);
  z.centre = centre;
  z.radius = padded(path, radius, underflow);
  z.error = padded(path, error, padded(path, inherited, underflow));
  return z;
}

/// centre + a·(x - x.centre) + b·(y - y.centre) ± (error + 2u·rounded) (Lemma Combination).
template <class Path>
SparseForm& combine_linearly(Path path, SparseForm& x, double a, SparseForm& y, double b, double centre, double error,
                             double rounded) noexcept {
  const double products = path.mul_add(std::abs(a), x.radius, std::abs(b) * y.radius);
  const double inherited = path.mul_add(std::abs(a), x.error, std::abs(b) * y.error);
  const double rest = padded(path, path.mul_add(2 * unit_roundoff, products + rounded, inherited), underflow);
  SparseForm& z = merged_terms(path, a, x, b, y);
  z.centre = centre;
  z.error = padded(path, error, rest);
  return z;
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

/// False after an overflow, whether that left an infinity or a NaN.
inline bool fits(const SparseForm& z) noexcept { return z.radius + z.error <= 0x1p1020 && std::isfinite(z.centre); }

/// Whether a form's private error alone is wider than the range.
inline bool is_wider_than(const SparseForm& z, Interval range) noexcept {
  return z.error + z.error > range.hi() - range.lo();
}

/// The range, cut to that of a form that fits (Lemma Reach).
template <class Path>
Interval cut_to(Path path, const SparseForm& z, Interval range) noexcept {
  const double reach = padded(path, z.radius + z.error, 0x1p-52 * std::abs(z.centre));
  return from_outward(lesser(outward(Plus{}, z.centre) + reach, outward(range)));
}

/// What finish() is to do besides dropping a form that has overflowed.
struct Finish {
  /// Replace a form that is wider than the range by the midpoint and radius of that.
  bool resets = false;
  /// Cut the range to that of the form, which may be narrower.
  bool cuts = false;
};

/// finish() in every case.
EndPair finish_slowly(Handle* result, SparseForm& z, EndPair ends, bool resets, bool cuts) noexcept;

/// Returns the quantity with this form and range, in parts. The result has its regularity already.
template <Finish how = Finish{}, class Path>
EndPair finish(Path path, Handle* result, SparseForm& z, Interval range) noexcept {
  // The error of a step is at least about u times the centre, and u times what the step adds to the radius, so a form
  // with a small error fits. Only a quantity that may be undefined can lose all its values by the cut.
  if (bits_of(z.error) > bits_of(0x1p960) || (how.resets && is_wider_than(z, range)) ||
      (how.cuts && result->regularity < Regularity::defined)) [[unlikely]] {
    return finish_slowly(result, z, IntervalAccess::ends(range), how.resets, how.cuts);
  }
  result->form = &z;
  return IntervalAccess::ends(how.cuts ? cut_to(path, z, range) : range);
}

/// x, with `range` cut to that of its form.
inline Affine finish(Affine& x, Interval range, Regularity regularity) noexcept {
  return assembled(regularity, [&](Handle* result) {
    return finish_slowly(result, take_form(x), IntervalAccess::ends(range), false, true);
  });
}

}  // namespace pincer::detail
