// What is known of the binary digits of a computed value, and the error that rounding it can make.
#pragma once

#include "interval/access.hpp"
#include "roundoff/code.hpp"

namespace pincer::detail {

/// The value is a multiple of 2^grain, and has at most so many significant bits (Lemma Digits).
struct Digits {
  static constexpr int unknown = 1 << 20;
  int grain = -unknown, bits = unknown;

  static Digits of(const FloatFormat& format) { return {format.least, format.bits}; }
  static Digits of(double x) {
    if (x == 0) return {unknown, 0};
    const auto word = std::bit_cast<std::uint64_t>(x);
    const int grain = float_formats.back().spacing(x) + std::countr_zero(word | std::uint64_t{1} << 52);
    return {grain, binade_of(x) - grain + 1};
  }
  bool fit(const FloatFormat& format) const { return bits <= format.bits && grain >= format.least; }
  /// What holds of a value that is one of the two.
  Digits either(Digits other) const { return {std::min(grain, other.grain), std::max(bits, other.bits)}; }

  /// With what follows if the value is in this range.
  Digits within(Interval range) const {
    const double least = std::max(range.lo(), -range.hi()), most = std::max(-range.lo(), range.hi());
    if (!(most > 0)) return of(0.0);
    // Half of the range of `unknown` stands for no knowledge, so that sums of a few cannot pass for some.
    Digits result{grain < -unknown / 2 ? -unknown : std::min(grain, unknown), bits > unknown / 2 ? unknown : bits};
    if (least > 0 && result.bits < unknown) result.grain = std::max(result.grain, binade_of(least) - result.bits + 1);
    if (most < infinity && result.grain > -unknown) {
      const int top = binade_of(most) + static_cast<int>(most > two_to_the(binade_of(most)));
      result.bits = std::min(result.bits, std::max(top - result.grain, 1));
    }
    return result;
  }
};

/// Of the exact result of an operation, whose second operand is in the range b_range.
inline Digits digits_of(Op op, Digits a, Digits b, Interval b_range) {
  switch (op) {
    case Op::neg:
    case Op::abs: return a;
    case Op::min:
    case Op::max: return a.either(b);
    case Op::sign: return {0, 1};
    case Op::floor:
    case Op::ceil: return {std::max(a.grain, 0), a.bits};
    case Op::add:
    case Op::sub: return a.bits == 0 ? b : b.bits == 0 ? a : Digits{std::min(a.grain, b.grain)};
    case Op::sqr:
    case Op::mul:
      if (a.grain == -Digits::unknown || b.grain == -Digits::unknown) return {};
      return {a.grain + b.grain, std::min(a.bits, b.bits) <= 1 ? std::max(a.bits, b.bits) : a.bits + b.bits};
    case Op::div:
      if (b.bits != 1 || !b_range.is_bounded() || is_zero(b_range)) return {};
      return {a.grain - binade_of(b_range.magnitude()), a.bits};
    default: return {};
  }
}

/// Bounds the error of rounding to nearest a value with these digits, of at most this size (Lemma Nearest).
inline double nearest_error(const FloatFormat& format, double size, Digits digits) {
  if (digits.bits <= format.bits) return digits.grain >= format.least ? 0 : two_to_the(format.least - 1);
  const int spacing = format.spacing(size);
  const double half = two_to_the(spacing - 1);
  if (spacing == format.least) return std::min(half, size);
  return std::clamp(size - two_to_the(binade_of(size)), two_to_the(spacing - 2), half);
}

}  // namespace pincer::detail
