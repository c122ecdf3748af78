// Upward-rounded operations on two doubles at once. On moderate operands they are right in every floating-point
// environment (Lemma Moderate), so the common case of interval arithmetic never has to look at it.
#pragma once

#include <cstdint>

#if defined(__x86_64__)
#include <immintrin.h>
#define PINCER_WITH_FMA [[gnu::target("avx2,fma")]]
#else
#include <arm_neon.h>
#define PINCER_WITH_FMA
#endif

#include "simd/dispatch.hpp"

namespace pincer::detail {

using Pair = double __attribute__((vector_size(16)));
using PairBits = std::int64_t __attribute__((vector_size(16)));

/// Whether the functions marked PINCER_WITH_FMA may be called.
inline bool has_fma() noexcept { return active_target != Target::fallback; }

/// Whether each of the four doubles is zero or has a size in [2^-400, 2^400).
inline bool are_moderate(Pair x, Pair y) noexcept {
  using Words = std::uint32_t __attribute__((vector_size(16)));
  const Words high = __builtin_shufflevector(Words(x), Words(y), 1, 3, 5, 7) << 1;  // Exponent first, no sign.
  const Words low = __builtin_shufflevector(Words(x), Words(y), 0, 2, 4, 6);
  // high - 623·2^21 < 800·2^21 without sign; adding 2^31 to both sides makes it a comparison with sign.
  using SignedWords = std::int32_t __attribute__((vector_size(16)));
  const auto moderate = (SignedWords(high + (401U << 21)) < -(224 << 21)) | ((high | low) == 0);
#if defined(__x86_64__)
  return _mm_movemask_ps(__m128(moderate)) == 0xf;
#else
  return vminvq_u32(uint32x4_t(moderate)) != 0;
#endif
}

inline Pair both(double x) noexcept { return Pair{x, x}; }
inline Pair negate_first(Pair x) noexcept { return Pair(PairBits(x) ^ PairBits{INT64_MIN, 0}); }
inline Pair negate_second(Pair x) noexcept { return Pair(PairBits(x) ^ PairBits{0, INT64_MIN}); }

// These are spelled out because GCC 12 turns vector comparisons into scalar code for SSE2, and builds a constant of
// equal integers in three instructions.
#if defined(__x86_64__)
inline Pair magnitudes(Pair x) noexcept { return _mm_andnot_pd(both(-0.0), x); }
/// All bits set where a < b.
inline Pair less(Pair a, Pair b) noexcept { return _mm_cmplt_pd(a, b); }
/// The sign bits, as bits 0 and 1.
inline int signs_of(Pair x) noexcept { return _mm_movemask_pd(x); }
/// By the sign bits of x.
PINCER_WITH_FMA inline Pair by_sign(Pair x, Pair then, Pair otherwise) noexcept {
  return _mm_blendv_pd(otherwise, then, x);
}
/// Whether neither lane is zero or NaN.
PINCER_WITH_FMA inline bool are_nonzero(Pair x) noexcept { return signs_of(_mm_cmp_pd(x, Pair{}, _CMP_NEQ_OQ)) == 3; }
#else
inline Pair magnitudes(Pair x) noexcept { return vabsq_f64(x); }
inline bool are_nonzero(Pair x) noexcept { return vminvq_u32(uint32x4_t(magnitudes(x) > 0)) != 0; }
inline Pair less(Pair a, Pair b) noexcept { return Pair(a < b); }
inline int signs_of(Pair x) noexcept { return (PairBits(x)[0] < 0 ? 1 : 0) + (PairBits(x)[1] < 0 ? 2 : 0); }
inline Pair by_sign(Pair x, Pair then, Pair otherwise) noexcept { return PairBits(x) < 0 ? then : otherwise; }
#endif

/// The next double up where `mask` is set, in which lanes x is not zero.
inline Pair next_up_where(PairBits mask, Pair x) noexcept {
  return Pair(PairBits(x) + (mask & (PairBits(less(x, Pair{})) | 1)));
}

/// The first lane a double down and the second a double up, where `mask` is set, in which lanes x is not zero.
PINCER_WITH_FMA inline Pair step_outward_where(Pair mask, Pair x) noexcept {
  const Pair step = by_sign(x, Pair(PairBits{1, -1}), Pair(PairBits{-1, 1}));
  return Pair(PairBits(x) + (PairBits(mask) & PairBits(step)));
}

/// Lemma Sum. In the standard environment this holds for all operands but inf - inf.
inline Pair add_up(Pair a, Pair b) noexcept {
  const Pair s = a + b;
  return next_up_where(PairBits(less(s - a, b)) | PairBits(less(s - b, a)), s);
}

/// a·b - c, rounded once.
PINCER_WITH_FMA inline Pair product_excess(Pair a, Pair b, Pair c) noexcept {
#if defined(__x86_64__)
  return _mm_fmsub_pd(a, b, c);
#else
  return vfmaq_f64(-c, a, b);
#endif
}

/// (c - a·b, a·b - c), each rounded once.
PINCER_WITH_FMA inline Pair outward_excess(Pair a, Pair b, Pair c) noexcept {
#if defined(__x86_64__)
  return _mm_fmsubadd_pd(negate_first(a), b, c);
#else
  return negate_first(product_excess(a, b, c));
#endif
}

/// Lemma Product, for moderate operands.
PINCER_WITH_FMA inline Pair mul_up(Pair a, Pair b) noexcept {
  const Pair p = a * b;
  return next_up_where(product_excess(a, b, p) > 0, p);
}

/// For moderate operands and b > 0, where q < a/b exactly when q·b - a < 0.
PINCER_WITH_FMA inline Pair div_up(Pair a, Pair b) noexcept {
  const Pair q = a / b;
  return next_up_where(product_excess(q, b, a) < 0, q);
}

}  // namespace pincer::detail
