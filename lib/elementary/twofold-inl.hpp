// Numbers held as the sum of two doubles. Each operation errs by less than 2^-102 (Lemma Twofold).
#if defined(PINCER_ELEMENTARY_TWOFOLD) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_ELEMENTARY_TWOFOLD
#undef PINCER_ELEMENTARY_TWOFOLD
#else
#define PINCER_ELEMENTARY_TWOFOLD
#endif

#include "elementary/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::HWY_NAMESPACE::elementary {

/// The head is the sum rounded to nearest.
template <Vector V>
struct Twofold {
  V head, tail;
};

template <Vector V>
HWY_INLINE Twofold<V> twofold(V head, double tail = 0) {
  return {head, lanes<V>(tail)};
}
template <Vector V>
HWY_INLINE Twofold<V> twofold(double head, double tail = 0) {
  return twofold(lanes<V>(head), tail);
}

/// Exact if a is a multiple of the last place of b, as when |a| >= |b|.
template <Vector V>
HWY_INLINE Twofold<V> ordered_sum(V a, V b) {
  const V sum = a + b;
  return {sum, b - (sum - a)};
}

template <Vector V>
HWY_INLINE Twofold<V> exact_sum(V a, V b) {
  const V sum = a + b, of_b = sum - a;
  return {sum, (a - (sum - of_b)) + (b - of_b)};
}

template <Vector V>
HWY_INLINE Twofold<V> exact_product(V a, V b) {
  const V product = a * b;
  return {product, fused(a, b, -product)};
}

template <Vector V>
HWY_INLINE Twofold<V> operator-(Twofold<V> a) {
  return {-a.head, -a.tail};
}

/// The error is relative to |a| + |b|.
template <Vector V>
HWY_INLINE Twofold<V> operator+(Twofold<V> a, Twofold<V> b) {
  const auto [sum, error] = exact_sum(a.head, b.head);
  return ordered_sum(sum, error + (a.tail + b.tail));
}

/// Exact if the heads cancel to less than half of each.
template <Vector V>
HWY_INLINE Twofold<V> operator+(Twofold<V> a, V b) {
  const auto [sum, error] = exact_sum(a.head, b);
  return ordered_sum(sum, error + a.tail);
}

template <Vector V>
HWY_INLINE Twofold<V> operator*(Twofold<V> a, Twofold<V> b) {
  const auto [product, error] = exact_product(a.head, b.head);
  return ordered_sum(product, fused(a.tail, b.head, fused(a.head, b.tail, error)));
}

template <Vector V>
HWY_INLINE Twofold<V> operator/(Twofold<V> a, Twofold<V> b) {
  const V quotient = a.head / b.head;
  const V remainder = residual(residual(a.head, quotient, b.head) + a.tail, quotient, b.tail);
  return ordered_sum(quotient, remainder / b.head);
}

/// For zero, or at least 2^-900.
template <Vector V>
HWY_INLINE Twofold<V> square_root(Twofold<V> a) {
  const V root = hn::Sqrt(a.head);
  return ordered_sum(root, (residual(a.head, root, root) + a.tail) / hn::Max(root + root, lanes<V>(0x1p-450)));
}

/// Products and quotients of two numbers that are not extreme are safe from overflow and underflow, tails included.
template <Vector V>
HWY_INLINE Mask<V> is_extreme(V x) {
  return hn::Or(hn::Abs(x) > 0x1p400, hn::AndNot(x == 0, hn::Abs(x) < 0x1p-400));
}

template <Vector V>
HWY_INLINE Twofold<V> zero_where(Mask<V> mask, Twofold<V> a) {
  return {hn::IfThenZeroElse(mask, a.head), hn::IfThenZeroElse(mask, a.tail)};
}

}  // namespace pincer::detail::HWY_NAMESPACE::elementary
HWY_AFTER_NAMESPACE();

#endif
